#include "Plugin/Core/Advice/DisabledReason.h"
#include "Plugin/Core/Rig.h"

namespace faltung::test
{
TEST_CASE ("The plugin shows a kernel's warning, with its fix as a button", "[plugin]")
{
    const Scratch scratch;
    Rig rig;
    rig.prepare (mono);
    auto late = impulse (4800, 4799);
    append (late, decayingNoise (24000, 24000, 1));
    rig.load (scratch, { late });
    REQUIRE (rig.instance.status().notice.isEmpty());

    rig.set (Param::length, 0.05);
    late[100] = 0.01;
    late[4799] = 2;
    rig.load (scratch, { late });
    const auto notice = rig.instance.status().notice;
    CHECK_FALSE (notice.isError);
    CHECK_MENTIONS (notice.text, "drops the peak at 100 ms");
    CHECK (notice.wholeText().find_first_of ("-`") == std::string::npos);
    REQUIRE (notice.suggestions.size() == 1);

    rig.instance.applySuggestion (notice.suggestions.front());
    rig.instance.settle();
    CHECK_NEAR (rig.get (Param::start), 0.099, 0.0002);
    CHECK (rig.instance.status().notice.isEmpty());
}

TEST_CASE ("A warning that was closed stays closed while the knob that caused it is turned", "[plugin]")
{
    const Scratch scratch;
    Rig rig;
    rig.prepare (mono);
    rig.load (scratch, { decayingNoise (24000, 24000, 1) });

    for (const auto start : { 0.1, 0.2 })
    {
        rig.set (Param::start, start);
        rig.instance.settle();
        CHECK (rig.instance.status().notice.isEmpty() == (start > 0.1));
        rig.instance.dismissNotice();
    }
}

TEST_CASE ("Low cut above a file's Nyquist frequency plays, warns, and exports what it plays", "[plugin]")
{
    const Scratch scratch;
    Rig rig;
    rig.prepare (mono);
    rig.load (scratch, { decayingNoise (4000, 4000, 1) }, 16000);
    rig.set (Param::mix, 50);
    rig.set (Param::lowCut, 12000);
    rig.instance.settle();

    const auto notice = rig.instance.status().notice;
    CHECK_FALSE (notice.isError);
    CHECK_MENTIONS (notice.text, "Low cut");
    CHECK (notice.text.find ("--") == std::string::npos);
    CHECK (energyOf (slice (rig.play ({ impulse (20000) })[0], 1)) > 0);

    CHECK (rig.errorOfExportDb (scratch) < -110);
}

TEST_CASE ("No end of a parameter's range is an error", "[plugin]")
{
    const Scratch scratch;
    auto taps = impulse (400, 399);
    append (taps, decayingNoise (1200, 1200, 1));
    taps.resize (2400);
    writeIr (scratch / "h.wav", { { taps }, 8000 }, Overwrite::never);
    Rig rig;
    rig.prepare (mono);
    rig.loadPreset (scratch.write ("p.json", R"({"ir": "h.wav", "trim-silence": true})"));

    for (const auto& spec : parameterSpecs())
    {
        const auto before = rig.instance.patch.normalized (spec.param);

        for (const auto end : { 0.0F, 1.0F, before })
        {
            rig.instance.patch.setNormalized (spec.param, end);
            rig.instance.settle();
            INFO (spec.name << " at " << end << ": " << rig.instance.status().notice.text);
            CHECK_FALSE (rig.instance.status().notice.isError);
        }
    }
}

TEST_CASE ("A control is disabled for the reason that the command gives", "[plugin]")
{
    Patch patch;
    CHECK (disabledReason (Param::earlyTime, patch) == "It has no effect unless Early and Late differ.");
    CHECK (disabledReason (Param::blend, patch) == "It has no effect without a second IR.");
    patch.parameters.setValue (Param::late, -3);
    CHECK (disabledReason (Param::earlyTime, patch).empty());

    for (const auto source : { SourceKind::off, SourceKind::room, SourceKind::file })
    {
        patch.parameters.setValue (Param::source, static_cast<double> (source));
        CHECK (disabledReason (Param::damping, patch).empty() == (source == SourceKind::room));
        CHECK (disabledReason (Param::room, patch).empty() == (source == SourceKind::room));

        for (const auto& spec : parameterSpecs())
            CHECK (disabledReason (spec.param, patch).find_first_of ("`\"") == std::string::npos);
    }
}
} // namespace faltung::test
