#include "Kernels/Shaping/BandEnvelope.h"

#include "Base/Checkpoint.h"
#include "Kernels/Measuring/Line.h"

#include <cmath>
#include <numbers>
#include <numeric>

namespace faltung
{
namespace
{
constexpr double headroom = 1e20; // A Segment has no level 300 dB below 1, and a long room goes further.

/** Schroeder's integral ends this far down the envelope, so that a noise floor stays out of it. */
constexpr double integratedNepers = 35 * std::numbers::ln10 / 20;
} // namespace

BandEnvelope::BandEnvelope (const Band& band, const Landmarks& marks, std::size_t directPeak, std::size_t end)
{
    // A narrow band needs long windows, and spreads the direct sound further.
    const auto shortest = std::max (0.001, 1 / band.widthHz) * band.part.rate;
    first = std::min (end, directPeak + static_cast<std::size_t> (std::max (directSeconds * band.part.rate, shortest)));

    const auto addWindows = [&] (std::size_t from, std::size_t to)
    {
        for (auto at = from; at < to;)
        {
            checkpoint();
            const auto window =
                static_cast<std::size_t> (std::max (shortest, 0.05 * static_cast<double> (at - from))) + 1;
            const auto frames = to - at < 2 * window ? to - at : window;
            double sum = 0;

            for (const auto& taps : band.part.channels)
                sum += std::transform_reduce (&taps[at], &taps[at] + frames, &taps[at], 0.0);

            windows.push_back (
                { static_cast<double> (at), static_cast<double> (frames), sum / marks.peak / marks.peak * headroom });
            at += frames;
        }
    };

    addWindows (marks.arrival - std::min (marks.arrival, static_cast<std::size_t> (shortest)), first);
    const auto direct = windows.size();
    addWindows (first, end);

    for (const auto& segment : mergedToFall (std::span (windows).subspan (direct)))
    {
        times.push_back (segment.center());
        levels.push_back (std::log (segment.mean()) / 2);
    }
}

// Past end() it goes on at its mean slope.
double BandEnvelope::at (double frame) const
{
    const auto isInside = frame < end();
    const auto next =
        isInside ? static_cast<std::size_t> (std::upper_bound (times.begin(), times.end(), frame) - times.begin())
                 : times.size() - 1;
    const auto last = isInside ? next - 1 : 0;
    return std::lerp (levels[last], levels[next], (frame - times[last]) / (times[next] - times[last]));
}

double BandEnvelope::amplitudeAt (double frame) const
{
    return falls() ? std::exp (at (std::clamp (frame, start(), end()))) : 1;
}

double BandEnvelope::gainAt (double frame, double factor) const
{
    return frame > start() ? std::exp (at (start() + (frame - start()) / factor) - at (frame)) : 1;
}

double BandEnvelope::decayFrames (double factor) const
{
    const auto isPast = [&] (const Segment& window)
    {
        return window.start > start()
               && at (start() + (window.start - start()) / factor) < levels.front() - integratedNepers;
    };

    const auto count =
        static_cast<std::size_t> (std::find_if (windows.begin(), windows.end(), isPast) - windows.begin());

    if (count == windows.size())
        return 0;

    std::vector<double> left (count + 1);

    for (auto i = count; i-- > 0;)
        left[i] = left[i + 1] + windows[i].sum * std::pow (gainAt (windows[i].center(), factor), 2);

    // The curve is taken for straight within a window, and sampled evenly, as a fit over all its frames would have it.
    constexpr int points = 1000;
    Line line;

    for (std::size_t point = 0, i = 0; point < points; ++point)
    {
        const auto frame =
            std::lerp (windows.front().start, windows[count - 1].start, static_cast<double> (point) / points);

        while (windows[i + 1].start <= frame)
            ++i;

        const auto level = 10
                           * std::lerp (std::log10 (left[i] / left[0]), std::log10 (left[i + 1] / left[0]),
                                        (frame - windows[i].start) / windows[i].frames);

        if (level <= -5 && level >= -25)
            line.add (frame, level);
    }

    return line.falls() ? -1 / line.slope() : 0;
}

double BandEnvelope::factorFor (double ratio) const
{
    const auto wanted = ratio * decayFrames (1);
    auto factor = ratio;

    // The correction stays on the ratio's side of 1, and fades with it, so that a knob has no step.
    const auto [least, most] = std::minmax ({ std::pow (ratio, 0.5), std::pow (ratio, 1.5) });

    for (int round = 0; round < 6 && wanted > 0; ++round)
        if (const auto actual = decayFrames (factor); actual > 0)
            factor = std::clamp (factor * std::pow (wanted / actual, 0.7), least, most);

    return factor;
}
} // namespace faltung
