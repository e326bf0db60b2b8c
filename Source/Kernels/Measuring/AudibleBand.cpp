#include "Kernels/Measuring/AudibleBand.h"

#include "Base/Checkpoint.h"
#include "Fft/Dft.h"
#include "Kernels/Measuring/Decay.h"

#include <algorithm>
#include <numeric>

namespace faltung
{
namespace
{
constexpr double stopBelowHz = 10, passFromHz = 30, passToHz = 18000, stopAboveHz = 20000;

/** The low edge rings for about this long. A shorter IR keeps its lowest frequencies. */
constexpr double ringSeconds = 0.25;

/** With this range a decay is measured well, and can be made twice as long before it meets the noise. */
constexpr double ampleRangeDb = 70;

/** From 0 to 1, with ends so gentle that it spreads next to nothing in the other domain. */
double smoothStep (double position)
{
    return halfCosine (halfCosine (std::max (0.0, position)));
}

std::vector<double> risingSteps (std::size_t count)
{
    std::vector<double> steps (count);

    for (std::size_t n = 0; n < count; ++n)
        steps[n] = smoothStep (static_cast<double> (n) / static_cast<double> (count));

    return steps;
}

/** The energy of the second to last tenth of the span, which comes before the fade of audiblePart(). */
double energyAtEnd (const ImpulseResponse& ir, DecaySpan span)
{
    const auto tenth = (span.end - span.first) / 10;
    const auto energy = energyOver (ir, { span.end - 2 * tenth, span.end - tenth }, 1);
    return std::reduce (energy.begin(), energy.end());
}
} // namespace

ImpulseResponse audiblePart (const ImpulseResponse& ir)
{
    const auto frames = ir.extentAbove (0).second;
    const auto ringFrames = static_cast<std::size_t> (ringSeconds * ir.rate);
    const auto hasLowEdge = frames > ringFrames;

    // Noise that stops at an end of the file would leave a click there. So the start is continued by its mirror
    // image, and the end fades out.
    const auto margin = std::min (ringFrames, frames / 2);
    const auto fadeFrames = std::min (ringFrames, frames / 10);
    RealSpectrum transform (frames + 4 * margin);
    const auto mirrorFade = risingSteps (margin), endFade = risingSteps (fadeFrames);
    auto gains = zeros<double> (transform.bins());

    forEachIndex (gains.size(),
                  [&] (std::size_t k)
                  {
                      const auto hertz = transform.hertz (k, ir.rate);
                      const auto rise = hasLowEdge ? (hertz - stopBelowHz) / (passFromHz - stopBelowHz) : 1;
                      gains[k] = smoothStep (std::min (rise, (stopAboveHz - hertz) / (stopAboveHz - passToHz)));
                  });

    const auto unsortedGains = transform.unsorted (gains);
    auto audible = ir.copy();

    for (auto& taps : audible.channels)
    {
        auto extended = padded (margin, taps.data(), taps.data() + frames, 0);

        for (std::size_t n = 1; n < margin; ++n)
            extended[margin - n] = taps[n] * mirrorFade[margin - n];

        for (std::size_t n = 0; n < fadeFrames; ++n)
            extended[extended.size() - 1 - n] *= endFade[n];

        std::copy_n (transform.filter (extended, unsortedGains).data() + margin, frames, taps.begin());
    }

    return audible;
}

std::optional<ImpulseResponse> withoutInaudibleNoise (const ImpulseResponse& ir)
{
    const auto span = DecaySpan::find (ir);
    const DecayCurve whole (ir, span);
    const auto endsInNoise = whole.noiseFloor() || ! whole.reverberationTime();

    if (! endsInNoise || whole.rangeDb() >= ampleRangeDb || span.end < span.first + 1000)
        return std::nullopt;

    // White noise at a high rate has up to 10 dB more outside the band. That counts only where it leaves no time at
    // all.
    auto audible = audiblePart (ir);
    const auto leastRatio = whole.reverberationTime() ? 10 : 2;
    const auto isQuieter = energyAtEnd (ir, span) > leastRatio * energyAtEnd (audible, span);
    return isQuieter && DecayCurve (audible).reverberationTime() ? std::optional (std::move (audible)) : std::nullopt;
}
} // namespace faltung
