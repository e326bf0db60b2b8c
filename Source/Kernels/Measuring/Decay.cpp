#include "Kernels/Measuring/Decay.h"

#include "Base/Checkpoint.h"
#include "Kernels/Measuring/Line.h"
#include "Kernels/Measuring/OctaveBank.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <span>

namespace faltung
{
namespace
{
/** With less range than this above the noise, ratios of early to late energy mean little. */
constexpr double leastRangeDb = 20;

double powerDb (double power)
{
    return 10 * std::log10 (std::max (power, 1e-300));
}

double meanOf (std::span<const double> values)
{
    checkpoint();
    return std::accumulate (values.begin(), values.end(), 0.0) / static_cast<double> (values.size());
}

struct Envelope
{
    std::vector<double> levels;
    std::size_t window, first = 0;
    double top = 0;

    Envelope (std::span<const double> energy, double frames, bool mayHaveDirectSound)
        : window (static_cast<std::size_t> (
            std::clamp (frames, 1.0, std::max (1.0, static_cast<double> (energy.size()) / 10))))
    {
        for (std::size_t at = 0; at + window <= energy.size(); at += window)
            levels.push_back (powerDb (meanOf (energy.subspan (at, window))));

        first = static_cast<std::size_t> (std::max_element (levels.begin(), levels.end()) - levels.begin());
        top = levels[first];

        // A direct sound stands far above the line that the windows after it lie on, and would tilt a fit.
        for (const auto last = first + 2; mayHaveDirectSound && first < last && first + 5 < levels.size(); ++first)
            if (levels[first] - levels[first + 2] < 6 + 1.5 * std::abs (levels[first + 2] - levels[first + 5]))
                break;
    }

