#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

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

    /** The layout that is assumed for unlabeled channels: that of usualSpeakers(), or else discrete. */
    ChannelLayout (std::size_t count = 1) noexcept;

    /** A channel mask that does not have a speaker for each channel is ignored. */
    static ChannelLayout withMask (std::size_t count, std::uint32_t channelMask) noexcept;
    static ChannelLayout ofKind (std::size_t count, Kind) noexcept;

    bool isWide() const noexcept { return channels > 2; }
    bool isAmbisonic() const noexcept { return kind == Kind::ambix || kind == Kind::fuma; }

    std::optional<Speaker> speakerAt (std::size_t channel) const noexcept;
    std::optional<std::size_t> channelOf (Speaker) const noexcept;

    /** Discrete channels are treated as stereo pairs. */
    Side sideOf (std::size_t channel) const noexcept;

    /** Whether this layout's first channels are the speakers of the other one. */
    bool beginsWith (const ChannelLayout&) const noexcept;

    /** "5.1", "AmbiX of order 2". */
    std::string name() const;

    /** "LFE", "W", or its number. */
    std::string nameOf (std::size_t channel) const;

    auto operator<=> (const ChannelLayout&) const = default;

    std::size_t channels;
    Kind kind = Kind::discrete;
    std::uint32_t channelMask = 0;
    bool isAssumed = true; ///< No file or host has stated it.
};

/** The speakers that a number of channels usually stands for. */
struct UsualSpeakers
{
    std::string_view name;
    std::uint32_t channelMask = 0;
    bool isSafeToAssume = false; ///< Three to five channels are as often microphones or B-format.
};

/** Empty for more than eight channels. */
UsualSpeakers usualSpeakers (std::size_t channels) noexcept;

/** The input and output that a kernel is made for. */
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

/** Whether that is the channel count of a full ambisonic order: 4, 9, 16 and so on. */
bool isAmbisonicCount (std::size_t channels) noexcept;
} // namespace faltung
