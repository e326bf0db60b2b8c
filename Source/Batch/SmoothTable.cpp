#include "Batch/SmoothTable.h"

#include "Files/Text/Times.h"
#include "Render/Edges.h"
#include "Render/UnevenRows.h"

#include <limits>
#include <numeric>

namespace faltung
{
namespace
{
using Values = std::vector<double>;

bool isInOrder (const Values& times, bool mayRepeat)
{
    return (std::is_sorted (times.begin(), times.end()) || std::is_sorted (times.rbegin(), times.rend()))
           && times.front() != times.back()
           && (mayRepeat || std::adjacent_find (times.begin(), times.end()) == times.end());
}

/** The time is a column in order that holds dates or is named so, or else the first one if that never repeats. */
void guessTime (const Table& table, const std::vector<std::size_t>& chosen, SmoothedTable& result)
{
    const auto isChosen = [&] (std::size_t column) { return std::count (chosen.begin(), chosen.end(), column) > 0; };

    const auto consider = [&] (std::size_t column, bool mayRepeat)
    {
        if (result.timeColumn || isChosen (column) || table.columns() == 1)
            return;

        if (auto times = table.times (column, false); times && isInOrder (*times, mayRepeat))
            std::tie (result.timeColumn, result.times) = std::pair (column, std::move (*times));
    };

    for (std::size_t column = 0; column < table.columns(); ++column)
        if (table.holdsDates (column) || isNameOfTime (table.nameOf (column)))
            consider (column, true);

    if (const std::size_t first = table.hasIndex() ? 1 : 0; first + 1 < table.columns())
        consider (first, false);
}

/** All that hold numbers, except the time, an index, IDs, dates and their parts. */
std::vector<std::size_t> usualColumns (const Table& table, std::optional<std::size_t> time, Warnings& warnings)
{
    std::vector<std::size_t> columns;

    for (std::size_t column = table.hasIndex() ? 1 : 0; column < table.columns(); ++column)
    {
        const auto name = table.nameOf (column);

        if (column == time || (time && isNameOfDatePart (name)) || isNameOfId (name) || table.holdsDates (column))
            continue;

        if (table.holdsNumbers (column))
            columns.push_back (column);
        else if (table.holdsAmounts (column))
            warnings.add (
                "{}: {} is left as it is, since its numbers have a sign such as % or $; remove those to smooth it",
                table.name, excerpt (name));
    }

    return columns;
}

/** Whether at least half of the rows have the time of the row before. */
bool mostlyRepeat (const Values& times)
{
    const auto repeats = std::inner_product (times.begin() + 1, times.end(), times.begin(), std::size_t { 0 },
                                             std::plus(), std::equal_to());
    return 2 * repeats >= times.size();
}

/** Months, and times that were rounded, are even enough. */
void warnIfUneven (const Table& table, std::size_t column, const Values& times, Warnings& warnings)
{
    Values steps;

    for (std::size_t row = 1; row < times.size(); ++row)
        steps.push_back (std::abs (times[row] - times[row - 1]));

    const auto mean = std::abs (times.back() - times.front()) / static_cast<double> (steps.size());

    // Where most times repeat, as the years of monthly rows do, they say nothing of the spacing.
    if (mostlyRepeat (times))
        return;

    if (const auto [least, most] = std::minmax_element (steps.begin(), steps.end());
        *most > 1.5 * mean || *least < mean / 1.5)
        warnings
            .add ("{}: the times in {} are uneven, but each row is weighed as one step", table.name,
                  excerpt (table.nameOf (column)))
            .fixes = { { "time", std::to_string (column + 1), "weighs them by their distance" } };
}

/** A width, in the unit of the time column. */
struct Width
{
    Width (const Table& table, std::optional<std::size_t> time, std::string_view flag, std::string_view typed)
    {
        const auto text = lowerCase (trimmed (typed));
        const auto suffix = text.find_last_of ("0123456789.") + 1;
        const auto number = parseNumber (text.substr (0, suffix)).value_or (-1);
        const auto unit = secondsOfUnit (trimmed (text.substr (suffix)));
        const auto areDates = time && table.holdsDates (*time);
        const auto ownUnit = areDates ? 1 : (time ? unitInName (table.nameOf (*time)) : std::nullopt);

        if (! (number >= (flag == "radius" ? 0 : 1e-100) && number < 1e100) || (suffix < text.size() && ! unit))
            throw UsageError ("`{}`: {} is not a positive number, or a duration such as 90s, 15min, 6h, 7d or 2w", flag,
                              excerpt (typed));

        if (unit && ! time)
            throw UsageError ("`{}` {} is a duration, which needs `time` COLUMN; a bare number counts rows", flag,
                              typed);

        if (unit ? ! ownUnit : areDates)
            throw Error (
                "{}: {} holds {}", table.name, excerpt (table.nameOf (time.value_or (0))),
                fmt::format (
                    fmt::runtime (unit ? "numbers, and its name tells no unit; give `{}` as a bare number in their unit"
                                       : "dates; give `{}` as a duration, such as 7d"),
                    flag));

        givenUnit = unit.value_or (1) / (unit ? ownUnit.value_or (1) : 1);
        value = number * givenUnit;
    }

