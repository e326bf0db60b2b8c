#include "Kernels/Measuring/Span.h"

#include "Base/ArrayMath.h"
#include "Base/Checkpoint.h"
#include "Kernels/Measuring/Segments.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <tuple>

namespace faltung
{
namespace
{
double rmsOfLoudestChannel (const ImpulseResponse& ir, std::size_t first, std::size_t frames)
{
    double most = 0;

    for (const auto& taps : ir.channels)
        most = std::max (
            most, std::inner_product (taps.data() + first, taps.data() + first + frames, taps.data() + first, 0.0));

    return std::sqrt (most / static_cast<double> (frames));
}

/** When an envelope that is made to fall all the way passes each decibel below its top. */
class Descent
{
public:
    static constexpr int depth = 200;

    Descent (std::span<const double> energy, std::size_t window)
    {
        const auto segments = segmented (energy, window);
        const auto drop = [&] (std::size_t i)
        { return 10 * std::log10 (segments.front().mean() / segments[i].mean()); };
        std::size_t next = 1;

        for (int level = 0; level <= depth; ++level)
        {
            while (next < segments.size() && drop (next) <= level)
                ++next;

            times.push_back (next == segments.size()
                                 ? static_cast<double> (energy.size())
                                 : std::lerp (segments[next - 1].center(), segments[next].center(),
                                              (level - drop (next - 1)) / (drop (next) - drop (next - 1))));
        }
    }

    double at (int level) const { return times[static_cast<std::size_t> (std::clamp (level, 0, depth))]; }

    /** Frames for each decibel, between two levels. */
    double pace (int from, int to) const { return (at (to) - at (from)) / (to - from); }

    /** The top of the 3 dB, among those that begin between two levels, in which it stays longest. */
    int flattest (int from, int to) const
    {
        auto best = from;

        for (auto level = from; level <= to; ++level)
            best = pace (level, level + 3) >= pace (best, best + 3) ? level : best;

        return best;
    }

private:
    static std::vector<Segment> segmented (std::span<const double> energy, std::size_t window)
    {
        std::vector<Segment> windows;

        inPieces (
            energy.size(),
            [&] (std::size_t first, std::size_t last)
            {
                windows.push_back ({ static_cast<double> (first), static_cast<double> (last - first),
                                     std::accumulate (energy.data() + first, energy.data() + last, 0.0) });
            },
            window);

        const auto loudest = std::max_element (windows.begin(), windows.end(),
                                               [] (const Segment& a, const Segment& b) { return a.sum < b.sum; });

        return mergedToFall (std::span (loudest, windows.end()));
    }

    std::vector<double> times;
};

// In decibels a decay is a straight line. Noise makes it level off, and a fade makes it ever steeper.
double framesBeforeFade (const Descent& descent, double rate)
{
    constexpr int stride = 12;
    const auto quickestRoom = 0.1 * rate / 60; // in frames for each decibel; a direct sound falls faster
    const auto all = descent.at (Descent::depth);
    double slowest = 0;

    for (auto level = stride; level < Descent::depth && descent.at (level) < all; ++level)
    {
        const auto earlier = descent.pace (level - 2 * stride, level - stride);
        const auto before = descent.pace (level - 20, level - 4);
        const auto followsDecay = level >= 2 * stride && earlier > 0.7 * before && before > quickestRoom;
        slowest = std::max (slowest, descent.pace (level - stride, level));

        if (followsDecay && descent.pace (level, level + 9) > 1.9 * std::max (earlier, before))
        {
            // It may be only the bass that lingers, with the noise a little further down.
            const auto first = descent.flattest (level, level + 10), later = descent.flattest (level, level + 22);
            return descent.at ((descent.pace (later, later + 3) > 3 * descent.pace (first, first + 3) ? later : first)
                               + 3);
        }

        if (slowest > quickestRoom && descent.at (level + 6) < all && descent.pace (level, level + 6) < 0.75 * slowest
            && descent.pace (level + 6, level + 24) < 0.5 * slowest)
        {
            // Noise that was faded from the start never gets level, and shows only as a shoulder.
            const auto shoulder = descent.flattest (std::max (0, level - 18), level);
            const auto top = std::max (shoulder - 24, std::min (10, shoulder - 16));
            const auto isNoise =
                shoulder > stride && descent.pace (shoulder - 1, shoulder + 5) > 1.3 * descent.pace (top, shoulder - 6);
            return descent.at (isNoise ? shoulder + 3 : level);
        }
    }

    return all;
}
} // namespace

Landmarks::Landmarks (const ImpulseResponse& ir)
    : peak (ir.peak()), peakFrame (ir.firstAbove (std::nextafter (peak, 0.0))), onset (ir.firstAbove (0.1 * peak)),
      arrival (onset)
{
    const auto first = ir.firstAbove (0), quarter = (peakFrame - first) / 4;

    if (quarter < 32)
        return;

    // Gaussian noise passes six times its RMS once in hours.
    const auto early = rmsOfLoudestChannel (ir, first, quarter);
    const auto later = rmsOfLoudestChannel (ir, first + quarter, quarter);
    const auto noisePeak = 6 * std::max (early, later);

    if (std::max (early, later) < 1.5 * std::min (early, later) && noisePeak < 0.7 * peak)
        arrival = std::max (onset, ir.firstAbove (noisePeak));
}

std::size_t Landmarks::directPeak (const ImpulseResponse& ir) const
{
    const auto reach = static_cast<std::size_t> (0.001 * ir.rate) + 1;
    auto best = arrival;
    double largest = 0;

    for (auto n = arrival; n < ir.frames() && n <= best + reach; ++n)
        for (const auto& taps : ir.channels)
            if (std::abs (taps[n]) > largest)
                std::tie (best, largest) = std::pair (n, std::abs (taps[n]));

    return best;
}

DecaySpan DecaySpan::whole (const ImpulseResponse& ir)
{
    const Landmarks marks (ir);
    return { marks.onset, ir.extentAbove (roundingLevel * marks.peak).second, true };
}

DecaySpan DecaySpan::find (const ImpulseResponse& ir)
{
    const Landmarks marks (ir);
    const DecaySpan span { marks.arrival, ir.extentAbove (roundingLevel * marks.peak).second };

    if (span.end < span.first + 100)
        return span;

    const auto energy = energyOver (ir, span, marks.peak);
    const auto window = std::clamp (0.005 * ir.rate, 1.0, static_cast<double> (energy.size()) / 100);
    const auto frames = framesBeforeFade (Descent (energy, static_cast<std::size_t> (window)), ir.rate);
    return { span.first, span.first + static_cast<std::size_t> (std::ceil (frames)) };
}

std::vector<double> energyOver (const ImpulseResponse& ir, DecaySpan span, double unit)
{
    const auto math = ArrayMath<double>::get();
    auto energy = zeros<double> (span.end - span.first);

    for (const auto& taps : ir.channels)
        inPieces (energy.size(), [&] (std::size_t first, std::size_t last)
                  { math.addSquares (energy.data() + first, taps.data() + span.first + first, unit, last - first); });

    return energy;
}

bool isShort (const ImpulseResponse& ir)
{
    const auto energy = energyOver (ir, { 0, ir.frames() }, std::max (ir.peak(), 1e-100));
    const auto peak = ir.peakFrame(), reach = static_cast<std::size_t> (0.06 * ir.rate);
    return std::accumulate (energy.data() + (peak - std::min (reach, peak)),
                            energy.data() + std::min (energy.size(), peak + reach + 1), 0.0)
           > 0.99 * std::accumulate (energy.begin(), energy.end(), 0.0);
}
} // namespace faltung
