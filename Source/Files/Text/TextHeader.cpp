#include "Files/Text/TextHeader.h"

#include "Files/Text/TextLines.h"
#include "Settings/Quantity.h"

#include <algorithm>

namespace faltung
{
namespace
{
/** The number at the start of the line that has this label, as in "2.0833E-5 // Sample interval (seconds)". */
std::optional<double> labeledNumber (std::string_view text, std::string_view label)
{
    const auto at = text.find (label);

    if (at == npos)
        return std::nullopt;

    const auto line = text.substr (text.rfind ('\n', at) + 1);
    return Dialect { ' ', Dialect::Decimal::comma }.parse (trimmed (line.substr (0, line.find ("//"))));
}
} // namespace

TextHeader TextHeader::read (std::string_view text)
{
    TextHeader header;
    header.rows = labeledNumber (text, "// response length");
    header.startSeconds = labeledNumber (text, "// start time");
    header.measuredPeak = labeledNumber (text, "// peak value");

    if (const auto interval = labeledNumber (text, "// sample interval").value_or (0); interval > 1e-9 && interval <= 1)
    {
        // The interval is rounded, so a rate close to a round one is that one.
        const auto rate = 1 / interval, round = 25 * std::round (rate / 25);
        header.rate = std::abs (rate - round) < 2e-4 * rate ? round : std::round (rate);
    }

    if (constexpr std::string_view sox = "; sample rate "; text.starts_with (sox))
    {
        const auto rate = parseNumber (trimmed (text.substr (sox.size(), text.find ('\n') - sox.size()))).value_or (0);
        header.rate = rate >= 1 && rate <= 1e9 ? rate : 0;
        header.startsWithTime = text.find ("; channels ") != npos;
    }

    return header;
}

std::optional<std::size_t> TextHeader::findEnd (std::string_view text)
{
    if (const auto mark = text.find ("* data start"); mark != npos && text.find ("//") < mark)
        return mark;

    std::optional<std::size_t> end;

    for (const auto* label : { "// peak value", "// peak index", "// response length", "// sample interval",
                               "// start time", "// data offset" })
        if (const auto at = text.find (label); at != npos)
            end = std::max (end.value_or (0), at);

    return end;
}
} // namespace faltung