    /** Fits a line to the levels, from the last window above `upper` (or the first) until the decay stays below
        `lower`.
    */
    Line fit (double upper, double lower) const
    {
        auto i = first;
        const auto isBelow = [&] (std::size_t at) { return at >= levels.size() || levels[at] < lower; };
        Line line;

        for (; i < levels.size() && ! (isBelow (i) && isBelow (i + 1) && isBelow (i + 2)); ++i)
        {
            if (levels[i] > upper)
                line = {};

            if (levels[i] > lower - 20) // not the silence between early reflections
                line.add ((static_cast<double> (i) + 0.5) * static_cast<double> (window), levels[i]);
        }

        return line;
    }
};

struct NoiseFloor
{
    std::size_t crossing;
    double power, energyBeyond, rangeDb, decibelsPerFrame;
};

NoiseFloor findNoiseFloor (std::span<const double> energy, double rate, bool isClean)
{
    // The noise is measured from 10 dB past the crossing, and over a tenth of the span at least.
    const auto size = static_cast<double> (energy.size());
    const auto noiseFrom = [&] (double frame)
    { return meanOf (energy.subspan (static_cast<std::size_t> (std::clamp (frame, 0.0, 0.9 * size)))); };

    auto noise = noiseFrom (size);
    const Envelope coarse (energy, 0.02 * rate, ! isClean);
    const auto top = coarse.top;
    auto line = coarse.fit (top, powerDb (noise) + 10);
    const auto isQuick = ! line.falls() && ! isClean;

    if (isQuick)
    {
        const Envelope closer (energy, 0.002 * rate, false);
        line = closer.fit (closer.top, powerDb (noise) + 10);
    }

    if (! line.falls())
        return { energy.size(), 0, 0, top - powerDb (noise), 0 };

    const Envelope fine (energy, -2 / line.slope(), ! isClean && ! isQuick); // five windows to 10 dB

    for (int round = 0; round < 5; ++round)
    {
        noise = noiseFrom (line.reaches (powerDb (noise) - 10));

        if (const auto late = fine.fit (powerDb (noise) + 30, powerDb (noise) + 8); late.falls())
            line = late;
    }

    const auto crossing = std::clamp (line.reaches (powerDb (noise)), 1.0, size);
    const auto perFrame = -line.slope() * std::numbers::ln10 / 10;
    const auto power = std::pow (10.0, line.at (crossing) / 10);
    const auto isNoise = line.reaches (powerDb (noise) - 10) < 0.9 * size; // or else only the end of the decay
    auto beyond = power / perFrame;

    // What fell so quickly may be only the direct sound, with a decay after it that barely shows above the noise.
    if (const auto rest = energy.subspan (static_cast<std::size_t> (crossing)); isQuick && isNoise)
        beyond = std::max (beyond, (meanOf (rest) - noiseFrom (size / 2)) * static_cast<double> (rest.size()));

    return { static_cast<std::size_t> (crossing), isNoise ? noise : 0, beyond, top - powerDb (noise), -line.slope() };
}

/** The band filter's delay at its center, in seconds. */
double octaveDelay (double center)
{
    return 2 / (std::numbers::pi * center / std::numbers::sqrt2);
}

/** `energy` is that of all channels in the octave, frame by frame. */
BandAcoustics measureOctave (double center, Taps energy, double rate, DecaySpan span)
{
    ImpulseResponse level { {}, rate };
    forEachIndex (energy.size(), [&] (std::size_t n) { energy[n] = std::sqrt (energy[n]); });
    level.channels.push_back (std::move (energy));

    // ISO 3382-2: unless bandwidth times decay time is above 16, it is the filter's decay that is measured.
    const DecayCurve curve (level, span);
    const auto trusted = [center] (std::optional<double> time)
    { return time && *time * center / std::numbers::sqrt2 > 16 ? time : std::nullopt; };

    const auto delay = octaveDelay (center);
    const auto centerTime = curve.centerTime();

    return { std::round (center),
             trusted (curve.edt()),
             trusted (curve.t20()),
             trusted (curve.t30()),
             curve.clarity (0.05 + delay),
             curve.clarity (0.08 + delay),
             curve.definition (0.05 + delay),
             centerTime ? std::optional (std::max (0.0, *centerTime - delay)) : std::nullopt };
}
} // namespace

DecayCurve::DecayCurve (const ImpulseResponse& ir, DecaySpan span) : first (span.first), rate (ir.rate)
{
    const auto peak = ir.peak();
    span.end = std::min (span.end, ir.extentAbove (roundingLevel * peak).second);

    if (span.end <= span.first)
        return;

    remaining = energyOver (ir, span, peak);
    const auto floor = findNoiseFloor (remaining, rate, span.isClean);
    range = floor.rangeDb;
    remaining.resize (floor.crossing);

    if (floor.power > 0)
        noise = peak * std::sqrt (floor.power / static_cast<double> (ir.channels.size()));

    if (floor.decibelsPerFrame > 0)
        slopeTime = 60 / (floor.decibelsPerFrame * rate);

    auto sum = floor.energyBeyond;

    for (auto n = remaining.size(); n-- > 0;)
    {
        sum += remaining[n] - floor.power;
        remaining[n] = std::max (sum, floor.energyBeyond);
    }
}

double DecayCurve::levelDb (std::size_t frame) const
{
    return powerDb (remaining[frame] / remaining.front());
}

std::optional<double> DecayCurve::decayTime (double fromDb, double toDb) const
{
    // A direct sound adds to the range, but not to the part of the decay that stands above the noise.
    if (! slopeTime || range < 10 - toDb || levelDb (frames() - 1) > toDb - 7)
        return std::nullopt;

    Line line;

    for (std::size_t n = 0; n < frames(); n += 1 + frames() / 20000)
    {
        const auto level = levelDb (n);

        if (level < toDb)
            break;

        if (level <= fromDb)
            line.add (static_cast<double> (n), level);
    }

    return line.falls() ? std::optional (-60 / (line.slope() * rate)) : std::nullopt;
}

std::optional<double> DecayCurve::reverberationTime() const
{
    const auto longer = t30();
    return longer ? longer : t20();
}

std::optional<double> DecayCurve::clarity (double seconds) const
{
    const auto split = static_cast<std::size_t> (std::llround (seconds * rate));

    if (split >= frames() || range < leastRangeDb || remaining[split] <= 0 || remaining.front() <= remaining[split])
        return std::nullopt;

    return powerDb ((remaining.front() - remaining[split]) / remaining[split]);
}

std::optional<double> DecayCurve::definition (double seconds) const
{
    const auto split = static_cast<std::size_t> (std::llround (seconds * rate));

    if (remaining.empty() || range < leastRangeDb || remaining.front() <= 0)
        return std::nullopt;

    return split < frames() ? std::max (0.0, 1 - remaining[split] / remaining.front()) : 1;
}

std::optional<double> DecayCurve::centerTime() const
{
    if (! definition (0))
        return std::nullopt;

    // Each frame's energy is counted once for every frame before it. Past the curve's end the decay goes on.
    const auto beyond = remaining.back() * slopeTime.value_or (0) / (6 * std::numbers::ln10);
    return (std::accumulate (remaining.begin() + 1, remaining.end(), 0.0) / rate + beyond) / remaining.front();
}

double DecayCurve::roughReverberationTime() const
{
    if (slopeTime || remaining.empty())
        return slopeTime.value_or (0);

    // An exponential decay has its center of energy at 1 / 13.8 of its reverberation time.
    const auto center = (std::accumulate (remaining.begin(), remaining.end(), 0.0) / remaining.front() - 1) / rate;
    return 6 * std::numbers::ln10 * center;
}

std::optional<double> directToReverberantDb (const ImpulseResponse& ir, const DecayCurve& decay)
{
    const auto peak = static_cast<double> (Landmarks (ir).directPeak (ir));
    return decay.clarity ((peak - static_cast<double> (decay.onset())) / ir.rate + directSeconds);
}

std::vector<BandAcoustics> measureOctaves (const ImpulseResponse& ir, DecaySpan span)
{
    const auto unit = 1 / std::max (ir.peak(), 1e-300);
    std::vector<double> centers;
    std::vector<BandAcoustics> bands;

    for (double center = 62.5; center <= 16000 && center * std::numbers::sqrt2 < 0.499 * ir.rate; center *= 2)
        centers.push_back (center);

    // The octaves of a very long IR are taken a few at a time, so that they hold 64 MB at most, or one channel's worth.
    const auto atOnce = std::max<std::size_t> (1, (std::size_t { 1 } << 23) / (span.end + 1));

    while (bands.size() < centers.size())
    {
        const auto next = std::span (centers).subspan (bands.size(), std::min (atOnce, centers.size() - bands.size()));

        for (auto& energy : energyInOctaves (ir, next, span.end, unit))
            bands.push_back (measureOctave (centers[bands.size()], std::move (energy), ir.rate, span));
    }

    return bands;
}
} // namespace faltung
