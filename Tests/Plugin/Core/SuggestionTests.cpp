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

    REQUIRE (suggestionsFor ({ decayingNoise (2000, 1000, 3) }) == "Reset shaping, Mix 100%");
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

TEST_CASE ("A cabinet after a reverb preset offers a reset, until that is taken", "[plugin]")
{
    const Scratch scratch;
    const auto cabinet = decayingNoise (2000, 1000, 1);
    writeIr (scratch / "a.wav", { { decayingNoise (2000, 1000, 2) }, 48000 }, Overwrite::never);
    writeIr (scratch / "b.wav", { { cabinet }, 48000 }, Overwrite::never);
    Rig rig;
    rig.prepare (mono);
    rig.loadPreset ("vocal");
    rig.set (Param::normalize, static_cast<double> (Normalize::none));

    for (const auto* name : { "a.wav", "b.wav" })
    {
        rig.loadFiles ({ scratch / name });
        REQUIRE (suggestionsOf (rig) == "Reset shaping, Mix 100%");
    }

    CHECK_MENTIONS (rig.instance.status().notice.wholeText(), "Low cut 140 Hz, Predelay 40.0 ms");
    applyFirstSuggestion (rig);
    rig.instance.reset();
    CHECK (rig.instance.status().notice.isEmpty());
    CHECK (errorDb (rig.play ({ impulse (2000) })[0], cabinet) < -120);

    // Shaping that was made for one cabinet is meant for the next too.
    rig.set (Param::highCut, 5000);
    rig.loadFiles ({ scratch / "a.wav" });
    CHECK (suggestionsOf (rig).empty());
}

TEST_CASE ("The reset names a predelay that follows the tempo by its note alone", "[plugin]")
{
    Patch patch;
    patch.parameters[Param::predelay] = 0.5;
    patch.parameters[Param::predelaySync] = 1;
    const auto reset = resetOfShaping (patch).value_or (Suggestion {});

    CHECK_MENTIONS (reset.reason, "applies: Predelay sync");
    CHECK (reset.values.size() == 2);
}

TEST_CASE ("A long reversed IR offers a length, and to end on the note", "[plugin]")
{
    const Scratch scratch;
    auto hall = decayingNoise (144000, 96000, 1);
    hall[0] = 4;
    Rig rig;
    rig.prepare (mono);
    rig.load (scratch, { hall });
    rig.set (Param::reverse, 1);
    rig.instance.settle();
    REQUIRE (suggestionsOf (rig) == "Length 1 s, End on the note");
    CHECK_MENTIONS (rig.instance.status().notice.wholeText(), "peaks 3.00 s after");

    rig.instance.applySuggestion (rig.instance.status().notice.suggestions.back());
    rig.instance.settle();
    rig.instance.reset();
    CHECK ((rig.latency == 47999 && rig.instance.status().notice.isEmpty()));
    CHECK_NEAR (rig.play ({ impulse (50000) })[0][rig.latency], 4, 1e-4);
}

TEST_CASE ("A file that is too long, or raw, loads by a button and not by a flag", "[plugin]")
{
    const Scratch scratch;
    Rig rig;
    writeIr (scratch / "long.wav", { { decayingNoise (500000, 400000, 1) }, 8000 }, Overwrite::never);
    rig.loadFiles ({ scratch / "long.wav" });
    REQUIRE (suggestionsOf (rig) == "Use the first 60 s");
    applyFirstSuggestion (rig);
    CHECK (rig.instance.status().file->ir.frames() == 480000);

    rig.loadFiles ({ scratch.write ("h.bin", std::string ("\0\x40\0\xe0\0\0\0\0", 8)) }, IrSlot::second);
    REQUIRE (suggestionsOf (rig) == "Float, Double, 16 bits, 24 bits, 32 bits");
    CHECK (rig.instance.status().notice.wholeText().find ("format") == std::string::npos);
    rig.instance.applySuggestion (rig.instance.status().notice.suggestions[2]);
    rig.instance.settle();
    CHECK (rig.instance.status().second->ir.channels == Signals { { 0.5, -0.25, 0, 0 } });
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
