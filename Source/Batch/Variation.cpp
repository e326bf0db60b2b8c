#include "Batch/Variation.h"

#include "Base/Messages/Diagnostic.h"
#include "Base/Random.h"
#include "Files/System/Paths.h"

#include <algorithm>

namespace faltung
{
namespace
{
/** One end of a range. A quantity is its point's x. */
struct End
{
    End (const Setting& setting, std::string_view text)
    {
        Settings settings;
        setting.read (settings, text);

        if (const auto* number = std::get_if<Setting::Number> (&setting.field))
        {
            unit = (settings.*number->member).unit;
            point.x = (settings.*number->member).value;
        }
        else if (const auto& points = settings.*std::get<Setting::Points> (setting.field).member; points.size() == 1)
        {
            unit = Unit::meters;
            point = points.front();
        }

        if (unit == Unit::unset || unit == Unit::mute || unit == Unit::peak || unit == Unit::onset)
            throw UsageError ("{} is no end of a range", excerpt (text));
    }

    Point point;
    Unit unit = Unit::unset;
};

/** Four digits are fine enough, and read well in a log. */
double drawBetween (double a, double b, bool isWhole, KeyedRandom& random)
{
    const auto [low, high] = std::minmax (a, b);

    if (isWhole)
        return std::floor (low + (high - low + 1) * random.uniform());

    return std::clamp (parseNumber (fmt::format ("{:.4g}", low + (high - low) * random.uniform())).value_or (low), low,
                       high);
}

std::string drawFrom (const SettingRange& range, KeyedRandom random)
{
    const End low (*range.setting, range.low), high (*range.setting, range.high);
    Point drawn;

    for (const auto axis : axesOfPoint)
        drawn.*axis = drawBetween (low.point.*axis, high.point.*axis, low.unit == Unit::count, random);

    const auto* points = std::get_if<Setting::Points> (&range.setting->field);
    return points != nullptr ? toText (drawn, points->separator) : toText (Quantity { drawn.x, low.unit });
}
} // namespace

SettingRange::SettingRange (std::string_view text) : setting (findSetting (text.substr (0, text.find ('='))))
{
    const auto equals = text.find ('='), dots = text.find ("..", equals);

    if (dots == std::string_view::npos)
        throw UsageError ("`vary`: {} is not NAME=A..B, such as room=0.2s..0.9s, or a list such as room=1s,2s",
                          excerpt (text));

    if (setting == nullptr
        || ! (std::holds_alternative<Setting::Number> (setting->field)
              || std::holds_alternative<Setting::Points> (setting->field)))
        throw UsageError ("`vary`: {} is no setting that takes a number, a size or a place",
                          excerpt (text.substr (0, equals)));

    low = text.substr (equals + 1, dots - equals - 1);
    high = text.substr (dots + 2);

    try
    {
        if (End (*setting, low).unit != End (*setting, high).unit)
            throw UsageError ("{} and {} have different units; give both the same", excerpt (low), excerpt (high));
    }
    catch (const UsageError& problem)
    {
        throw UsageError ("`vary` {}: {}", setting->name, problem.what());
    }
}

Varied drawValues (const std::vector<SettingRange>& ranges, const Settings& settings, std::string_view name,
                   std::size_t copy, int attempt)
{
    const auto randomFor = [&] (std::string_view setting)
    {
        return KeyedRandom ({ static_cast<std::uint64_t> (settings.seed.value), stableHash (name), copy,
                              static_cast<std::uint64_t> (attempt), stableHash (setting) });
    };

    Varied varied;

    for (const auto& range : ranges)
        varied.emplace_back (range.setting->name, drawFrom (range, randomFor (range.setting->name)));

    if (const auto& seed = *findSetting ("seed");
        seed.disabledReason (settings).empty()
        && std::none_of (ranges.begin(), ranges.end(),
                         [&] (const SettingRange& range) { return range.setting == &seed; }))
        varied.emplace_back (seed.name, fmt::format ("{:.0f}", std::floor (randomFor (seed.name).uniform() * 0x1p32)));

    return varied;
}
} // namespace faltung
