#include "Kernels/Shaping/Filters.h"

#include "Base/Messages/Diagnostic.h"
#include "Kernels/Shaping/Biquad.h"

namespace faltung
{
namespace
{
std::vector<Biquad> sectionsFor (const ImpulseResponse& ir, const Settings& settings)
{
    const auto rate = ir.rate, highest = 0.499 * rate;
    const auto order = settings.cutSlope == CutSlope::twelve ? 2 : 4;
    std::vector<Biquad> sections;
    const auto add = [&] (const std::vector<Biquad>& more)
    { sections.insert (sections.end(), more.begin(), more.end()); };

    if (settings.lowCut.isSet() && settings.lowCut.value >= highest)
        throw Error ("{}: `low-cut` {} leaves nothing of an IR at {} Hz; lower it", ir.name, toText (settings.lowCut),
                     rate);

    if (settings.bass.value != 0 && bassHz < highest)
        add ({ Biquad::lowShelf (bassHz / rate, settings.bass.value) });

    if (settings.mid.value != 0 && settings.midFrequency.value < highest)
        add ({ Biquad::bell (settings.midFrequency.value / rate, settings.mid.value) });

    if (settings.treble.value != 0 && trebleHz < highest)
        add ({ Biquad::highShelf (trebleHz / rate, settings.treble.value) });

    if (settings.lowCut.isSet())
        add (Biquad::highPass (settings.lowCut.value / rate, order));

    if (settings.highCut.isSet() && settings.highCut.value < highest)
        add (Biquad::lowPass (settings.highCut.value / rate, order));

    return sections;
}
} // namespace

void applyFilters (ImpulseResponse& ir, const Settings& settings)
{
    for (const auto& section : sectionsFor (ir, settings))
    {
        const auto frames = ir.frames();
        ir.resize (frames + static_cast<std::size_t> (section.ringFrames()));
        section.apply (ir);
        ir.resize (std::max (frames, ir.extentAbove (1e-10 * ir.peak()).second));
    }
}

double filtersRingFrames (const ImpulseResponse& ir, const Settings& settings)
{
    double frames = 0;

    for (const auto& section : sectionsFor (ir, settings))
        frames += section.ringFrames();

    return frames;
}
} // namespace faltung
