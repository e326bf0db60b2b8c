#pragma once

#include <algorithm>
#include <span>
#include <vector>

namespace faltung
{
/** The energy in a stretch of frames. */
struct Pool
{
    double start, frames, sum;

    double mean() const { return std::max (sum / frames, 1e-30); }
    double center() const { return start + frames / 2; }
};

/** An envelope that falls all the way: any stretch that is louder than the one before it is pooled with that one
   (isotonic regression).
*/
inline std::vector<Pool> pooledToFall (std::span<const Pool> windows)
{
    std::vector<Pool> pools;

    for (auto pool : windows)
    {
        for (; ! pools.empty() && pools.back().mean() <= pool.mean(); pools.pop_back())
            pool = { pools.back().start, pools.back().frames + pool.frames, pools.back().sum + pool.sum };

        pools.push_back (pool);
    }

    return pools;
}
} // namespace faltung
