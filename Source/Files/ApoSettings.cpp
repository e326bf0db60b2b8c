#include "Files/ApoSettings.h"

#include "Files/FilterSets/FilterSet.h"
#include "Settings/Quantity.h"

#include <numbers>

namespace faltung
{
namespace
{
using Kind = EqBand::Kind;
constexpr std::size_t mostFilters = 1000;

struct FilterType
{
    std::string_view name;
    Kind kind;
    double usualQ = 0; ///< 0 if there is none.
};

constexpr double butterworth = std::numbers::sqrt2 / 2;

constexpr FilterType filterTypes[] {
    { "pk", Kind::peak },
    { "peq", Kind::peak },
    { "ls", Kind::lowShelf },
    { "lsc", Kind::lowShelf },
    { "hs", Kind::highShelf },
    { "hsc", Kind::highShelf },
    { "lp", Kind::lowPass, butterworth },
    { "lpq", Kind::lowPass, butterworth },
    { "hp", Kind::highPass, butterworth },
    { "hpq", Kind::highPass, butterworth },
    { "bp", Kind::bandPass, butterworth },
    { "no", Kind::notch, 30 },
    { "ap", Kind::allPass },
};

constexpr std::string_view unreadCommands[] { "convolution", "include",   "delay",
                                              "copy",        "vstplugin", "loudnesscorrection",
                                              "eval",        "if",        "elseif",
                                              "else",        "endif" };

std::string_view adviceFor (std::string_view unreadCommand)
{
    if (unreadCommand == "include")
        return "copy that file's lines in its place";

    return unreadCommand == "convolution" ? "remove the line, and give its file as `ir`" : "remove the line";
}

/** A line's command in lower case, without a filter's number, and what follows its colon up to any comment. */
std::pair<std::string, std::string> splitCommand (std::string_view line)
{
    constexpr std::string_view hardSpace = "\xc2\xa0";
    auto text = lowerCase (line.substr (0, line.find ('#')));

    for (auto at = text.find (hardSpace); at != npos; at = text.find (hardSpace, at))
        text.replace (at, hardSpace.size(), "  ");

    text = std::string (trimmed (text));
    const auto colon = text.find (':');

    if (colon == npos)
        return { "", text };

    const auto command = text.substr (0, colon);
    return { command.substr (0, command.find_last_not_of ("0123456789 \t") + 1), text.substr (colon + 1) };
}

class ApoParser
{
public:
    ApoParser (const std::string& name, Warnings& noted) : warnings (noted) { equalizer.name = name; }

    void read (std::size_t number, std::string_view text)
    {
        const auto [command, parameters] = splitCommand (text);
        line = number;
        rest = trimmed (parameters);
        const auto isScope = (command == "device" || command == "stage") && ! equalizer.filters.empty();

        const auto misplacesCommand = command.ends_with ("preamp") || command.ends_with ("graphiceq")
                                      || (command.empty() && rest.starts_with ("preamp"));

        if (command == "preamp")
            readPreamp();
        else if (command == "filter")
            readFilter();
        else if (command == "graphiceq")
            readCurve();
        else if (command == "channel")
            readChannels();
        else if (isScope || std::count (std::begin (unreadCommands), std::end (unreadCommands), command) > 0)
            refuse (fmt::format ("{} would change the sound, and is not read; {}",
                                 excerpt (text.substr (0, text.find (':'))), adviceFor (command)));
        else if (command != "notes" && (rest.find (" fc ") != npos || misplacesCommand))
            refuse (excerpt (text) + " is no command; a line begins like Preamp: or Filter 1: ON PK");
    }

    Equalizer equalizer;

private:
    [[noreturn]] void refuse (std::string_view problem) const
    {
        throw Error ("{}: line {}: {}", equalizer.name, line, problem);
    }

    void add (decltype (Equalizer::Filter::shape) shape)
    {
        if (equalizer.filters.size() == mostFilters)
            refuse (fmt::format ("it is past the limit of {} filters", mostFilters));

        equalizer.filters.push_back ({ std::move (shape), channels });
    }

    bool takes (std::string_view word)
    {
        auto after = rest;
        const auto isNext = takeWord (after) == word;
        rest = isNext ? after : rest;
        return isNext;
    }

    /** The unit may follow with a space or without, or be left out. */
    double takeNumber (std::string_view what, std::string_view unit, double least, double most)
    {
        const auto word = takeWord (rest);
        std::string digits (word.substr (0, word.size() - (word.ends_with (unit) ? unit.size() : 0)));
        std::replace (digits.begin(), digits.end(), ',', '.');
        const auto value = parseNumber (digits);
        takes (unit);

        if (! value || ! (*value >= least && *value <= most))
            refuse (fmt::format ("{}, {}, is not a number from {} to {}", what, excerpt (word), least, most));

        return *value;
    }

    /** REW sets off thousands, as in 1.250 or 1,250, and Equalizer APO reads that. */
    double takeFrequency()
    {
        const auto digits = rest.substr (0, rest.find_first_not_of ("0123456789.,"));
        const auto hertz = takeNumber ("the frequency", "hz", 0.1, 1e6);

        if (hertz > 24 || digits.size() < 5 || digits.find_first_of (".,") != digits.size() - 4)
            return hertz;

        if (hertz >= 10)
            warnings.add ("{}: line {}: {} is read as {} Hz, as Equalizer APO reads it", equalizer.name, line,
                          excerpt (digits), std::round (1000 * hertz));

        return std::round (1000 * hertz);
    }

