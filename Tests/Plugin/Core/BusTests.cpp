#include "Plugin/Core/Advice/DisabledReason.h"
#include "Plugin/Core/Rig.h"
#include "Plugin/Core/Storage/State.h"

#include <numeric>

namespace faltung::test
{
namespace
{
const auto ambix3 = ChannelLayout::ofKind (16, ChannelLayout::Kind::ambix);

ImpulseResponse bFormatIr (const Signals& channels)
{
    return { channels, 48000, "", false, ChannelLayout::ofKind (channels.size(), ChannelLayout::Kind::fuma) };
}

/** What comes out for a click on one input. */
Signals clickOn (Rig& rig, std::size_t input, std::size_t frames)
{
    Signals clicks (rig.instance.builder.layout().input.channels, Signal (frames));
    clicks[input][0] = 1;
    rig.instance.reset();
    return rig.play (clicks);
}

double correlation (const Signal& a, const Signal& b)
{
    return std::inner_product (a.begin(), a.end(), b.begin(), 0.0) / std::sqrt (energyOf (a) * energyOf (b));
}

/** Eight paths, among six inputs and outputs. */
std::string writeFilterSet (const Scratch& scratch)
{
    writeIr (scratch / "taps.wav", { noises (8, 700, 1), 44100 }, Overwrite::allowed);
    std::string text = "/convolver/new 6 6 64 5000\n";

    for (int path = 0; path < 8; ++path)
        text += fmt::format ("/impulse/read {} {} 0.1 {} 0 0 {} taps.wav\n", path % 6 + 1,
                             (path * 5 + path / 6) % 6 + 1, path, path + 1);

    return scratch.write ("My set.conf", text);
}
} // namespace

TEST_CASE ("On a wide bus the plugin plays what the command renders, and its export imports again", "[plugin]")
{
    const auto [inputs, outputs, channels] = GENERATE (table<std::size_t, std::size_t, std::size_t> ({ { 6, 6, 0 },
                                                                                                       { 16, 16, 0 },
                                                                                                       { 6, 6, 1 },
                                                                                                       { 6, 6, 6 },
                                                                                                       { 6, 6, 36 },
                                                                                                       { 16, 16, 256 },
                                                                                                       { 1, 4, 4 },
                                                                                                       { 1, 6, 6 },
                                                                                                       { 2, 6, 12 },
                                                                                                       { 8, 2, 14 },
                                                                                                       { 6, 2, 7 },
                                                                                                       { 2, 2, 14 },
                                                                                                       { 2, 2, 9 },
                                                                                                       { 8, 2, 16 },
                                                                                                       { 6, 6, 99 } }));
    INFO (inputs << " to " << outputs << " through " << channels);

    const Scratch scratch;
    const HostLayout layout { 48000, inputs == 16 ? ambix3 : inputs, outputs == 16 ? ambix3 : outputs };
    Rig rig, imported;
    rig.prepare (layout);
    rig.set (Param::room, 0.2);

    if (channels == 99)
        rig.loadFiles ({ writeFilterSet (scratch) });
    else if (channels > 0)
        rig.load (scratch, noises (channels, 300, 1), 44100);

    rig.set (Param::spatialRouting, channels == 9 ? 1 : (channels % 7 == 0 && channels > 0 ? 2 : 0));
    rig.set (Param::mix, 60);
    rig.set (Param::width, 50);
    rig.set (Param::highCut, 6000);
    rig.set (Param::smoothingRange, channels == 0 ? 1 : 0);
    rig.instance.loader.exportPreset (scratch / "it's mine.json");
    rig.instance.settle();
    REQUIRE_FALSE (rig.instance.status().notice.isError);
    CHECK (rig.errorAgainstApplyDb (scratch, scratch / "it's mine.json") < -110);

    imported.prepare (layout);
    imported.loadPreset (scratch / "it's mine.json");
    CHECK (imported.errorAgainstApplyDb (scratch, scratch / "it's mine.json") < -110);
}

TEST_CASE ("Each of two IRs keeps its own format", "[plugin]")
{
    const auto inputs = GENERATE (1U, 2U);
    const auto isMarkedFirst = GENERATE (false, true);
    const Scratch scratch;
    writeIr (scratch / "fuma.wav", bFormatIr (noises (4, 300, 1)), Overwrite::never);
    writeIr (scratch / "four.wav", { noises (4, 300, 2), 48000 }, Overwrite::never);
    const auto first = scratch / (isMarkedFirst ? "fuma.wav" : "four.wav");
    Rig both, alone;

    for (auto* rig : { &both, &alone })
    {
        rig->set (Param::blend, 0);
        rig->set (Param::lineUp, 0);
        rig->prepare ({ 48000, inputs, 2 });
        rig->loadFiles ({ first });
    }

    both.loadFiles ({ scratch / (isMarkedFirst ? "four.wav" : "fuma.wav") }, IrSlot::second);
    CHECK (errorDb (clickOn (both, 0, 400), clickOn (alone, 0, 400)) < -120);

    both.set (Param::blend, 50);
    CHECK (both.errorOfExportDb (scratch) < -110);
}

TEST_CASE ("An export says so if the command cannot make the plugin's layout", "[plugin]")
{
    const Scratch scratch;
    const auto exportedOn = [&] (const HostLayout& layout)
    {
        Rig rig;
        rig.set (Param::room, 0.1);
        rig.prepare (layout);
        rig.instance.loader.exportPreset (scratch / "p.json");
        rig.instance.settle();
        return rig.instance.status().notice.text;
    };

    CHECK_MENTIONS (exportedOn ({ 48000, 2, 6 }), "the command makes stereo where the plugin plays 5.1");
    CHECK_MENTIONS (exportedOn ({ 48000, 6, 6 }), "the same sound");
    CHECK_MENTIONS (exportedOn ({ 48000, 1, 2 }), "the same sound");
}

TEST_CASE ("A project holds a filter set whole", "[plugin]")
{
    const auto input = noises (6, 3000, 2);
    Rig first, second;
    first.prepare ({ 48000, 6, 6 });

    {
        const Scratch scratch;
        first.loadFiles ({ writeFilterSet (scratch) });
    }

    second.instance.restoreState (first.instance.saveState());
    second.prepare ({ 48000, 6, 6 });
    REQUIRE (second.instance.status().file->ir.filterSet->paths.size() == 8);
    CHECK ((*second.instance.status().file == *first.instance.status().file));
    CHECK (errorDb (second.play (input), first.play (input)) < -125);
}

TEST_CASE ("From stereo, the noise room reaches each speaker of that side, and not LFE", "[plugin]")
{
    Rig rig, narrow;

    for (auto* each : { &rig, &narrow })
    {
        each->set (Param::model, static_cast<double> (ModelKind::noise));
        each->set (Param::room, 0.5);
        each->set (Param::mix, 100);
        each->prepare ({ 48000, 2, each == &rig ? 8U : 2U });
    }

    const auto left = clickOn (rig, 0, 30000), right = clickOn (rig, 1, 30000);
    const auto whole = energyOf (clickOn (narrow, 0, 30000)[0]);
    const std::array fractions { 1.0, 0.0, 0.5, 0.0, 1.0, 0.0, 1.0, 0.0 };

    for (std::size_t c = 0; c < 8; ++c)
    {
        CHECK_NEAR (energyOf (left[c]) / whole, fractions[c], 0.2 * fractions[c]);
        CHECK_NEAR (energyOf (right[c]) / whole, fractions[c / 2 == 1 ? c : c ^ 1U], 0.2);
    }

    for (const auto& other : { left[2], left[4], left[6], right[1], right[2] })
        CHECK (std::abs (correlation (left[0], other)) < 0.1);
}

TEST_CASE ("On an ambisonic bus the noise room has the level of a diffuse field in each order", "[plugin]")
{
    Rig rig;
    rig.set (Param::model, static_cast<double> (ModelKind::noise));
    rig.set (Param::room, 0.5);
    rig.set (Param::mix, 100);
    rig.prepare ({ 48000, GENERATE (false, true) ? ambix3 : 1, ambix3 });
    const auto field = clickOn (rig, 0, 30000);

    for (std::size_t c = 1; c < 16; ++c)
    {
        CHECK_NEAR (energyOf (field[c]) / energyOf (field[0]) * (c < 4 ? 3 : (c < 9 ? 5 : 7)), 1, 0.2);
        CHECK (std::abs (correlation (field[c], field[c - 1])) < 0.1);
    }
}

TEST_CASE ("Spatial routing says that a bus is ambisonic where the host gives only its count", "[plugin]")
{
    const auto [inputs, outputs] = GENERATE (table<std::size_t, std::size_t> ({ { 16, 16 }, { 2, 9 }, { 4, 4 } }));
    const auto ambix = ChannelLayout::ofKind (outputs, ChannelLayout::Kind::ambix);
    const auto bare = outputs == 4 ? ChannelLayout::withMask (4, 0x33)
                                   : ChannelLayout::ofKind (outputs, ChannelLayout::Kind::discrete);
    const HostLayout counted { 48000, inputs == 2 ? 2 : bare, bare };
    const auto clickWith = [] (const HostLayout& layout, double spatialRouting)
    {
        Rig rig;
        rig.set (Param::room, 0.1);
        rig.set (Param::mix, 50);
        rig.prepare (layout);
        rig.set (Param::spatialRouting, spatialRouting);
        rig.instance.settle();
        return clickOn (rig, 0, 3000);
    };

    const auto labeled = clickWith ({ 48000, inputs == 2 ? 2 : ambix, ambix }, 0);
    CHECK (clickWith (counted, 1) == labeled);
    CHECK (clickWith (counted, 0) != labeled);

    const Patch room { ParameterSet::initial() };
    CHECK (disabledReason (Param::spatialRouting, room, counted).empty());
    CHECK_FALSE (disabledReason (Param::spatialRouting, room, { 48000, 6, 6 }).empty());
}

TEST_CASE ("An ambisonic IR stays ambisonic on such a bus", "[plugin]")
{
    const Scratch scratch;
    Rig rig;
    rig.prepare ({ 48000, 1, ambix3 });
    rig.load (scratch, { { 0.125 } });
    writeIr (scratch / "fuma.wav", bFormatIr ({ { std::sqrt (0.5) }, { 0.25 }, { 0.5 }, { 0.75 } }), Overwrite::never);
    rig.loadFiles ({ scratch / "fuma.wav" });
    const auto field = clickOn (rig, 0, 1);
    const std::array<double, 16> expected { 1, 0.5, 0.75, 0.25 };

    for (std::size_t c = 0; c < 16; ++c)
        CHECK_NEAR (field[c][0], expected[c], 1e-6);
}

TEST_CASE ("Four outputs do not end up on the center and LFE", "[plugin]")
{
    const Scratch scratch;
    Rig rig;
    rig.prepare ({ 48000, 1, 6 });
    rig.load (scratch, { { 0.5 }, { 0.25 }, { 0.125 }, { 1 } });
    CHECK (clickOn (rig, 0, 1) == Signals { { 0.625 }, { 1.25 }, { 0 }, { 0 }, { 0 }, { 0 } });

    rig.loadFiles ({ scratch.write ("quad.cfg", "48000 1 4 33\n0\n0\nresponse.wav\n0\n0\n0 1 2 3\n") });
    CHECK_MENTIONS (rig.instance.status().notice.text, "other speakers");
}

TEST_CASE ("The dry signal goes where its labels say", "[plugin]")
{
    const auto dryOf = [] (ChannelLayout input, ChannelLayout output, std::size_t channel)
    {
        Rig rig;
        rig.set (Param::bypass, 1);
        rig.prepare ({ 48000, input, output });
        Signal gains;

        for (const auto& each : clickOn (rig, channel, 1))
            gains.push_back (each[0]);

        return gains;
    };

    CHECK (dryOf (1, 6, 0) == Signal { 0, 0, 1, 0, 0, 0 });
    CHECK (dryOf (1, ChannelLayout::withMask (4, 0x33), 0) == Signal { 1, 1, 0, 0 });
    CHECK (dryOf (2, 6, 1) == Signal { 0, 1, 0, 0, 0, 0 });
    CHECK (dryOf (8, 2, 3) == Signal { 0, 0 });
    CHECK (errorDb (dryOf (8, 2, 2), { std::sqrt (0.5), std::sqrt (0.5) }) < -120);
    CHECK (errorDb (dryOf (8, 2, 7), { 0, std::sqrt (0.5) }) < -120);

    // In SN3D, the product of two directions in each order is that order's Legendre polynomial of the angle between.
    const auto left = dryOf (2, ambix3, 0), right = dryOf (2, ambix3, 1);
    CHECK_NEAR (left[1], 0.5, 1e-6);

    for (const auto& [first, last, legendre] :
         { std::tuple (0, 1, 1.0), { 1, 4, 0.5 }, { 4, 9, -0.125 }, { 9, 16, -0.4375 } })
        CHECK_NEAR (std::inner_product (left.begin() + first, left.begin() + last, right.begin() + first, 0.0),
                    legendre, 1e-6);
}

TEST_CASE ("A file that does not fit the bus says so, and offers the routing that would", "[plugin]")
{
    const Scratch scratch;
    Rig rig;
    rig.prepare ({ 48000, 8, 2 });
    rig.load (scratch, noises (14, 100, 1));
    const auto notice = rig.instance.status().notice;
    CHECK (notice.isError);
    CHECK_MENTIONS (notice.text, "response.wav has 14 channels and the input has 8");
    CHECK (notice.text.find ("--") == std::string::npos);
    REQUIRE ((! notice.suggestions.empty() && notice.suggestions.back().label == "HeSuVi"));

    rig.instance.applySuggestion (notice.suggestions.back());
    rig.instance.settle();
    CHECK_FALSE (rig.instance.status().notice.isError);
    CHECK (errorDb (clickOn (rig, 7, 100)[1], noises (14, 100, 1)[9]) < -120);

    rig.prepare (stereo);
    rig.loadFiles ({ scratch.write ("three.conf", "/convolver/new 2 3 64 9\n/impulse/dirac 1 3 1 0\n") });
    CHECK_MENTIONS (rig.instance.status().notice.text, "makes 3 channels, and the output has 2");
}
} // namespace faltung::test
