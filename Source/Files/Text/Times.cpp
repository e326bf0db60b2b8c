#include "Files/Text/Times.h"

#include "Settings/Quantity.h"

#include <algorithm>
#include <chrono>
#include <vector>

namespace faltung
{
namespace
{
constexpr std::string_view digits = "0123456789";

/** Reads from the front of a text. Once something is wrong it stays so. */
struct TimeScanner
{
    bool takes (std::string_view any)
    {
        const auto isNext = ! rest.empty() && any.find (rest.front()) != std::string_view::npos;
        rest.remove_prefix (isNext ? 1 : 0);
        return isNext;
    }

    int number (std::size_t count, int most)
    {
        auto value = 0;

        for (; count > 0 && ! rest.empty() && digits.find (rest.front()) != std::string_view::npos;
             --count, rest.remove_prefix (1))
            value = 10 * value + (rest.front() - '0');

        isRight = isRight && count == 0 && value <= most;
        return value;
    }

    /** Of one or two digits. */
    int shortNumber (int most) { return number (rest.find_first_not_of (digits) == 1 ? 1 : 2, most); }

    std::chrono::year_month_day date()
    {
        using std::chrono::year;

        // With points, the day comes first in every country. With slashes it does not, so those are not read.
        if (rest.find ('.') <= 2)
        {
            const auto day = shortNumber (31), month = takes (".") ? shortNumber (12) : 0;
            isRight = isRight && takes (".");
            return year (number (4, 9999)) / month / day;
        }

        const auto first = number (4, 9999);

        if (takes ("-/"))
        {
            const auto month = year (first) / number (2, 12);
            return month / (takes ("-/") ? number (2, 31) : 1);
        }

        // Eight digits alone are also a number, so the year has to be a likely one.
        isRight = isRight && first >= 1700 && first < 2200;
        const auto month = year (first) / number (2, 12);
        return month / number (2, 31);
    }

    double timeOfDay()
    {
        double seconds = 3600 * shortNumber (24);
        seconds += takes (":") ? 60 * number (2, 59) : 0;
        seconds += takes (":") ? number (2, 60) : 0;

        for (auto scale = takes (".,") ? 0.1 : 0; scale > 0 && rest.find_first_of (digits) == 0; scale /= 10)
            seconds += scale * number (1, 9);

        takes (" ");

        if (const auto sign = rest.starts_with ('-') ? 1 : -1; takes ("+-"))
        {
            seconds += sign * 3600 * number (2, 23);
            seconds += takes (":") || ! rest.empty() ? sign * 60 * number (2, 59) : 0;
        }

        rest = rest == "Z" || rest == "UTC" ? "" : rest;
        return seconds;
    }

    std::string_view rest;
    bool isRight = true;
};

std::vector<std::string> wordsOf (std::string_view name)
{
    std::vector<std::string> words (1);

    for (const char c : lowerCase (name))
        if (c >= 'a' && c <= 'z')
            words.back() += c;
        else
            words.emplace_back();

    return words;
}
} // namespace

std::optional<double> parseDate (std::string_view text)
{
    TimeScanner scanner { text };
    const auto date = scanner.date();
    const auto seconds = scanner.takes ("T ") ? scanner.timeOfDay() : 0;

    if (! scanner.isRight || ! scanner.rest.empty() || ! date.ok())
        return std::nullopt;

    return 86400 * static_cast<double> (std::chrono::sys_days (date).time_since_epoch().count()) + seconds;
}

std::optional<double> secondsOfUnit (std::string_view unit)
{
    constexpr std::pair<std::string_view, double> units[] {
        { "ms", 1e-3 },   { "millisecond", 1e-3 }, { "s", 1 },         { "sec", 1 },      { "second", 1 },
        { "min", 60 },    { "minute", 60 },        { "h", 3600 },      { "hour", 3600 },  { "d", 86400 },
        { "day", 86400 }, { "w", 604800 },         { "week", 604800 }, { "y", 31556952 }, { "year", 31556952 }
    };

    for (const auto& [name, seconds] : units)
        if (unit == name || (name.size() > 2 && unit.ends_with ('s') && unit.substr (0, unit.size() - 1) == name))
            return seconds;

    return std::nullopt;
}

std::optional<double> unitInName (std::string_view name)
{
    const auto words = wordsOf (name);

    // A letter alone is a variable, such as y, and not a unit.
    for (auto word = words.rbegin(); word != words.rend() && name.size() > 1; ++word)
        if (const auto seconds = secondsOfUnit (*word))
            return seconds;

    return std::nullopt;
}

bool isNameOfTime (std::string_view name)
{
    const auto word = wordsOf (name).front();
    return word == "t" || word.starts_with ("time") || word.starts_with ("date") || word.starts_with ("zeit")
           || isNameOfDatePart (word) || (word.size() > 1 && word != "min" && secondsOfUnit (word));
}

bool isNameOfDatePart (std::string_view name)
{
    constexpr std::string_view parts[] { "year", "month", "day", "jahr", "monat", "tag" };
    return std::count (std::begin (parts), std::end (parts), lowerCase (name)) > 0;
}

bool isNameOfId (std::string_view name)
{
    return wordsOf (name).back() == "id";
}
} // namespace faltung
