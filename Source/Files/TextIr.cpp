#include "Files/TextIr.h"

#include "Files/OtherTools.h"
#include "Files/System/Paths.h"
#include "Files/Text/NumberText.h"

#include <algorithm>

namespace faltung
{
namespace
{
/** Times that were rounded repeat, so it need only never fall. */
std::size_t risesIfNeverFalling (const std::vector<double>& values)
{
    std::size_t rises = 0;

    for (std::size_t n = 1; n < values.size(); ++n)
        rises += values[n] > values[n - 1] ? 1U : 0U;

    return std::is_sorted (values.begin(), values.end()) ? rises : 0;
}

/** Whether an axis that reaches into the audio band is one of frequency. Times and indices have even steps. */
bool isFrequencyAxis (const std::vector<double>& axis, bool isNamed)
{
    if (risesIfNeverFalling (axis) == 0
        || ! (axis.front() >= 0 && axis.back() >= 200 && axis.back() > static_cast<double> (axis.size())))
        return false;

    return isNamed || (axis.size() >= 8 && axis.back() - axis[axis.size() - 2] > 4 * (axis[2] - axis[0]));
}

/** A table whose first column is frequency or time would convolve without complaint, and be nonsense. */
void requireTaps (const NumberTable& table, const Settings& settings, const std::string& name)
{
    const auto& first = table.columns.front().values;
    const auto says = [&] (const char* word) { return table.preamble.find (word) != std::string::npos; };
    const auto rises = table.columns.size() > 1 ? risesIfNeverFalling (first) : 0;
    const auto namesLevel = says ("db") || says ("spl") || says ("phase") || says ("magn") || says ("gain");
    const auto isNamed = says ("frequency,") || ((says ("freq") || says ("hz")) && namesLevel);

    // A curve that was typed by hand has few rows, so then its second column has to look like decibels too.
    const auto isShortCurve =
        rises >= 2 && rises < 7 && first.back() >= 1000 && largestTap (table.columns[1].values) < 200;
    const auto spansAudio =
        isShortCurve || (rises >= 7 && first.back() >= 200 && first.back() > static_cast<double> (first.size()));
    const auto counts = rises >= 4 && first.back() - first.front() == static_cast<double> (rises);

    if (extensionOf (name) == "frd" || (rises > 0 && first.front() >= 0 && (isNamed || spansAudio))
        || isFrequencyAxis (table.axis, isNamed))
        throw IsEqualizer ("{}: it is a frequency response, with a row for each frequency, and not taps; give it as "
                           "`eq`, or export the impulse response",
                           name);

    if ((rises >= 7 || counts || (rises > 0 && (says ("time") || says ("index")))) && settings.column.empty()
        && settings.irChannels.empty())
        throw Error ("{}: its first column only rises, like a time or an index; give `column` 2 for the taps, or "
                     "`column` each for all",
                     name);
}

/** REW exports from a second before the sound, and normalized. Its header says by how much. */
void warnOfHeader (const TextHeader& header, const ImpulseResponse& ir, const Settings& settings, Warnings& warnings)
{
    const auto gainDb = toDecibels (header.measuredPeak.value_or (0) / ir.peak());
    const auto keepsLevel = settings.normalize == Normalize::automatic || settings.normalize == Normalize::none;
    const auto keepsTime =
        findSetting ("start")->isDefault (settings) && ! settings.align.isSet() && ! settings.minPhase;
    std::vector<Fix> fixes;

    if (const auto early = -header.startSeconds.value_or (0); keepsTime && early > 0.001 && std::isfinite (early))
        fixes.push_back ({ "start", toText ({ early, Unit::seconds }), "restores its timing" });

    if (keepsLevel && settings.gain.value == 0 && std::isfinite (gainDb) && std::abs (gainDb) >= 0.1)
        fixes.push_back ({ "gain", fmt::format ("{:.2f}dB", gainDb), "restores its level" });

    if (! fixes.empty())
        warnings.add ("{}: by its header, it was not exported as it was measured", ir.name).fixes = fixes;
}
} // namespace

ImpulseResponse readTextIr (InputFile input, const Settings& settings, Warnings& warnings)
{
    refuseConfigurations (input);

    auto table = parseNumberText (input.readAll (mostTextBytes), TextOptions::from (settings, TextOptions::Use::taps),
                                  input.name());
    requireTaps (table, settings, input.name());
    ImpulseResponse ir { {}, table.header.rate, input.name(), true };

    for (auto& column : table.columns)
        ir.channels.push_back (std::move (column.values));

    warnings.append (table.warnings);
    warnOfHeader (table.header, ir, settings, warnings);
    return ir;
}
} // namespace faltung
