#include "Settings/Quantity.h"

#include "Base/Messages/Diagnostic.h"

#include <fast_float/fast_float.h>

#include <array>

namespace faltung
{
namespace
{
struct Suffix
{
    std::string_view text;
    Unit unit;
    double multiplier = 1, divisor = 1;
};

// Where one ends in another, the longer comes first.
constexpr std::array suffixes { Suffix { "octaves", Unit::octaves }, Suffix { "octave", Unit::octaves },
                                Suffix { "oct", Unit::octaves },     Suffix { "degrees", Unit::degrees },
                                Suffix { "deg", Unit::degrees },     Suffix { "cm", Unit::meters, 1, 100 },
                                Suffix { "m", Unit::meters },        Suffix { "ms", Unit::seconds, 1, 1000 },
                                Suffix { "s", Unit::seconds },       Suffix { "khz", Unit::hertz, 1000 },
                                Suffix { "hz", Unit::hertz },        Suffix { "k", Unit::hertz, 1000 },
                                Suffix { "%", Unit::percent },       Suffix { "db", Unit::decibels } };

struct Form
{
    Unit bare, named, alsoNamed;
    std::string_view description;
};

Form formOf (Dimension dimension)
{
    switch (dimension)
    {
        case Dimension::count: return { Unit::count, Unit::unset, Unit::unset, "a whole number" };
        case Dimension::time:
            return { Unit::count, Unit::seconds, Unit::unset,
                     "a time such as 250ms, 1.5s or a whole number of frames" };
        case Dimension::timeOrPeak:
            return { Unit::count, Unit::seconds, Unit::unset,
                     "'peak' or a time such as 250ms or a whole number of frames" };
        case Dimension::timeOrOnset:
            return { Unit::count, Unit::seconds, Unit::unset,
                     "'onset' or a time such as 250ms or a whole number of frames" };
        case Dimension::duration: return { Unit::seconds, Unit::seconds, Unit::unset, "a time such as 800ms or 2.5s" };
        case Dimension::width:
            return { Unit::number, Unit::seconds, Unit::hertz,
                     "a sigma such as 2ms or 8 (frames), or a cutoff such as 800Hz" };
        case Dimension::frequency:
            return { Unit::hertz, Unit::hertz, Unit::unset, "a frequency such as 800Hz or 2kHz" };
        case Dimension::percentage: return { Unit::percent, Unit::percent, Unit::unset, "a percentage such as 30%" };
        case Dimension::percentageOrTime:
            return { Unit::percent, Unit::percent, Unit::seconds, "a percentage such as 50% or a time such as 1.5s" };
        case Dimension::gainOrMute:
            return { Unit::decibels, Unit::decibels, Unit::unset, "'mute' or a gain such as -6dB" };
        case Dimension::octaves:
            return { Unit::octaves, Unit::octaves, Unit::unset, "a width in octaves such as 1/3 or 0.33" };
        case Dimension::length: return { Unit::meters, Unit::meters, Unit::unset, "a length such as 2.5 or 2.5m" };
        case Dimension::angle: return { Unit::degrees, Unit::degrees, Unit::unset, "an angle in degrees such as -30" };
        default: return { Unit::decibels, Unit::decibels, Unit::unset, "a gain such as -6dB" };
    }
}

std::optional<double> parseFraction (std::string_view text)
{
    const auto slash = text.find ('/');

    if (slash == std::string_view::npos)
        return parseNumber (text);

    return parseNumber (trimmed (text.substr (0, slash))).value_or (NAN)
           / parseNumber (trimmed (text.substr (slash + 1))).value_or (NAN);
}
} // namespace

std::optional<double> parseNumber (std::string_view text)
{
    if (text.size() > 1 && text[0] == '+' && text[1] != '-')
        text.remove_prefix (1);

    double value = 0;
    const auto [end, problem] = fast_float::from_chars (text.data(), text.data() + text.size(), value);

    // Out of range, the value is infinity or zero, which is the truth as near as a double can tell it.
    if (text.empty() || problem == std::errc::invalid_argument || end != text.data() + text.size())
        return std::nullopt;

    return value;
}

Quantity parseQuantity (std::string_view text, Dimension dimension)
{
    const auto lower = lowerCase (trimmed (text));
    const auto form = formOf (dimension);

    if (dimension == Dimension::timeOrPeak && lower == "peak")
        return { 0, Unit::peak };

    if (dimension == Dimension::timeOrOnset && lower == "onset")
        return { 0, Unit::onset };

    if (dimension == Dimension::gainOrMute && lower == "mute")
        return { 0, Unit::mute };

    Suffix suffix { "", form.bare };

    for (const auto& candidate : suffixes)
        if (suffix.text.empty() && lower.ends_with (candidate.text)
            && (candidate.unit == form.named || candidate.unit == form.alsoNamed))
            suffix = candidate;

    const auto digits = trimmed (std::string_view (lower).substr (0, lower.size() - suffix.text.size()));
    const auto number = dimension == Dimension::octaves ? parseFraction (digits) : parseNumber (digits);
    const auto value = number.value_or (NAN) * suffix.multiplier / suffix.divisor;

    if (! std::isfinite (value) || (suffix.unit == Unit::count && value != std::floor (value)))
        throw UsageError ("{} is not {}", excerpt (text), form.description);

    return { value, suffix.unit };
}

std::string toText (const Quantity& quantity)
{
    switch (quantity.unit)
    {
        case Unit::unset: return "off";
        case Unit::peak: return "peak";
        case Unit::onset: return "onset";
        case Unit::mute: return "mute";
        case Unit::octaves:
        {
            const auto parts = std::round (1 / quantity.value);
            return parts > 1 && 1 / parts == quantity.value ? fmt::format ("1/{}", parts)
                                                            : fmt::format ("{}", quantity.value);
        }
        case Unit::meters: return fmt::format ("{}m", quantity.value);
        case Unit::hertz: return fmt::format ("{}Hz", quantity.value);
        case Unit::percent: return fmt::format ("{}%", quantity.value);
        case Unit::decibels: return fmt::format ("{}dB", quantity.value);
        case Unit::seconds:
        {
            const auto milliseconds = fmt::format ("{:.12g}", quantity.value * 1000);
            const auto readsBack = parseNumber (milliseconds).value_or (NAN) / 1000 == quantity.value;
            return quantity.value < 1 && readsBack ? milliseconds + "ms" : fmt::format ("{}s", quantity.value);
        }
        default: return fmt::format ("{}", quantity.value);
    }
}

std::string describeSeconds (double seconds)
{
    const auto whole = std::llround (seconds);

    if (seconds < 0.9995)
        return fmt::format ("{:.3g} ms", seconds * 1000);

    if (seconds < 99.5)
        return fmt::format ("{:.3g} s", seconds);

    return whole < 3600 ? fmt::format ("{} min {:02} s", whole / 60, whole % 60)
                        : fmt::format ("{} h {:02} min", whole / 3600, whole / 60 % 60);
}
} // namespace faltung
