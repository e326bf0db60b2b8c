#include "Cli/Console.h"
#include "Cli/KernelFlags.h"
#include "Cli/KernelOutput.h"
#include "Cli/Plots/MatchPlot.h"
#include "Files/IrFiles.h"
#include "Files/ToneOfFile.h"
#include "Kernels/Measuring/Level.h"
#include "Kernels/Shaping/Equalizer.h"

namespace faltung
{
namespace
{
constexpr double usualRate = 48000;

/** Just below Nyquist there is only what a converter's filter has left. */
constexpr double highestFraction = 0.45;

MatchOptions optionsOfMatch (const Arguments& arguments)
{
    MatchOptions options;

    if (const auto boost = arguments.quantity ("max-boost", Dimension::gain, 0, 60))
        options.mostBoostDb = boost->value;

    if (! arguments.has ("band"))
        return options;

    const auto& text = arguments.text ("band");
    const auto dots = text.find ("..");
    const auto hertzIn = [] (const std::string& end)
    {
        return Arguments { {}, { { "band", { end } } } }
            .quantity ("band", Dimension::frequency, 5, 1e7)
            .value_or (Quantity {})
            .value;
    };

    if (dots != std::string::npos)
        std::tie (options.lowHz, options.highHz) =
            std::pair (hertzIn (text.substr (0, dots)), hertzIn (text.substr (dots + 2)));

    if (dots == std::string::npos || options.lowHz >= options.highHz)
        throw UsageError ("--band: {} is not a lower and a higher frequency, such as 40Hz..16kHz", excerpt (text));

    return options;
}

void fitBandTo (double rate, MatchOptions& options, bool isGiven)
{
    if (rate == 0 || options.highHz <= highestFraction * rate)
        return;

    options.highHz = highestFraction * rate;

    if (options.lowHz >= options.highHz)
        throw Error ("--band begins above what a rate of {} Hz holds; lower it", rate);

    if (isGiven)
        printWarning (
            fmt::format ("--band ends at {:g} Hz, since a rate of {} Hz holds no more", options.highHz, rate));
}

int match (const Arguments& arguments)
{
    auto settings = settingsFrom (arguments);
    settings.smoothTone = settings.smoothTone.isSet() ? settings.smoothTone : Quantity { 1.0 / 3, Unit::octaves };
    auto options = optionsOfMatch (arguments);
    const auto &file = arguments.operands.front(), &targetFile = arguments.text ("target"),
               &output = arguments.text ("output");
    const auto isFlat = targetFile == "flat";

    FileGuard guard;

    for (const auto& name : filesReadFor ({ .ir = { file, isFlat ? file : targetFile } }))
        guard.reads (name, FileGuard::inputUse);

    guard.writes (output, "the filter");
    OutputFile::requireFree (output, arguments.overwrite());
    const auto plot = guardedPlot (arguments, guard);
    const auto askedRate = rateFrom (arguments);

    Warnings warnings;
    const auto source = readTone (file, settings, askedRate.value_or (usualRate), warnings);
    const auto likelyRate = askedRate.value_or (source.rate > 0 ? source.rate : usualRate);
    const auto target = isFlat ? FileTone { { { 1 }, { 0 } } } : readTone (targetFile, settings, likelyRate, warnings);
    const auto rate = askedRate || source.rate > 0 || target.rate == 0 ? likelyRate : target.rate;
    printWarnings (warnings);

    for (const auto each : { rate, source.rate, target.rate })
        fitBandTo (each, options, arguments.has ("band"));

    const auto gain = gainToMatch (source.curve, target.curve, options);
    ImpulseResponse filter { { filterFor ({ &gain }, rate) }, rate, output, true };
    writeTaps (arguments, output, filter, arguments.overwrite());

    if (plot)
        writeWholeFile (*plot, plotMatch ({ file, source.curve }, { targetFile, target.curve }, filter, options),
                        arguments.overwrite());

    const auto reached = magnitudeCurve (filter.channels.front(), rate, options.lowHz, options.highHz, 1000);

    if (const auto [least, most] = std::minmax_element (reached.begin(), reached.end()); ! arguments.has ("quiet"))
        printNote (fmt::format ("{}: {} at {} Hz, with gains from {:+.1f} to {:+.1f} dB between {:g} Hz and {:g} Hz",
                                output, counted (filter.frames(), "tap"), rate, *least, *most, options.lowHz,
                                options.highHz));

    return 0;
}
} // namespace

Command matchCommand()
{
    auto flags = withKernelOutputFlags (
        { { "target", "FILE|flat", "The tone to reach" },
          { "band", "LOW..HIGH", "Where the filter acts (default: 40Hz..16kHz)" },
          { "max-boost", "DB", "The most that it may boost (default: 6dB)" },
          { "smooth-tone", "OCTAVES", "Both tones are smoothed by a Gaussian of this width (default: 1/3)" },
          { "rate", "HZ", "The filter's rate (default: that of FILE, else of the target, else 48000)" },
          { "plot", "FILE", "Draw the tones and the filter as SVG" } });

    for (const auto* name : { "ir-rate", "decimal-comma", "decimal-point", "column" })
        flags.push_back (flagFor (name));

    flags.back().help = "The curve to take, by name or from 1, where FILE or the target has several";

    return { "match",
             "FILE --target FILE|flat -o FILTER",
             "Make the filter that gives one sound the tone of another",
             "FILE and the target may each be audio, an impulse response, a curve or equalizer settings. The filter is "
             "minimum "
             "phase, and its mean gain in the band is 0 dB. To keep that level, apply it with --normalize none.",
             1,
             1,
             flags,
             { "faltung match room.wav --target house-curve.csv --band 30Hz..500Hz -o correction.wav",
               "faltung match my-guitar.wav --target record.wav -o tone.wav --plot tone.svg" },
             match };
}
} // namespace faltung
