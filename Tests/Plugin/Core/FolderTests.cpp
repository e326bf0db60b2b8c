#include "Plugin/Core/Building/FolderIndex.h"
#include "Plugin/Core/Rig.h"

#include <fmt/ranges.h>

namespace faltung::test
{
TEST_CASE ("Files that are plainly one IR are listed as one, in the order of its channels", "[plugin]")
{
    std::vector<FolderEntry> entries;

    for (const auto* name : { "Hall R.wav", "Hall L.wav", "plate_rr.flac", "plate_rl.flac", "plate_lr.flac",
                              "plate_ll.flac", "RoomRight.aif", "RoomLeft.aif", "Size L.wav", "Size M.wav",
                              "cab 10.wav", "cab 9.wav", "well.wav", "welr.wav", "._Hall L.wav", "cover.jpg" })
        entries.push_back ({ name, FileKind::regular });

    std::string listed;

    for (const auto& set : irSets (entries))
        listed += fmt::format ("{}; ", fmt::join (set.files, " + "));

    CHECK (listed
           == "cab 9.wav; cab 10.wav; Hall L.wav + Hall R.wav; plate_ll.flac + plate_lr.flac + plate_rl.flac + "
              "plate_rr.flac; RoomLeft.aif + RoomRight.aif; Size L.wav; Size M.wav; well.wav; welr.wav; ");
}

TEST_CASE ("The arrows load a set as one", "[plugin]")
{
    const Scratch scratch;
    Rig rig;
    rig.load (scratch, { { 2 } }, 48000, "b R.wav");
    rig.load (scratch, { { 1 } }, 48000, "b L.wav");
    rig.load (scratch, { { 3 } }, 48000, "a.wav");

    for (const auto& expected : { Signals { { 1 }, { 2 } }, Signals { { 3 } } })
    {
        rig.instance.loader.loadNeighbor (1);
        rig.instance.settle();
        CHECK (rig.instance.status().file->ir.channels == expected);
    }
}

TEST_CASE ("The file of a user's preset keeps its name and its folder, and needs neither", "[plugin]")
{
    const Scratch scratch;
    scratch.write ("presets/notes.md", "");
    Rig rig;
    rig.load (scratch, { { 2 } }, 48000, "b.wav");
    rig.load (scratch, { { 1 } }, 48000, "a.wav");
    rig.instance.loader.savePreset (scratch / "presets/Mine.json");
    rig.instance.settle();
    std::filesystem::remove (toPath (scratch / "a.wav"));

    Rig later;
    later.loadPreset (scratch / "presets/Mine.json");
    CHECK ((later.instance.status().file->ir.name == "a.wav"
            && later.instance.status().file->ir.channels == Signals { { 1 } }));
    later.instance.loader.loadNeighbor (1);
    later.instance.settle();
    CHECK (later.instance.status().file->ir.name == "b.wav");
}

TEST_CASE ("Of a folder of 5,000 files, only those that are asked about are opened", "[plugin][threads]")
{
    const Scratch scratch;
    writeIr (scratch / "a.wav", { noises (2, 24000, 1), 48000 }, Overwrite::never);
    scratch.write ("more/notes.txt", "");

    for (int i = 1; i < 5000; ++i)
        scratch.write (fmt::format ("room {}.wav", i), "");

    FolderIndex index;
    index.open (toUtf8 (toPath (scratch / "a.wav").parent_path()));
    REQUIRE (comesTrue ([&] { return index.listing()->sets.size() == 5000; }));
    const auto listing = index.listing();
    CHECK (listing->subfolders == std::vector<std::string> { "more" });
    CHECK (listing->sets.back().name == "room 4999.wav");

    CHECK (comesTrue ([&] { return index.describe (*listing, 0) == "500 ms, 2 ch"; }));
    CHECK (comesTrue ([&] { return index.describe (*listing, 4999) == "unreadable"; }));
    CHECK (index.revision() <= 3);

    index.open (scratch / "gone");
    CHECK (comesTrue ([&] { return ! index.listing()->problem.empty(); }));
}
} // namespace faltung::test
