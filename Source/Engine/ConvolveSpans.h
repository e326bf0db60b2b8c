#pragma once

#include <span>

namespace faltung
{
/** convolve() without copies, in either precision. Neither list is empty, and `out` has room for the whole result.
    It can be cancelled, and throws std::invalid_argument for NaN or infinity.
*/
template <typename T>
void convolveInto (std::span<const T> a, std::span<const T> b, T* out);

/** Up to this many products, direct convolution is faster than planning a transform, and keeps small values exact. */
inline constexpr std::size_t mostDirectProducts = 1 << 15;

template <typename T>
bool areFinite (std::span<const T>) noexcept;
} // namespace faltung
