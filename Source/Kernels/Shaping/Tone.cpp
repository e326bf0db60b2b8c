#include "Kernels/Shaping/Tone.h"

#include "Engine/faltung/Convolve.h"
#include "Kernels/Measuring/Level.h"
#include "Kernels/Measuring/OctaveSmoother.h"
#include "Kernels/Shaping/MinimumPhase.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace faltung
{
namespace
{
constexpr double flatteningOctaves = 1.0 / 3, mostBoostDb = 12;

/** The bins have to be narrower than the Gaussian is in the bass. */
std::size_t samplesFor (double seconds, double rate)
{
    return std::bit_ceil (static_cast<std::size_t> (std::clamp (seconds * rate, 1024.0, 0x1p21)));
}

std::size_t samplesForSmoothing (double rate, double octaves)
{
    return samplesFor (std::max (octaves < 1 ? 1.2 : 0.6, 0.2 / octaves), rate);
}

std::size_t samplesForFlattening (double rate)
{
    return samplesFor (1.0 / 3, rate);
}
} // namespace

double smoothedLength (double rate, double octaves)
{
    return static_cast<double> (samplesForSmoothing (rate, octaves)) / 2;
}

double flatteningLength (double rate)
{
    return static_cast<double> (samplesForFlattening (rate)) / 2;
}

void smoothTone (ImpulseResponse& ir, double octaves)
{
    const auto smoothGroup = [&] (std::span<Taps> group)
    {
        FilterDesigner designer (samplesForSmoothing (ir.rate, octaves), ir.rate);
        const OctaveSmoother smooth (designer.transform.bins(), ir.rate, octaves);

        for (auto& taps : group)
            taps = largestTap (taps) > 0 ? designer.filterWith (smooth (designer.transform.power (taps)), ir.isWide())
                                         : Taps {};
    };

    inChannelGroups (ir, smoothGroup);
    std::size_t frames = 1;

    for (const auto& taps : ir.channels)
        frames = std::max (frames, taps.size());

    ir.resize (frames);
}

void flatten (ImpulseResponse& ir, double fraction)
{
    FilterDesigner designer (samplesForFlattening (ir.rate), ir.rate);
    auto& transform = designer.transform;
    std::vector<double> power (transform.bins());

    for (const auto& taps : ir.channels)
    {
        const auto own = transform.power (taps);
        std::transform (own.begin(), own.end(), power.begin(), power.begin(), std::plus());
    }

    const auto level = meanAudiblePower (power, ir.rate, ir.rate / 2);
    const auto most = std::pow (10.0, (mostBoostDb - 0.1) / 10); // the filter may be off by that much
    auto gains = OctaveSmoother (power.size(), ir.rate, flatteningOctaves) (power);

    for (auto& gain : gains)
        gain = std::min (most, std::pow (level / gain, fraction));

    const auto filter = designer.filterWith (gains);

    for (auto& taps : ir.channels)
        taps = convolve (taps, filter);
}
} // namespace faltung
