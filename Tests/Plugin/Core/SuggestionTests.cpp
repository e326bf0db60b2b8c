#include "Plugin/Core/Rig.h"

namespace faltung::test
{
namespace
{
std::string suggestionsOf (const Rig& rig)
{
    std::string labels;

    for (const auto& suggestion : rig.instance.status().notice.suggestions)
        labels += (labels.empty() ? "" : ", ") + suggestion.label;

    return labels;
}

void applyFirstSuggestion (Rig& rig)
{
    const auto suggestions = rig.instance.status().notice.suggestions;
    REQUIRE_FALSE (suggestions.empty());
    rig.instance.applySuggestion (suggestions.front());
    rig.instance.settle();
}

/** A windowed sinc that passes all below a fifth of the rate. */
Signal linearPhaseFilter (int radius)
{
    Signal taps;

    for (auto n = -radius; n <= radius; ++n)
        taps.push_back (n == 0 ? 0.4
                               : std::sin (0.4 * std::numbers::pi * n) / (std::numbers::pi * n)
                                     * std::pow (std::cos (std::numbers::pi / 2 * n / radius), 4));

    return taps;
}
} // namespace

TEST_CASE ("A load offers the step that it suggests, and an ordinary room gets no offer", "[plugin]")
{
    const Scratch scratch;
    Rig rig;
    rig.prepare (stereo);
    const auto room = decayingNoise (24000, 24000, 1);
    auto late = noise (24000, 2);
    std::transform (late.begin(), late.end(), late.begin(), [] (double tap) { return tap / 1000; });
    append (late, room);

    const auto suggestionsFor = [&] (const Signals& channels)
    {
        writeIr (scratch / "h.wav", { channels, 48000 }, Overwrite::allowed);
        rig.loadFiles ({ scratch / "h.wav" });
        return suggestionsOf (rig);
    };

    CHECK (suggestionsFor ({ room, room }).empty());

    REQUIRE (suggestionsFor ({ late }) == "Start: 499 ms, Align: On");
    applyFirstSuggestion (rig);
    CHECK_NEAR (rig.get (Param::start), 0.499, 0.0011);
    CHECK (rig.instance.status().notice.isEmpty());

    REQUIRE (suggestionsFor ({ decayingNoise (2000, 1000, 3) }) == "Start: 0 ms, Mix 100%");
    applyFirstSuggestion (rig);
    applyFirstSuggestion (rig);
    CHECK ((rig.get (Param::start) == 0 && rig.get (Param::mix) == 100));

    REQUIRE (suggestionsFor ({ room, room, room, room }) == "B-format");
    applyFirstSuggestion (rig);
    CHECK (rig.instance.patch.get().toSettings (stereo).routing == Routing::bFormat);

    rig.command (&Instance::undo);
    CHECK (rig.get (Param::routing) == 0);
}

TEST_CASE ("A correction filter is aligned with one click, and its delay is the latency", "[plugin]")
{
    const Scratch scratch;
    const auto rate = GENERATE (48000.0, 44100.0);
    Rig rig;
    rig.prepare (mono);
    writeIr (scratch / "h.wav", { { linearPhaseFilter (2000) }, rate }, Overwrite::allowed);
    rig.loadFiles ({ scratch / "h.wav" });
    REQUIRE (suggestionsOf (rig) == "Use as a filter");
    applyFirstSuggestion (rig);

    // At another rate the resampler's ringing may add to it.
    const std::size_t latency = rig.latency;
    CHECK (static_cast<double> (latency) >= std::floor (2000 * 48000 / rate));
    CHECK ((rate != 48000 || latency == 2000));

    const auto tone = sine (20000, 0.03);

    for (const auto mix : { 100, 50, 0 })
    {
        rig.set (Param::mix, mix);
        rig.instance.reset();
        CHECK (errorDb (slice (rig.play ({ tone })[0], 8000 + latency, 5000), slice (tone, 8000, 5000)) < -90);
    }

    // A host asks for the latency as it prepares a project that it has opened.
    Rig reopened;
    reopened.instance.restoreState (rig.instance.saveState());
    reopened.instance.prepare (mono);
    CHECK (reopened.latency == latency);

    rig.load (scratch, { decayingNoise (24000, 24000, 1) });
    REQUIRE (suggestionsOf (rig) == "Align off");
    applyFirstSuggestion (rig);
    CHECK (rig.latency == 0);
}

TEST_CASE ("Using a filter at its own level lets nothing else play too loud", "[plugin]")
{
    const Scratch scratch;
    auto loud = linearPhaseFilter (2000);
    std::transform (loud.begin(), loud.end(), loud.begin(), [] (double tap) { return 100 * tap; });
    writeIr (scratch / "filter.wav", { { linearPhaseFilter (2000) }, 48000 }, Overwrite::never);
    const auto next = GENERATE (true, false) ? loud : decayingNoise (24000, 24000, 1);
    writeIr (scratch / "next.wav", { { next }, 48000 }, Overwrite::never);

    Rig rig;
    rig.prepare (mono);
    rig.loadFiles ({ scratch / "filter.wav" });
    const auto suggestion = rig.instance.status().notice.suggestions.at (0);
    applyFirstSuggestion (rig);
    rig.loadFiles ({ scratch / "next.wav" });
    rig.instance.applySuggestion (suggestion);
    rig.instance.settle();

    const auto input = noise (48000, 2);
    CHECK (energyOf (rig.play ({ input })[0]) < 2 * energyOf (input));
}

TEST_CASE ("Measured IRs get the offers that they need", "[plugin]")
{
    const auto* data = std::getenv ("FALTUNG_TEST_DATA"); // NOLINT(concurrency-mt-unsafe): nothing sets it

    if (data == nullptr)
    {
        WARN ("skipped: FALTUNG_TEST_DATA names no folder of test data");
        return;
    }

    for (const auto& [name, expected] : { std::pair ("hall-stereo-44k.wav", ""),
                                          { "cabinet-44k.wav", "Mix 100%" },
                                          { "church-b-format-44k.wav", "B-format" },
                                          { "woofer-fir-48k.wav", "Mix 100%" },
                                          { "crosstalk-fir.txt", "Use as a filter" } })
    {
        Rig rig;
        rig.loadFiles ({ std::string (data) + "/responses/" + name });
        CHECK (suggestionsOf (rig) == expected);
    }
}
} // namespace faltung::test
