#include "Files/System/InputFile.h"
#include "Plugin/Core/Rig.h"

namespace faltung::test
{
TEST_CASE ("The plugin plays equalizer settings and curves as the command does", "[plugin]")
{
    const Scratch scratch;
    const std::string text =
        GENERATE ("Preamp: -3 dB\nFilter: ON PK Fc 900 Hz Gain 5 dB Q 2\nChannel: R\nPreamp: 1 dB\n",
                  "Hz,dB\n20,3\n500,-4\n9000,2\n");
    writeWholeFile (scratch / "eq.txt", text, Overwrite::never);
    writeWholeFile (scratch / "eq.json", R"({ "eq": "eq.txt" })", Overwrite::never);

    Rig rig;
    rig.prepare (stereo);
    rig.set (Param::mix, 100);

    if (GENERATE (false, true))
        rig.loadPreset (scratch / "eq.json");
    else
        rig.loadFiles ({ scratch / "eq.txt" });

    CHECK (rig.errorAgainstApplyDb (scratch, scratch / "eq.json") < -110);
    CHECK (rig.errorOfExportDb (scratch) < -110);
}

TEST_CASE ("A preset of cuts alone is a filter, and with the source off they do nothing", "[plugin]")
{
    const Scratch scratch;
    writeWholeFile (scratch / "phone.json", R"({ "low-cut": "300Hz", "high-cut": "3400Hz" })", Overwrite::never);
    Rig rig;
    rig.prepare (stereo);
    rig.loadPreset (scratch / "phone.json");
    CHECK (rig.errorAgainstApplyDb (scratch, scratch / "phone.json") < -110);

    rig.set (Param::source, static_cast<double> (SourceKind::off));
    rig.instance.settle();
    rig.instance.reset();
    const auto input = noises (2, 2000, 1);
    CHECK (errorDb (rig.play (input), input) < -120);
}

TEST_CASE ("Of a SOFA file the plugin holds the directions of its speakers, and survives a damaged one", "[plugin]")
{
    const std::filesystem::path kemar = "/usr/share/libmysofa/MIT_KEMAR_normal_pinna.sofa";

    if (! std::filesystem::exists (kemar))
    {
        WARN ("Skipped, since libmysofa's KEMAR set is not installed");
        return;
    }

    const Scratch scratch;
    const std::size_t inputs = GENERATE (1U, 2U, 8U);
    const auto bytes = InputFile (kemar.string()).readAll (1 << 24);
    writeWholeFile (scratch / "head.sofa", bytes, Overwrite::never);
    writeWholeFile (scratch / "cut.sofa", bytes.substr (0, 20000), Overwrite::never);
    writeWholeFile (scratch / "head.json", R"({ "ir": "head.sofa" })", Overwrite::never);

    Rig rig, opened;
    rig.prepare ({ 48000, inputs, 2 });
    rig.set (Param::mix, 100);
    rig.loadFiles ({ scratch / "head.sofa" });
    rig.loadFiles ({ scratch / "cut.sofa" });
    CHECK (rig.instance.status().notice.isError);

    const auto state = rig.instance.saveState();
    CHECK (state.size() < 50000);
    opened.prepare ({ 48000, inputs, 2 });
    opened.instance.restoreState (state);
    CHECK (opened.errorAgainstApplyDb (scratch, scratch / "head.json") < -110);
    CHECK (opened.errorOfExportDb (scratch) < -110);
}
} // namespace faltung::test
