#include "Cli/Plots/TablePlot.h"

#include "Cli/Plots/Svg.h"

#include <numeric>

namespace faltung
{
namespace
{
using namespace svg;
using Values = std::vector<double>;

/** So few rows are drawn as dots, which shows where they lie. */
constexpr std::size_t mostDots = 400;

/** The place of each row on the axis, and the name of that. */
std::pair<Values, std::string> axisOf (const Table& table, const SmoothedTable& smoothed)
{
    auto places = smoothed.times;

    if (! smoothed.timeColumn)
    {
        places.resize (table.rows());
        std::iota (places.begin(), places.end(), 1);
        return { places, "Row" };
    }

    if (! table.holdsDates (*smoothed.timeColumn))
        return { places, table.nameOf (*smoothed.timeColumn) };

    constexpr double minute = 60, hour = 3600, day = 86400, year = 31556952;
    const auto first = places[smoothed.rowsInOrder.front()], span = places[smoothed.rowsInOrder.back()] - first;
    const auto [unit, name] = span > 3 * day
                                  ? std::pair (day, "Days")
                                  : (span > 3 * hour ? std::pair (hour, "Hours") : std::pair (minute, "Minutes"));

    for (auto& place : places)
        place = span > 5 * year ? 1970 + place / year : (place - first) / unit;

    return { places, span > 5 * year ? "Year"
                                     : fmt::format ("{} after {}", name,
                                                    table.cell (smoothed.rowsInOrder.front(), *smoothed.timeColumn)) };
}
} // namespace

std::string plotTable (const Table& table, const TableRequest& request, const SmoothedTable& smoothed)
{
    const auto inOrder = [&] (const Values& values)
    {
        Values sorted;

        for (const auto row : smoothed.rowsInOrder)
            sorted.push_back (values[row]);

        return sorted;
    };

    const auto [places, axisName] = axisOf (table, smoothed);
    const auto across = inOrder (places);
    const auto axis = across.back() > across.front() ? Scale { across.front(), across.back() } : scaleAround (across);
    const auto& settings = request.settings;
    const std::string result =
        settings.residual ? "Residual"
                          : std::array { "Smoothed", "First derivative",
                                         "Second derivative" }[static_cast<std::size_t> (settings.order.value)];
    const auto isApart = settings.residual || settings.order.value > 0;

    Page page (table.name, fmt::format ("{}, with a Gaussian of sigma {}{}", counted (table.rows(), "row"),
                                        request.width, request.time.empty() ? " rows" : ""));
    page.addLegend ({ { "As given", std::string (gray) }, { result, colors[0] } });
    std::size_t drawn = 0;

    for (const auto& [column, values] : smoothed.before)
    {
        if (drawn++ == mostPlottedColumns)
            break;

        const auto name = escaped (table.nameOf (column));
        const auto before = inOrder (values), after = inOrder (smoothed.after.at (column));
        auto shown = before;
        shown.insert (shown.end(), after.begin(), isApart ? after.begin() : after.end());
        const Panel panel (page, name, axis, escaped (axisName), scaleAround (shown), "");

        if (table.rows() <= mostDots)
            panel.drawDots (across, before, gray);
        else
            panel.drawPoints (across, before, gray);

        (isApart
             ? Panel (page, fmt::format ("{} of {}", result, name), axis, escaped (axisName), scaleAround (after), "")
             : panel)
            .drawPoints (across, after, colors[0]);
    }

    return page.finish();
}
} // namespace faltung
