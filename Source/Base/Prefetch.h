#pragma once

#include <cstddef>

namespace faltung
{
/** Asks for numbers that will be needed soon, which need not exist. Left alone, the processor finds each new run of
    memory only after several misses. Each line of 64 bytes is asked for: relying on its neighbor to come along made a
    mix of 32 convolvers a fifth slower.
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
