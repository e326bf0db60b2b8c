#include "Plugin/Core/Rig.h"
#include "Plugin/Core/Storage/State.h"

namespace faltung::test
{
TEST_CASE ("A project opens with the same sound when its file is gone", "[plugin]")
{
    const Signals ir { decayingNoise (3000, 2000, 1), noise (3000, 2) };
    const auto input = noises (2, 5000, 3);
    std::string state;

    {
        const Scratch scratch;
        Rig first;
        first.load (scratch, ir, 48000, "Große Halle.wav");
        state = first.instance.saveState();
    }

    Rig second;
    const auto restoresFirst = GENERATE (true, false);

    if (! restoresFirst)
        second.prepare (stereo);

    second.instance.restoreState (state);

    if (restoresFirst)
        second.prepare (stereo);

    const auto output = second.play (input);
    CHECK (second.instance.status().file->ir.name == "Große Halle.wav");
    CHECK ((second.instance.status().file->ir.channels == ir));
    CHECK (second.instance.saveState() == state);

    for (std::size_t c = 0; c < 2; ++c)
        CHECK (errorDb (output[c], slice (convolveDirectly (input[c], ir[c]), 0, 5000)) < -125);
}

TEST_CASE ("A state compresses its response", "[plugin]")
{
    auto taps = decayingNoise (100000, 80000, 4);
    std::transform (taps.begin(), taps.end(), taps.begin(),
                    [] (double tap) { return std::round (tap * 32767) / 32768; });
    CHECK (embedIr ({ { taps }, 48000 }, "")->packed.size() < 2 * taps.size());
}

TEST_CASE ("A state of version 1 opens whole", "[plugin]")
{
    const auto patch = loadState (contentsOf (fixture ("state-version-1.bin"))).patch;
    const std::array<double, 22> values { 2, 42,    -3.5, 150, 0,    3.3, 20,   0.001, 0.5, 120,    1,
                                          1, 0.002, 80,   90,  9000, 2,   0.02, 3,     2,   0.0025, 1 };

    for (std::size_t i = 0; i < values.size(); ++i)
        CHECK (patch.parameters.value (static_cast<Param> (i)) == values[i]);

    for (const auto& spec : parameterSpecs().subspan (values.size()))
        CHECK (patch.parameters.value (spec.param) == spec.whenAbsent());

    CHECK ((patch.details.seed == 9 && patch.details.trimSilence
            && patch.details.irChannels == std::vector<std::size_t> { 2, 1 }));
    REQUIRE (patch.details.file);
    CHECK (patch.details.file->ir.channels == Signals { { 1, 0.5, -0.1 }, { 0, 0.25, 1e-9 } });
    CHECK ((patch.details.file->ir.rate == 44100 && patch.details.file->ir.name == "Café.wav"
            && patch.details.file->path == "/responses/Café.wav"));
}

TEST_CASE ("A state of version 2 opens whole", "[plugin]")
{
    const auto project = loadState (contentsOf (fixture ("state-version-2.bin")));
    const auto& [parameters, details, tempo] = project.patch;
    const std::array<double, 21> values { 35,   0,   1,  1, 150, 300, 60, 5000, -60, 3, -4,
                                          0.05, 0.5, 70, 5, -5,  700, 2,  1,    8,   1 };

    for (std::size_t i = 0; i < values.size(); ++i)
        CHECK (parameters.value (static_cast<Param> (22 + i)) == values[i]);

    CHECK ((project.isSideB && project.isMixLocked && tempo == 90 && details.presetName == "Mine"));
    CHECK (project.patch.mark() == details.presetMark);
    CHECK ((details.alignedTap == Quantity { 1, Unit::count }
            && details.secondChannels == std::vector<std::size_t> { 2 }));
    REQUIRE ((details.file && details.second && project.otherSide));
    CHECK (details.file->ir.channels == Signals { { 1, 0.5, -0.1 } });
    CHECK (details.second->ir.channels == Signals { { 0.25, 0 }, { 0, 1e-9 } });
    CHECK ((details.second->ir.rate == 96000 && details.second->ir.name == "Second.txt"
            && details.second->ir.isCoefficients));
    CHECK (
        (project.otherSide->parameters.value (Param::mix) == 42 && project.otherSide->details.file == details.second));
}

TEST_CASE ("A state of version 3 opens whole", "[plugin]")
{
    const auto patch = loadState (contentsOf (fixture ("state-version-3.bin"))).patch;
    CHECK ((patch.parameters.routing() == Routing::hesuvi && patch.parameters.value (Param::routing) == 4));
    REQUIRE ((patch.details.file && patch.details.second));
    CHECK (patch.details.file->ir.channels == Signals { { 1, 0.5 }, { 0, -0.25 } });
    CHECK ((patch.details.file->ir.filterSet == PathList { 6, 3, { { 0, 2 }, { 5, 0 } }, 0xb }));
    CHECK ((! patch.details.file->ir.format().isBFormat() && patch.details.second->ir.format().isBFormat()));
}

TEST_CASE ("Damaged or newer state changes nothing, and says so", "[plugin]")
{
    const auto good =
        contentsOf (fixture (GENERATE ("state-version-1.bin", "state-version-2.bin", "state-version-3.bin",
                                       "state-version-4.bin", "state-version-5.bin")));
    Rig rig;
    rig.set (Param::mix, 77);
    const auto before = rig.instance.patch.get();
    std::size_t accepted = 0;

    for (std::size_t at = 0; at < good.size(); ++at)
    {
        auto flipped = good;
        flipped[at] ^= 0x10;

        for (const auto& bad : { flipped, good.substr (0, at) })
        {
            rig.instance.dismissNotice();
            rig.instance.restoreState (bad);
            accepted += rig.instance.status().notice.isError ? 0 : 1;
        }
    }

    auto newer = good;
    newer[8] = stateVersion + 1;
    rig.instance.restoreState (newer);
    CHECK (accepted == 0);
    CHECK_MENTIONS (rig.instance.status().notice.text, "newer");
    CHECK ((rig.instance.patch.get() == before));
}

TEST_CASE ("State that cannot be read is saved as it came, until a load or a state that can", "[plugin]")
{
    Rig rig;
    const auto readable = rig.instance.saveState();
    const std::string unknown ("\0From the future", 16);
    rig.instance.restoreState (unknown);
    rig.prepare (stereo);
    rig.loadFiles ({ "no such file.wav" });
    CHECK (rig.instance.saveState() == unknown);

    SECTION ("a preset")
    {
        rig.loadPreset ("hall");
    }

    SECTION ("a state")
    {
        rig.instance.restoreState (readable);
    }

    SECTION ("an empty state, which holds nothing to lose")
    {
        rig.instance.restoreState ({});
    }

    CHECK ((loadState (rig.instance.saveState()).patch == rig.instance.patch.get()));
}

TEST_CASE ("Parameters keep their IDs and ranges", "[plugin]")
{
    std::string all;

    for (const auto& spec : parameterSpecs())
        all += std::string (spec.id) + ": " + spec.text (spec.valueAt (0)) + ", " + spec.text (spec.valueAt (0.5F))
               + ", " + spec.text (spec.valueAt (1)) + "\n";

    CHECK (all.starts_with (contentsOf (fixture ("parameters.txt"))));
    CHECK_FALSE (contentsOf (fixture ("parameters.txt")).empty());
}

TEST_CASE ("A parameter reads back the text that it shows, and what people type", "[plugin]")
{
    for (const auto& spec : parameterSpecs())
    {
        CHECK (spec.valueAt (spec.normalize (spec.initial)) == spec.initial);
        CHECK_FALSE (spec.parse ("nonsense"));

        for (int step = 0; step <= 50; ++step)
        {
            const auto text = spec.text (spec.valueAt (static_cast<float> (step) / 50));
            CHECK (spec.text (spec.parse (text).value_or (spec.most)) == text);
        }
    }

    CHECK (specOf (Param::predelay).parse ("20") == 0.02);
    CHECK (specOf (Param::room).parse ("2,5") == 2.5);
    CHECK (specOf (Param::length).parse ("500") == 0.5);
    CHECK (specOf (Param::highCut).parse ("8k") == 8000);
    CHECK_NEAR (specOf (Param::sigma).parse ("132.5 Hz").value_or (0), 0.001, 1e-6);
}
} // namespace faltung::test