    void requireEnd() const
    {
        if (! rest.empty())
            refuse (excerpt (rest) + " is not understood; fix it");
    }

    void readPreamp()
    {
        add (takeNumber ("the gain", "db", -200, 60));
        requireEnd();
    }

    void readFilter()
    {
        if (takes ("off"))
            return;

        if (! takes ("on") && ! rest.starts_with ("none"))
            refuse ("ON or OFF has to follow the colon");

        const auto name = takeWord (rest);
        const auto* type = std::find_if (std::begin (filterTypes), std::end (filterTypes),
                                         [&] (const FilterType& each) { return each.name == name; });

        if (name == "none")
            return;

        if (type == std::end (filterTypes))
            refuse (
                fmt::format ("the filter type {} is not read; use PK, LS, HS, LSC, HSC, LP, HP, LPQ, HPQ, BP, NO or AP",
                             excerpt (name)));

        add (takeBand (*type));
    }

    EqBand takeBand (const FilterType& type)
    {
        const auto isShelf = type.kind == Kind::lowShelf || type.kind == Kind::highShelf;
        const auto hasSlope = isShelf && rest.find_first_of ("0123456789") == 0;
        const auto slope = hasSlope ? takeNumber ("the slope", "db", 0.1, 12) / 12 : 0;
        EqBand band { type.kind };
        auto hasGain = ! isShelf && type.kind != Kind::peak;

        while (! rest.empty())
        {
            if (takes ("fc"))
                band.hertz = takeFrequency();
            else if (takes ("gain"))
                std::tie (band.gainDb, hasGain) = std::pair (takeNumber ("the gain", "db", -120, 60), true);
            else if (takes ("q"))
                band.q = takeNumber ("Q", "", 0.01, 1000);
            else if (! isShelf && takes ("bw") && takes ("oct"))
                band.octaves = takeNumber ("the bandwidth", "", 0.001, 12);
            else
                requireEnd();
        }

        band.q = band.q > 0 ? band.q : type.usualQ;

        if (isShelf)
            settleShelf (band, slope, ! type.name.ends_with ('c'));

        if (band.hertz == 0 || ! hasGain || band.q + band.octaves == 0)
            refuse (fmt::format ("the filter has no {}", band.hertz == 0 ? "Fc" : (hasGain ? "Q" : "Gain")));

        return band;
    }

    /** A shelf has a Q, or the cookbook's slope, which is 1 for 12 dB an octave. With either, LS and HS state the
       corner and not the middle. With neither the slope is 0.9.
    */
    static void settleShelf (EqBand& band, double slope, bool statesCorner)
    {
        const auto sum = 2 * std::cosh (band.gainDb / 40 * std::numbers::ln10);
        statesCorner = statesCorner && (slope > 0 || band.q > 0);

        if (slope == 0)
            slope = band.q > 0 ? 1 / ((1 / (band.q * band.q) - 2) / sum + 1) : 0.9;

        band.q = 1 / std::sqrt (sum * (1 / slope - 1) + 2);

        if (statesCorner)
            band.hertz *= std::pow (10.0, (band.kind == Kind::lowShelf ? 1 : -1)
                                              * std::min (3.0, std::abs (band.gainDb) / 80 / slope));
    }

    void readCurve()
    {
        Curve curve;

        for (auto points = rest; ! points.empty();)
        {
            const auto end = std::min (points.find (';'), points.size());
            rest = points.substr (0, end);
            points = trimmed (points.substr (std::min (end + 1, points.size())));
            const auto hertz = takeNumber ("the frequency", "hz", curve.hertz.empty() ? 0 : curve.hertz.back(), 1e6);
            curve.hertz.push_back (std::max (hertz, 1e-3));
            curve.decibels.push_back (takeNumber ("the gain", "db", -400, 400));
            requireEnd();
        }

        if (! curve.hertz.empty())
            add (std::move (curve));
    }

    void readChannels()
    {
        for (channels = 0; ! rest.empty() || channels == 0;)
        {
            const auto word = takeWord (rest);
            const auto number = word == "l" ? 1 : (word == "r" ? 2 : parseNumber (word).value_or (0));

            if (word != "all" && ! (number >= 1 && number <= 64 && number == std::floor (number)))
                refuse (fmt::format ("the channel {} is not read; use L, R, all, or its number", excerpt (word)));

            channels |= word == "all" ? Equalizer::allChannels : std::uint64_t { 1 } << static_cast<int> (number - 1);
        }
    }

    Warnings& warnings;
    std::size_t line = 0;
    std::string_view rest; ///< What is left of the line.
    std::uint64_t channels = Equalizer::allChannels;
};
} // namespace

bool looksLikeApoSettings (std::string_view text)
{
    const auto lines = filledLines (text.substr (0, 1 << 16));

    return std::any_of (lines.begin(), lines.end(),
                        [] (const auto& line)
                        {
                            const auto command = splitCommand (line.second).first;
                            return command == "preamp" || command == "filter" || command == "graphiceq"
                                   || command == "convolution" || command == "include";
                        });
}

Equalizer parseApoSettings (std::string_view text, const std::string& name, Warnings& warnings)
{
    ApoParser parser (name, warnings);

    for (const auto& [number, line] : filledLines (text))
        parser.read (number, line);

    if (parser.equalizer.filters.empty())
        warnings.add ("{}: none of its filters is on, so it changes nothing", name);

    return std::move (parser.equalizer);
}
} // namespace faltung
