#pragma once

#include <cstddef>

namespace faltung
{
/** Asks the cache for numbers that will be needed soon. The range may reach past the end of an array. Left alone, the
    processor finds each new run of memory only after several misses. Every cache line is asked for, since a mix of 32
    convolvers is a fifth slower with only every other one.
*/
#ifdef __GNUC__
template <typename T>
[[gnu::always_inline]] inline void prefetch (const T* first, std::size_t count) noexcept
{
    for (std::size_t at = 0; at < count; at += 64 / sizeof (T))
        __builtin_prefetch (first + at);
}
#else
inline void prefetch (const void*, std::size_t) noexcept {}
#endif
} // namespace faltung
