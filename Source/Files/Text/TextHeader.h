#pragma once

#include <optional>
#include <string_view>

namespace faltung
{
/** What measuring programs say before their numbers. */
struct TextHeader
{
    double rate = 0; ///< 0 if it states none.
    std::optional<double> rows;
    std::optional<double> startSeconds; ///< The time of the first value.
    std::optional<double> measuredPeak; ///< The peak before the values were normalized.
    bool startsWithTime = false;        ///< The first column is no channel.

    /** Both take the text before the numbers, in lower case. */
    static TextHeader read (std::string_view);

    /** REW's header has lines that start with numbers. This is a place in the last of them. */
    static std::optional<std::size_t> findEnd (std::string_view);
};
} // namespace faltung
