#include "Files/FilterSets/FilterSet.h"

#include "Settings/Quantity.h"

#include <algorithm>

namespace faltung
{
std::size_t FilterSet::memberFor (Member member)
{
    const auto [place, isNew] = memberPlaces.try_emplace (member.spellings, members.size());

    if (isNew)
        members.push_back (std::move (member));

    return place->second;
}

void FilterSet::add (const Entry& entry)
{
    if (entries.size() == mostEntries)
        refuse (entry.line, fmt::format ("the set is past the limit of {} entries", mostEntries));

    entries.push_back (entry);
}

void FilterSet::refuse (std::size_t line, std::string_view problem) const
{
    throw Error ("{}: line {}: {}", name, line, problem);
}

double FilterSet::number (std::size_t line, std::string_view word, std::string_view what, double least,
                          double most) const
{
    if (word.empty())
        refuse (line, fmt::format ("{} is missing", what));

    const auto value = parseNumber (word);

    if (! value)
        refuse (line, fmt::format ("{}, {}, is not a number{}", what, excerpt (word),
                                   word.find (',') != std::string_view::npos
                                       ? "; use a decimal point, and spaces between numbers"
                                       : ""));

    if (! (*value >= least && *value <= most))
        refuse (line, fmt::format ("{}, {}, is outside the range {} to {}", what, excerpt (word), least, most));

    return *value;
}

std::size_t FilterSet::wholeNumber (std::size_t line, std::string_view word, std::string_view what, double least,
                                    double most) const
{
    const auto value = number (line, word, what, least, most);

    if (value != std::floor (value))
        refuse (line, fmt::format ("{}, {}, is not a whole number", what, excerpt (word)));

    return static_cast<std::size_t> (value);
}

std::vector<std::pair<std::size_t, std::string_view>> filledLines (std::string_view text)
{
    std::vector<std::pair<std::size_t, std::string_view>> lines;

    for (std::size_t at = 0, number = 1; at < text.size(); ++number)
    {
        const auto end = std::min (text.find ('\n', at), text.size());

        if (const auto line = trimmed (text.substr (at, end - at)); ! line.empty())
            lines.emplace_back (number, line);

        at = end + 1;
    }

    return lines;
}

std::string_view takeWord (std::string_view& rest)
{
    rest = trimmed (rest);
    const auto word = rest.substr (0, rest.find_first_of (" \t"));
    rest = trimmed (rest.substr (word.size()));
    return word;
}
} // namespace faltung
