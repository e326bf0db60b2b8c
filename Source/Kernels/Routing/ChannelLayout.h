#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>

namespace faltung
{
/** The bits of WAV's channel mask, and two more for a pair that it has no place for. */
enum class Speaker : std::uint8_t
{
    left,
    right,
    center,
    lfe,
    backLeft,
    backRight,
    leftOfCenter,
    rightOfCenter,
    backCenter,
    sideLeft,
    sideRight,
    top,
    topFrontLeft,
    topFrontCenter,
    topFrontRight,
    topBackLeft,
    topBackCenter,
    topBackRight,
    topSideLeft,
    topSideRight
};

inline constexpr std::uint32_t bitOf (Speaker speaker) noexcept
{
    return 1U << static_cast<unsigned> (speaker);
}

/** What the channels of some audio are. */
struct ChannelLayout
{
    enum class Kind : std::uint8_t
    {
        speakers, ///< In the order of the mask's bits.
        discrete,
        ambix, ///< ACN order, SN3D.
        fuma
    };

    enum class Side : std::uint8_t
    {
        left,
        middle,
        right
    };

    /** With nothing else to go by: mono, stereo, 5.1 and 7.1 in WAV's order, and any other count discrete. */
    ChannelLayout (std::size_t count = 1) noexcept;

    /** A mask that does not have a speaker for each channel counts as none. */
    static ChannelLayout withMask (std::size_t count, std::uint32_t mask) noexcept;
    static ChannelLayout ofKind (std::size_t count, Kind) noexcept;

    bool isWide() const noexcept { return channels > 2; }
    bool isAmbisonic() const noexcept { return kind == Kind::ambix || kind == Kind::fuma; }

    std::optional<Speaker> speakerAt (std::size_t channel) const noexcept;
    std::optional<std::size_t> channelOf (Speaker) const noexcept;

    /** Discrete channels are taken for pairs. */
    Side sideOf (std::size_t channel) const noexcept;

    /** "5.1", "AmbiX of order 2". */
    std::string name() const;

    /** "LFE", "W", or its number. */
    std::string nameOf (std::size_t channel) const;

    auto operator<=> (const ChannelLayout&) const = default;

    std::size_t channels;
    Kind kind = Kind::discrete;
    std::uint32_t mask = 0;
};

/** What a kernel is for. */
struct Buses
{
    Buses (std::size_t inputs = 1) noexcept : input (inputs) {}
    Buses (ChannelLayout in, std::optional<ChannelLayout> out = {}) noexcept : input (in), output (out) {}

    ChannelLayout input;
    std::optional<ChannelLayout> output; ///< A host fixes it. A file gets as many channels as the IR makes.

    bool operator== (const Buses&) const = default;
};

/** The order of an ambisonic channel, in AmbiX and FuMa alike. */
std::size_t orderOfChannel (std::size_t channel) noexcept;

/** Whether so many channels are whole orders, from the first up. */
bool isAmbisonicCount (std::size_t channels) noexcept;
} // namespace faltung
