#include "Base/Messages/Diagnostic.h"
#include "Settings/Settings.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>

// The members of Setting that read, write and reset its value.
namespace faltung
{
namespace
{
using Number = Setting::Number;
using Points = Setting::Points;
using namespace std::string_view_literals;

Quantity readNumber (const Number& number, std::string_view text)
{
    if (lowerCase (trimmed (text)) == "off" && ! (Settings {}.*number.member).isSet())
        return {};

    const auto value = parseQuantity (text, number.dimension);

    // The row's range is that of the percentage.
    if (number.dimension == Dimension::percentageOrTime && value.unit == Unit::seconds)
        return readNumber ({ number.member, Dimension::duration, 0.01, 100 }, text);

    if (value.value >= number.least && value.value <= number.most)
        return value;

    if (number.most < Number::unbounded)
        throw UsageError ("{} is outside the range {} to {}{}", excerpt (text), toText ({ number.least, value.unit }),
                          toText ({ number.most, value.unit }),
                          number.dimension == Dimension::percentageOrTime ? "; a time needs its unit, as in 1.5s" : "");

    if (value.value > number.most)
        throw UsageError ("{} is past the limit of 2^24 taps", excerpt (text));

    throw UsageError ("{} is too small: it has to be {}", excerpt (text),
                      number.least > 0 && number.least < 1e-6 ? "more than 0"
                                                              : "at least " + toText ({ number.least, value.unit }));
}

std::size_t readChoice (std::span<const std::string_view> names, std::string_view text)
{
    const auto found = std::find (names.begin(), names.end(), lowerCase (trimmed (text)));

    if (found == names.end())
        throw UsageError ("{} is not one of {}", excerpt (text), fmt::join (names, ", "));

    return static_cast<std::size_t> (found - names.begin());
}

std::vector<std::size_t> readChannels (std::string_view text)
{
    std::vector<std::size_t> channels;

    for (std::size_t at = 0; at <= text.size() && lowerCase (text) != "off";)
    {
        const auto end = std::min (text.find (',', at), text.size());
        const auto channel = parseNumber (trimmed (text.substr (at, end - at))).value_or (0);

        if (! (channel >= 1 && channel <= 4096) || channel != std::floor (channel))
            throw UsageError ("{} is not a list of channels such as 1,2 (the first is 1)", excerpt (text));

        channels.push_back (static_cast<std::size_t> (channel));
        at = end + 1;
    }

    return channels;
}

void readPoints (const Points& field, std::vector<Point>& points, std::string_view text)
{
    const auto isOff = lowerCase (trimmed (text)) == "off";

    if (isOff || ! field.isList)
        points.clear();

    for (std::size_t at = 0; ! isOff && at <= text.size();)
    {
        const auto end = field.isList ? std::min (text.find (';', at), text.size()) : text.size();
        const auto point = points.emplace_back (parsePoint (text.substr (at, end - at), field.separator));
        at = end + 1;

        if (std::min ({ point.x, point.y, point.z }) < field.least
            || std::max ({ point.x, point.y, point.z }) > field.most)
            throw UsageError ("{} has a length outside the range {}m to {}m", excerpt (text), field.least, field.most);
    }
}

std::string writePoints (const std::vector<Point>& points, char separator)
{
    std::string text;

    for (const auto& point : points)
        text += (text.empty() ? "" : ";") + toText (point, separator);

    return text.empty() ? "off" : text;
}

template <typename... Cases>
struct Overloaded : Cases...
{
    using Cases::operator()...;
};

template <typename... Cases>
Overloaded (Cases...) -> Overloaded<Cases...>;
} // namespace

void Setting::read (Settings& settings, std::string_view text) const
{
    constexpr std::array truths { "false"sv, "true"sv };

    if (text.empty() || text.find ('\0') != std::string_view::npos)
        throw UsageError ("{} is not a value", excerpt (text));

    std::visit (Overloaded { [&] (const Number& number) { settings.*number.member = readNumber (number, text); },
                             [&] (const Choice& c) { c.set (settings, readChoice (c.names, text)); },
                             [&] (const Name& n) { settings.*n.member = text; },
                             [&] (const Points& p) { readPoints (p, settings.*p.member, text); },
                             [&] (Switch member) { settings.*member = readChoice (truths, text) == 1; },
                             [&] (File member) { settings.*member = text; },
                             [&] (Files member) { (settings.*member).emplace_back (text); },
                             [&] (ChannelList member) { settings.*member = readChannels (text); } },
                field);
}

std::string Setting::write (const Settings& settings) const
{
    return std::visit (Overloaded { [&] (const Number& number) { return toText (settings.*number.member); },
                                    [&] (const Choice& c) { return std::string (c.names[c.get (settings)]); },
                                    [&] (const Name& n) { return settings.*n.member; },
                                    [&] (const Points& p) { return writePoints (settings.*p.member, p.separator); },
                                    [&] (Switch member) { return std::string (settings.*member ? "true" : "false"); },
                                    [&] (File member) { return settings.*member; },
                                    [&] (Files member)
                                    { return (settings.*member).empty() ? std::string() : (settings.*member).front(); },
                                    [&] (ChannelList member) {
                                        return (settings.*member).empty()
                                                   ? std::string ("off")
                                                   : fmt::format ("{}", fmt::join (settings.*member, ","));
                                    } },
                       field);
}

std::string Setting::placeholder() const
{
    constexpr std::array byDimension { "N",       "TIME",    "peak|TIME", "onset|TIME",   "RT60",
                                       "WIDTH",   "HZ",      "PERCENT",   "PERCENT|TIME", "DB",
                                       "DB|mute", "OCTAVES", "METERS",    "DEGREES" };

    return std::visit (
        Overloaded { [&] (const Number& number)
                     { return std::string (byDimension[static_cast<std::size_t> (number.dimension)]); },
                     [] (const Choice& c) { return fmt::format ("{}", fmt::join (c.names, "|")); },
                     [] (const Name&) { return std::string ("NAME|N"); },
                     [] (const Points& p) { return std::string (p.separator == 'x' ? "LxWxH" : "X,Y,Z"); },
                     [] (Switch) { return std::string(); }, [] (ChannelList) { return std::string ("LIST"); },
                     [] (File) { return std::string ("FILE"); }, [] (Files) { return std::string ("FILE"); } },
        field);
}

bool Setting::isDefault (const Settings& settings) const
{
    static const Settings defaults;

    // A time of zero is the same in seconds as in frames.
    if (const auto* number = std::get_if<Number> (&field))
        if (const auto value = settings.*number->member; value.unit == Unit::seconds && value.value == 0)
            return (defaults.*number->member).isSet() && (defaults.*number->member).value == 0;

    return write (settings) == write (defaults);
}

void Setting::reset (Settings& settings) const
{
    const Settings defaults;

    std::visit (Overloaded { [&] (const Number& number) { settings.*number.member = defaults.*number.member; },
                             [&] (const Choice& c) { c.set (settings, c.get (defaults)); },
                             [&] (const Name& n) { settings.*n.member = defaults.*n.member; },
                             [&] (const Points& p) { (settings.*p.member).clear(); },
                             [&] (auto member) { settings.*member = defaults.*member; } },
                field);
}
} // namespace faltung