    double value, givenUnit;
};

/** Empty lines between the rows are gaps too, if gaps are allowed. Returns the place of each row among all. */
std::vector<std::size_t> placesOfRows (const Table& table, bool allowsGaps, Warnings& warnings)
{
    std::vector<std::size_t> places (table.rows(), 1);
    places.front() = 0;
    const auto runs = table.emptyRows();

    for (const auto& run : runs)
        places[run.row] += allowsGaps ? run.count : 0;

    if (! runs.empty() && ! allowsGaps)
        warnings.add ("{}: line {}: an empty row was passed over; `gaps` renormalize keeps its place", table.name,
                      runs.front().line);

    std::partial_sum (places.begin(), places.end(), places.begin());
    return places;
}

void smoothByRows (const Table& table, const TableRequest& request, SmoothedTable& result, Warnings& warnings)
{
    auto settings = request.settings;
    settings.gaussian = { Width (table, {}, "gaussian", request.width).value, Unit::number };

    if (! request.radius.empty())
        settings.radius = { std::floor (Width (table, {}, "radius", request.radius).value), Unit::count };

    constexpr auto gap = std::numeric_limits<double>::quiet_NaN();
    const auto places = placesOfRows (table, request.allowsGaps, warnings);

    for (const auto& [column, values] : result.before)
    {
        Values all (places.back() + 1, gap);

        for (std::size_t row = 0; row < values.size(); ++row)
            all[places[row]] = values[row];

        const auto smoothed = smooth (all, settings);
        const auto dropped = (all.size() - smoothed.size()) / 2;
        const auto rowAt = [&] (std::size_t place)
        { return static_cast<std::size_t> (std::lower_bound (places.begin(), places.end(), place) - places.begin()); };
        std::tie (result.firstRow, result.lastRow) = std::pair (rowAt (dropped), rowAt (all.size() - dropped));
        auto& after = result.after[column] = Values (values.size(), gap);

        for (auto row = result.firstRow; row < result.lastRow; ++row)
            after[row] = smoothed[places[row] - dropped];
    }
}

void smoothByTime (const Table& table, const TableRequest& request, SmoothedTable& result, Warnings& warnings)
{
    const Width sigma (table, result.timeColumn, "gaussian", request.width);
    const auto radius =
        request.radius.empty() ? 4 * sigma.value : Width (table, result.timeColumn, "radius", request.radius).value;
    const auto order = static_cast<int> (request.settings.order.value);

    const auto inOrder = [&] (const Values& values)
    {
        Values sorted;

        for (const auto row : result.rowsInOrder)
            sorted.push_back (values[row]);

        return sorted;
    };

    const auto times = inOrder (result.times);

    if (mostlyRepeat (times))
        warnings.add ("{}: most rows share their time with another, and get the same result; if it holds several "
                      "series, split it",
                      table.name);

    for (const auto& [column, values] : result.before)
    {
        const auto smoothed = smoothUneven (times, inOrder (values), sigma.value, radius, order);
        auto& after = result.after[column] = values;

        for (std::size_t i = 0; i < smoothed.size(); ++i)
        {
            auto& value = after[result.rowsInOrder[i]];
            const auto mean = smoothed[i] * std::pow (sigma.givenUnit, order);
            value = request.settings.residual ? value - mean : mean;
        }
    }
}
} // namespace

SmoothedTable smoothTable (const Table& table, const TableRequest& request, Warnings& warnings)
{
    SmoothedTable result { .lastRow = table.rows(), .rowsInOrder = std::vector<std::size_t> (table.rows()) };
    std::iota (result.rowsInOrder.begin(), result.rowsInOrder.end(), 0);
    std::vector<std::size_t> chosen;

    if (table.rows() < 2)
        throw Error ("{}: it has only one row, and it is columns that are smoothed; faltung convolve smooths a row",
                     table.name);

    for (const auto& name : request.columns)
        chosen.push_back (table.find (name, "column"));

    if (request.time.empty())
        guessTime (table, chosen, result);
    else
        result.times =
            table.times (result.timeColumn.emplace (table.find (request.time, "time")), true).value_or (Values());

    if (chosen.empty())
        chosen = usualColumns (table, result.timeColumn, warnings);

    if (chosen.empty())
        throw Error ("{}: it has no column of numbers besides its time; name one with `column`", table.name);

    for (const auto column : chosen)
        result.before[column] = table.numbers (column, request.allowsGaps);

    if (! result.times.empty())
        std::stable_sort (result.rowsInOrder.begin(), result.rowsInOrder.end(),
                          [&] (std::size_t a, std::size_t b) { return result.times[a] < result.times[b]; });

    if (request.time.empty() && result.timeColumn)
        warnIfUneven (table, *result.timeColumn, result.times, warnings);

    if (request.time.empty())
        smoothByRows (table, request, result, warnings);
    else
        smoothByTime (table, request, result, warnings);

    for (const auto& [column, values] : result.after)
        for (std::size_t row = result.firstRow; row < result.lastRow; ++row)
            if (std::isinf (values[row]) || (std::isnan (values[row]) && ! std::isnan (result.before[column][row])))
                throw Error ("{}: the result is too large for double precision; scale {} down", table.name,
                             excerpt (table.nameOf (column)));

    return result;
}
} // namespace faltung
