#include "Files/EqualizerFile.h"

#include "Files/ApoSettings.h"
#include "Files/Audio/Formats.h"
#include "Files/System/InputFile.h"
#include "Files/Text/NumberText.h"
#include "Files/Text/TextEncoding.h"

namespace faltung
{
namespace
{
constexpr double highestFilterDb = 40, widestCurveDb = 400;

/** The second column, unless there are others that may be meant. A third may hold the phase. */
std::vector<double> levelsOf (NumberTable& table, const std::string& name)
{
    auto& columns = table.columns;
    const auto& third = columns.back().name;

    if (columns.size() == 2 || (columns.size() == 3 && (third.empty() || lowerCase (third).starts_with ("ph"))))
        return std::move (columns[1].values);

    std::string choices;

    for (std::size_t i = 1; i < columns.size() && choices.size() < 200; ++i)
        choices += ", " + (columns[i].name.empty() ? std::to_string (columns[i].place) : excerpt (columns[i].name));

    throw Error ("{}: it has several curves; give `column` with one of {}", name, choices.substr (2));
}

Curve parseCurve (const std::string& bytes, const Settings& settings, const std::string& name, Warnings& warnings)
{
    auto options = TextOptions::from (settings, TextOptions::Use::numbers);
    options.column = "each";
    auto table = parseNumberText (bytes, options, name);
    warnings.append (table.warnings);

    if (table.columns.size() < 2)
        throw Error ("{}: it holds neither equalizer settings nor columns of hertz and decibels; if it holds taps, "
                     "give it as `ir`",
                     name);

    if (std::any_of (table.columns.begin(), table.columns.end(),
                     [] (const NumberColumn& column) { return lowerCase (column.name) == "q"; }))
        throw Error ("{}: it is a table of filters, and not a curve; export it as text with lines like Filter 1: ON PK "
                     "Fc 125 Hz Gain -2.7 dB Q 0.55",
                     name);

    options.column = settings.column;
    Curve curve { std::move (table.columns[0].values),
                  options.column.empty() || table.columns.size() == 2
                      ? levelsOf (table, name)
                      : onlyColumn (parseNumberText (bytes, options, name), name).values };
    auto& [hertz, decibels] = curve;

    if (hertz.front() > hertz.back())
    {
        std::reverse (hertz.begin(), hertz.end());
        std::reverse (decibels.begin(), decibels.end());
    }

    if (! std::is_sorted (hertz.begin(), hertz.end()) || hertz.front() < 0 || hertz.back() <= 30)
        throw Error ("{}: its first column has to be frequencies in hertz, in order; fix it, or if it holds taps, give "
                     "it as `ir`",
                     name);

    if (largestTap (decibels) > widestCurveDb)
        throw Error ("{}: it has a level of {:g}, which is not in decibels; check the file and `column`", name,
                     largestTap (decibels));

    // A logarithmic axis has no place for 0 Hz.
    for (auto& frequency : hertz)
        frequency = std::max (frequency, 1e-3);

    return curve;
}
} // namespace

Equalizer parseEqualizer (const std::string& bytes, const Settings& settings, const std::string& name,
                          Warnings& warnings)
{
    if (const auto text = decodeText (bytes); text && looksLikeApoSettings (*text))
        return parseApoSettings (*text, name, warnings);

    return { name, { { parseCurve (bytes, settings, name, warnings) } } };
}

void requireLevelOfFilter (const Equalizer& equalizer)
{
    for (const auto& filter : equalizer.filters)
        if (const auto* curve = std::get_if<Curve> (&filter.shape))
            if (const auto top = *std::max_element (curve->decibels.begin(), curve->decibels.end());
                top > highestFilterDb)
                throw Error ("{}: it reaches {:+.0f} dB, so it is a measurement and not a filter; faltung match makes "
                             "a correction for it",
                             equalizer.name, top);
}

Equalizer readEqualizer (const std::string& name, const Settings& settings, Warnings& warnings)
{
    constexpr std::size_t mostBytes = 64 << 20;
    InputFile input (name);

    if (looksLikeAudio ([&] (std::uint64_t offset, std::size_t count) { return input.peek (offset, count); }))
        throw Error ("{}: it is audio, and not equalizer settings or a curve; give it as `ir`", input.name());

    return parseEqualizer (input.readAll (mostBytes), settings, input.name(), warnings);
}
} // namespace faltung
