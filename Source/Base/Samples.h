#pragma once

#include <cstddef>
#include <cstdint>

namespace faltung
{
/** How a sample is laid out in memory. All are little-endian, and the integers signed. */
enum class Packing : std::uint8_t
{
    int16,
    int24,
    int32,
    float32,
    float64
};

constexpr std::size_t bytesOf (Packing packing) noexcept
{
    switch (packing)
    {
        case Packing::int16: return 2;
        case Packing::int24: return 3;
        case Packing::float64: return 8;
        default: return 4;
    }
}

constexpr bool isFloat (Packing packing) noexcept
{
    return packing == Packing::float32 || packing == Packing::float64;
}

/** Packed buffers need this many spare bytes after their last sample, which may be read and written. */
inline constexpr std::size_t packingSlack = 256;

struct Quantizer
{
    Packing packing = Packing::float32;
    int bits = 32;       ///< The significant bits of an integer sample, counted from the packing's top.
    bool dither = false; ///< Triangular, two steps wide. It depends on a sample's index in the stream alone.
};

/** The least and the greatest of some samples and zero. */
struct Extremes
{
    double lowest = 0, highest = 0;
    bool finite = true;

    double peak() const noexcept { return highest > -lowest ? highest : -lowest; }

    void include (const Extremes& other) noexcept
    {
        lowest = other.lowest < lowest ? other.lowest : lowest;
        highest = other.highest > highest ? other.highest : highest;
        finite = finite && other.finite;
    }
};

/** Converts between the interleaved samples of files and the channels, at full scale 1, that the convolvers work on. */
template <typename T>
struct Samples
{
    /** The functions for the instruction set in use. */
    static Samples get();

    /** Returns false if a sample is NaN or infinite, or too large for T. */
    bool (*unpack) (const std::byte* in, Packing, std::size_t channels, std::size_t frames, T* const* out) noexcept;

    /** Multiplies by `gain`, then rounds to nearest and clamps if the samples are integers. `firstFrame` places the
        dither. Returns the extremes after the gain and before the rest.
    */
    Extremes (*pack) (const T* const* in, std::size_t channels, std::size_t frames, T gain, const Quantizer&,
                      std::uint64_t firstFrame, std::byte* out) noexcept;
};
} // namespace faltung
