#include "Cli/KernelOutput.h"

#include "Cli/ApplyFlags.h"
#include "Cli/Console.h"
#include "Files/IrFiles.h"
#include "Files/RawIr.h"
#include "Kernels/Measuring/Level.h"
#include "Kernels/Shaping/Cut.h"

#include <numeric>

namespace faltung
{
namespace
{
double energyOf (const ImpulseResponse& ir)
{
    return std::accumulate (ir.channels.begin(), ir.channels.end(), 0.0,
                            [] (double sum, const Taps& taps)
                            { return std::inner_product (taps.begin(), taps.end(), taps.begin(), sum); });
}

std::vector<double> toneOf (const ImpulseResponse& ir)
{
    return magnitudeCurve (ir.channels.front(), ir.rate, std::min (20.0, ir.rate / 100), 0.45 * ir.rate, 120);
}

/** What lies far down, as the stop band of a cut does, does not count. */
double largestChangeDb (const std::vector<double>& before, const std::vector<double>& after)
{
    const auto least = *std::max_element (before.begin(), before.end()) - 30;
    double largest = 0;

    for (std::size_t i = 0; i < before.size(); ++i)
        largest = std::max (largest, std::abs (std::max (before[i], least) - std::max (after[i], least)));

    return largest;
}

void bringToLength (ImpulseResponse& ir, const Quantity& taps, const std::string& output)
{
    constexpr double mostLostEnergy = 0.1;
    requireWithinLimits (output, taps.value, static_cast<double> (ir.channels.size()));
    const auto before = energyOf (ir);
    const auto whole = ir.isCoefficients ? toneOf (ir) : std::vector<double>();
    cut (ir, { .length = taps });
    ir.resize (static_cast<std::size_t> (taps.value));

    if (const auto lost = 1 - energyOf (ir) / before; lost > mostLostEnergy)
        printWarning (fmt::format ("{}: --taps {} drops {:.0f}% of its energy; give more, or --min-phase", output,
                                   taps.value, 100 * lost));
    else if (const auto change = whole.empty() ? 0 : largestChangeDb (whole, toneOf (ir)); change > 1)
        printWarning (
            fmt::format ("{}: --taps {} changes the filter by up to {:.1f} dB; give more", output, taps.value, change));
}
} // namespace

std::vector<Flag> withKernelOutputFlags (std::vector<Flag> flags)
{
    flags.insert (flags.begin(), outputFlag ("Audio, text by .txt or .csv, or raw numbers by .f32 or .f64"));
    flags.push_back (
        bitsFlag ("Sample format of audio (default: float). Taps that would clip are lowered just enough"));
    flags.push_back ({ "taps", "N", "Exactly this many taps at the output's rate, faded out or padded with zeros" });
    flags.push_back (forceFlag());
    flags.push_back (quietFlag());
    return flags;
}

std::optional<double> rateFrom (const Arguments& arguments)
{
    const auto rate = arguments.quantity ("rate", Dimension::frequency, 1, 1e7);

    if (! rate)
        return std::nullopt;

    warnOfLowRate ("rate", rate->value);
    return wholeRate ("rate", rate->value);
}

double writeTaps (const Arguments& arguments, const std::string& output, ImpulseResponse& ir, Overwrite overwrite)
{
    const auto isAudio = (hasAudioExtension (output) && ! rawPacking (output)) || OutputFile::isStream (output);
    const auto encoding = encodingFrom (arguments).value_or (Encoding::float32);
    double gain = 1;

    if (arguments.has ("bits") && ! isAudio)
        throw UsageError ("{}: --bits is for audio; leave it out, or write .wav", output);

    if (isAudio)
        ir.rate = wholeRate ("ir-rate", ir.rate);

    if (const auto taps = arguments.quantity ("taps", Dimension::count, 1, 1e300))
        bringToLength (ir, *taps, output);

    // A tap of exactly 1 is held one step lower, which needs no warning.
    if (const auto top = 1 - std::ldexp (1.0, 1 - AudioFormat { .encoding = encoding }.bits());
        encoding < Encoding::float32 && ir.peak() > top)
        ir.scale (gain = top / ir.peak());

    writeIr (output, ir, overwrite, encoding);

    if (toDecibels (gain) <= -0.005)
        printWarning (fmt::format ("{}: lowered by {:.2f} dB so that it does not clip", output, -toDecibels (gain)));

    return toDecibels (gain);
}
} // namespace faltung
