#pragma once

#include "Base/Messages/Strings.h"

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace faltung
{
enum class Unit : std::uint8_t
{
    unset,
    count,  ///< A bare whole number. As a time, frames.
    number, ///< A bare number that need not be whole. As a width, frames.
    seconds,
    hertz,
    percent,
    decibels,
    peak,  ///< As a time: wherever the largest tap is.
    onset, ///< As a time: just before the sound begins.
    mute,  ///< As a gain: nothing is left.
    octaves,
    meters,
    degrees
};

/** A number and the unit that it was given in. */
struct Quantity
{
    double value = 0;
    Unit unit = Unit::unset;

    bool isSet() const noexcept { return unit != Unit::unset; }
    double ratio() const noexcept { return value / 100; }
    double factor() const noexcept { return unit == Unit::mute ? 0 : std::pow (10.0, value / 20); }

    /** A time, in whole frames. It stays a double because it may be beyond every limit. */
    double frames (double rate) const noexcept { return unit == Unit::seconds ? std::round (value * rate) : value; }

    bool operator== (const Quantity&) const = default;
};

/** Which units a quantity may have, and which a bare number has. */
enum class Dimension : std::uint8_t
{
    count,
    time, ///< 250ms, 1.5s, or frames
    timeOrPeak,
    timeOrOnset,
    duration, ///< as a time, but a bare number is seconds
    width,    ///< a time that need not be whole frames, or a frequency
    frequency,
    percentage,
    percentageOrTime, ///< A bare number is a percentage.
    gain,
    gainOrMute,
    octaves, ///< 1/3 or 0.33
    length,
    angle
};

/** Reads units in any letter case, and numbers the same in every locale. Throws UsageError, naming the right forms. */
Quantity parseQuantity (std::string_view, Dimension);

/** Text that parseQuantity() reads back to the same value. */
std::string toText (const Quantity&);

/** The whole text as a number, with a decimal point and any exponent. NaN and infinity are numbers here. */
std::optional<double> parseNumber (std::string_view);

/** "250 ms", "12.5 s", "3 min 20 s", "2 h 05 min". */
std::string describeSeconds (double);

inline double toDecibels (double amplitude) noexcept
{
    return 20 * std::log10 (amplitude);
}
} // namespace faltung
