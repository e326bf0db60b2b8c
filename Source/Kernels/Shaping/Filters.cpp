#include "Kernels/Shaping/Filters.h"

#include "Base/Messages/Diagnostic.h"

#include <cmath>

namespace faltung
{
namespace
{
std::vector<Biquad> sectionsFor (double rate, const Settings& settings)
{
    const auto highest = Biquad::highestFrequency * rate;
    const auto order = settings.cutSlope == CutSlope::twelve ? 2 : 4;
    std::vector<Biquad> sections;
    const auto add = [&] (const std::vector<Biquad>& more)
    { sections.insert (sections.end(), more.begin(), more.end()); };

    if (settings.bass.value != 0 && bassHz < highest)
        add ({ Biquad::lowShelf (bassHz / rate, settings.bass.value) });

    if (settings.mid.value != 0 && settings.midFrequency.value < highest)
        add ({ Biquad::bell (settings.midFrequency.value / rate, settings.mid.value) });

    if (settings.treble.value != 0 && trebleHz < highest)
        add ({ Biquad::highShelf (trebleHz / rate, settings.treble.value) });

    if (settings.lowCut.isSet() && settings.lowCut.value < highest)
        add (Biquad::highPass (settings.lowCut.value / rate, order));

    if (settings.highCut.isSet() && settings.highCut.value < highest)
        add (Biquad::lowPass (settings.highCut.value / rate, order));

    return sections;
}
} // namespace

void applyFilters (ImpulseResponse& ir, const Settings& settings, Warnings& warnings)
{
    if (settings.lowCut.isSet() && settings.highCut.isSet() && settings.lowCut.value > settings.highCut.value)
        warnings.add ("`low-cut` is above `high-cut`, so little passes both; they may be swapped");

    if (settings.lowCut.isSet() && settings.lowCut.value >= Biquad::highestFrequency * ir.rate)
        throw Error ("{}: `low-cut` {} leaves nothing of an IR at {} Hz; lower it", ir.name, toText (settings.lowCut),
                     ir.rate)
            .withFallback ({ "low-cut", toText ({ std::floor (0.49 * ir.rate), Unit::hertz }) });

    for (const auto& section : sectionsFor (ir.rate, settings))
        applyWithRinging (section, ir);
}

void applyWithRinging (const Biquad& section, ImpulseResponse& ir)
{
    const auto frames = ir.frames();
    ir.resize (frames + static_cast<std::size_t> (section.ringFrames()));
    section.apply (ir);
    ir.resize (std::max (frames, ir.extentAbove (1e-10 * ir.peak()).second));
}

double filtersRingFrames (double rate, const Settings& settings)
{
    double frames = 0;

    for (const auto& section : sectionsFor (rate, settings))
        frames += section.ringFrames();

    return frames;
}
} // namespace faltung
