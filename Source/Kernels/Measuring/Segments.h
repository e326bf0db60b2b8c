#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace faltung
{
/** The energy in a stretch of frames. */
struct Segment
{
    double start, frames, sum;

    double mean() const { return std::max (sum / frames, 1e-30); }
    double center() const { return start + frames / 2; }
};

/** An envelope that falls all the way: any stretch that is louder than the one before it is pooled with that one
   (isotonic regression).
*/
inline std::vector<Segment> mergedToFall (std::span<const Segment> windows)
{
    std::vector<Segment> segments;

    for (auto segment : windows)
    {
        for (; ! segments.empty() && segments.back().mean() <= segment.mean(); segments.pop_back())
            segment = { segments.back().start, segments.back().frames + segment.frames,
                        segments.back().sum + segment.sum };

        segments.push_back (segment);
    }

    return segments;
}
} // namespace faltung
