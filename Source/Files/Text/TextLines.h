#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

/** The lines and cells of number text. */
namespace faltung
{
/** Walks over the lines of a text. One goes on past a line end that is within quotes, as RFC 4180 has it. A copy goes
   on from the same place.
*/
class TextLines
{
public:
    explicit TextLines (std::string_view text) : rest (text) {}

    /** These move to the next line, if there is one: any, or one that holds more than comments and separators. */
    bool nextOfAnyKind();
    bool next();

    /** The current line without its comment, and with it. */
    std::string_view line() const noexcept { return current; }
    std::string_view whole() const noexcept { return uncut; }

    /** Whether line() holds no more than separators. */
    bool isEmpty() const noexcept;

    /** The number of the line on which it begins, counted from 1. */
    std::size_t number() const noexcept { return lineNumber; }

    bool contains (char c) const noexcept { return rest.find (c) != std::string_view::npos; }

    /** Goes on from the line after the one that holds `place`, which is further on in the text. */
    void skipPast (const char* place);

private:
    std::string_view rest, current, uncut;
    std::size_t lineNumber = 0, linesPassed = 0;
};

/** How a text writes its numbers. */
struct Dialect
{
    enum class Decimal : std::uint8_t
    {
        point,
        comma,         ///< Found from the text, which makes 1.234 doubtful.
        declaredComma, ///< 1.234,5
        declaredPoint  ///< 1,234.5
    };

    char separator = ' '; ///< A space stands for any run of white space.
    Decimal decimal = Decimal::point;

    /** Trimmed and unquoted. Empty cells keep their places, but those at the end are only counted: the result is the
        number of all. Stops after `most` cells.
    */
    std::size_t split (std::string_view line, std::vector<std::string_view>& cells, std::size_t most = SIZE_MAX) const;

    /** The same cells as they stand between the separators, the empty ones at the end too. */
    void splitRaw (std::string_view line, std::vector<std::string_view>& fields, std::size_t most = SIZE_MAX) const;

    /** The cell as parseNumber() takes it. The result may lie in `buffer`. */
    std::string_view plainForm (std::string_view cell, std::string& buffer) const;

    std::optional<double> parse (std::string_view cell) const;
};

/** Whether a cell that is no number was likely meant as one: "0.5x", "O.5", "N/A". Such a line is never a title. */
bool resemblesNumber (std::string_view cell);

/** Whether a cell says that there is no value: it is empty, NA, N/A, #N/A, #NV, NaN or null. */
bool isGap (std::string_view cell);

/** Whether a row that begins with this cell holds a total or a mean of the others. */
bool isSummaryLabel (std::string_view cell);

/** Whether it could be a whole number with its thousands set off by `mark`. */
bool isGrouped (std::string_view, char mark);
} // namespace faltung
