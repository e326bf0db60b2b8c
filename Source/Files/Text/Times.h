#pragma once

#include <optional>
#include <string_view>

/** Dates and durations, as the time column of a table has them. All results are in seconds. */
namespace faltung
{
/** Since 1970, of ISO 8601 from a month on (2024-03, 20240309, 2024-03-09T14:30:05.25+01:00) or of 9.3.2024. A space
    may stand for the T. A time without a zone is taken for UTC.
*/
std::optional<double> parseDate (std::string_view);

/** The length of a unit such as "ms", "min", "d" or "days". */
std::optional<double> secondsOfUnit (std::string_view);

/** The unit that a column's name tells, such as "day" or "time (s)". */
std::optional<double> unitInName (std::string_view);

/** Whether a column of that name is likely to hold times. */
bool isNameOfTime (std::string_view);

/** Whether it names the year, the month or the day, in English or German. */
bool isNameOfDatePart (std::string_view);

/** Whether it names numbers that only label the rows, as "id" and "station_id" do. */
bool isNameOfId (std::string_view);
} // namespace faltung
