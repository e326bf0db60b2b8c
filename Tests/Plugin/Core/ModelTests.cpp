#include "Files/System/Paths.h"
#include "Plugin/Core/Advice/DisabledReason.h"
#include "Plugin/Core/Rig.h"
#include "Plugin/Core/Storage/State.h"
#include "Support/Fixtures.h"

#include <random>

namespace faltung::test
{
TEST_CASE ("A new instance is a true-stereo hall with no direct sound", "[plugin]")
{
    Rig rig;
    rig.set (Param::mix, 100);
    rig.prepare ({});

    const auto heard = rig.play ({ impulse (48000), Signal (48000) });
    CHECK (peakOf (slice (heard[0], 0, 200)) < 0.01 * peakOf (heard[0]));
    CHECK_NEAR (energyOf (slice (heard[1], 9600)) / energyOf (slice (heard[0], 9600)), 1, 0.2);

    for (const auto param : { Param::room, Param::damping, Param::distance, Param::roomLength })
        CHECK (disabledReason (param, rig.instance.patch.get()).empty());
}

TEST_CASE ("On a wide bus the hall reaches every speaker but LFE, and every ambisonic channel", "[plugin]")
{
    const auto ambix = ChannelLayout::ofKind (16, ChannelLayout::Kind::ambix);
    const auto layout =
        GENERATE_COPY (HostLayout { 16000, 2, 8 }, HostLayout { 16000, 6, 6 }, HostLayout { 16000, 1, 6 },
                       HostLayout { 16000, 2, ambix }, HostLayout { 16000, ambix, ambix });
    Rig rig;
    rig.set (Param::room, 0.5);
    rig.set (Param::mix, 100);
    rig.prepare (layout);

    const auto heard = rig.play (Signals (layout.input.channels, impulse (8000)));
    CHECK (rig.instance.status().notice.text.empty());

    for (std::size_t c = 0; c < heard.size(); ++c)
    {
        const auto tail = energyOf (slice (heard[c], 1000)) / energyOf (slice (heard[0], 1000));
        CHECK ((c == 3 && heard.size() < 16 ? tail == 0 : tail > 0.03));
    }
}

TEST_CASE ("Older state opens on the noise room, and keeps its preset's mark", "[plugin]")
{
    auto patch =
        loadState (
            contentsOf (fixture (GENERATE ("state-version-1.bin", "state-version-2.bin", "state-version-3.bin"))))
            .patch;
    CHECK (patch.parameters.model() == ModelKind::noise);

    patch.parameters.setValue (Param::source, static_cast<double> (SourceKind::room));
    CHECK ((patch.askedSettings().room.isSet() && ! patch.askedSettings().hasGeometry()));

    // The mark is a hash of the parameters that differed from those of a new instance then, so here of none.
    Patch untouched;
    untouched.parameters.setValue (Param::model, static_cast<double> (ModelKind::noise));
    CHECK (untouched.mark() == stableHash (""));
}

TEST_CASE ("A state of version 4 opens whole", "[plugin]")
{
    const auto settings = loadState (contentsOf (fixture ("state-version-4.bin"))).patch.toSettings ({});
    CHECK ((settings.size == std::vector<Point> { { 6, 4, 3 } }
            && settings.micAt == std::vector<Point> { { 1, 1.5, 1.2 } }));
    CHECK ((settings.distance.value == 2 && settings.angle.value == -30 && settings.scatter.value == 10));
    CHECK (
        (settings.mics == Mics::xy && settings.flightTime && settings.direct.value == -3 && settings.seed.value == 9));
}

TEST_CASE ("No place of the source or the microphones is an error, and an export renders the same", "[plugin]")
{
    const Scratch scratch;
    std::mt19937 random (1);
    Rig rig;
    rig.set (Param::room, 0.1);
    rig.set (Param::roomDirect, 1);
    rig.prepare ({ 16000 });

    for (int round = 0; round < 40; ++round)
    {
        for (const auto param : { Param::roomLength, Param::roomWidth, Param::roomHeight, Param::micX, Param::micY,
                                  Param::micZ, Param::distance, Param::angle, Param::sourceRise })
            rig.instance.patch.setNormalized (param, static_cast<float> (random() % 5) / 4);

        rig.set (Param::mics, 2 + round % 4);
        rig.instance.settle();
        CHECK (rig.instance.status().notice.text.empty());

        if (round % 8 == 0)
        {
            CHECK (rig.errorOfExportDb (scratch) < -110);
            rig.instance.dismissNotice();
        }
    }
}

TEST_CASE ("A room's preset leaves Direct up for the next file, and an array is refused", "[plugin]")
{
    const Scratch scratch;
    Rig rig;
    rig.prepare ({});
    rig.loadPreset ("studio");
    CHECK ((rig.get (Param::direct) == 0 && rig.get (Param::roomDirect) == 0));

    rig.loadPreset (
        scratch.write ("placed.json", R"({ "room": 0.2, "size": "5x4x3", "source-at": "4,3,2", "direct": -2 })"));
    CHECK (rig.errorAgainstApplyDb (scratch, scratch / "placed.json") < -30);

    rig.loadPreset (fixture ("preset-version-4.json"));
    CHECK_MENTIONS (rig.instance.status().notice.text, "no array");
}

TEST_CASE ("Dragging the room or its decay under a held note does not click", "[plugin]")
{
    const auto [param, from] = GENERATE (table<Param, double> (
        { { Param::room, 0.3 }, { Param::roomLength, 8 }, { Param::distance, 2 }, { Param::micY, 9 } }));
    constexpr std::size_t step = 2400, steps = 24;
    const auto note = sine (step * steps, 220.0 / 48000);
    Signals heard (2);
    Rig rig;
    rig.set (Param::room, 0.3);
    rig.set (Param::mix, 100);
    rig.set (param, from);
    rig.prepare ({});

    for (std::size_t i = 0; i < steps; ++i)
    {
        rig.set (param, from * std::pow (1.01, i < 10 ? 0 : static_cast<double> (i) - 10));
        const auto piece = rig.play (Signals (2, slice (note, i * step, step)), Rig::offline);

        for (std::size_t c = 0; c < 2; ++c)
            heard[c].insert (heard[c].end(), piece[c].begin(), piece[c].end());
    }

    // This recurrence cancels the note. A click would be left at its own height.
    const auto twiceCosine = 2 * std::cos (2 * std::numbers::pi * 220 / 48000);
    double left = 0;

    for (auto n = 10 * step; n + 1 < heard[0].size(); ++n)
        left = std::max (left, std::abs (heard[0][n + 1] - twiceCosine * heard[0][n] + heard[0][n - 1]));

    CHECK (left < 0.002 * peakOf (heard[0]));

    for (std::size_t i = 10; i + 1 < steps && param == Param::room; ++i)
    {
        const auto power = [&] (std::size_t at)
        { return energyOf (slice (heard[0], at * step, step)) + energyOf (slice (heard[1], at * step, step)); };
        CHECK (std::abs (10 * std::log10 (power (i + 1) / power (i))) < 1);
    }
}
} // namespace faltung::test
