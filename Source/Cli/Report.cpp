#include "Cli/Report.h"

#include "Base/Messages/Diagnostic.h"
#include "Batch/Json.h"
#include "Cli/Console.h"
#include "Cli/Process.h"

#include <algorithm>

namespace faltung
{
namespace
{
using Status = Outcome::Status;

std::string jsonLine (const Outcome& outcome)
{
    constexpr std::array statuses { "ok", "skipped", "failed" };
    const auto isOk = outcome.status == Status::ok;
    std::vector<std::string> warnings;

    for (const auto* list : { &outcome.kernelWarnings, &outcome.warnings })
        for (const auto& warning : *list)
            warnings.push_back (warning.message (asFlag));

    for (const auto& passed : outcome.pick.passedOver)
        warnings.push_back (passed.second.message (asFlag));

    return toLine ({ { "input", outcome.input },
                     { "output", outcome.output },
                     { "status", statuses[static_cast<std::size_t> (outcome.status)] },
                     { "frames", orNull (outcome.frames) },
                     { "peak_db", outcome.peak ? Json (toDecibels (*outcome.peak)) : Json() },
                     { "kernel_gain_db", orNull (outcome.kernelGainDb) },
                     { "attenuation_db", isOk ? Json (outcome.attenuationDb) : Json() },
                     { "level_gain_db", orNull (outcome.levelGainDb) },
                     { "ir", outcome.pick.ir.empty() ? Json() : Json (outcome.pick.ir) },
                     { "varied", toJsonObject (outcome.pick.varied) },
                     { "routing", isOk ? Json (outcome.routing) : Json() },
                     { "warnings", warnings },
                     { "error", outcome.error ? Json (outcome.error->message (asFlag)) : Json() } });
}

std::string describePick (const Pick& pick)
{
    auto text = pick.ir.empty() ? "" : " through " + pick.ir;

    for (const auto& [name, value] : pick.varied)
        text += fmt::format ("{} --{} {}", &name == &pick.varied.front().first ? " with" : "", name, value);

    return text;
}

std::string describePeak (double peak)
{
    return peak > 0 ? fmt::format ("peak {:+.1f} dBFS", toDecibels (peak)) : "silent";
}
} // namespace

void Report::progressed (double fraction, std::size_t filesDone)
{
    const auto now = elapsed();

    // Files that were done in an earlier run go by in no time, and say nothing of the speed.
    if (done + failed == 0 && filesDone > filesSkipped)
    {
        filesSkipped = filesDone;
        fractionSkipped = fraction;
        secondsSkipping = now;
    }

    if (style.isQuiet || now < lastDrawn + 0.1)
        return;

    lastDrawn = now;
    const auto width = terminalWidth (Stream::messages);
    auto text = fmt::format (" {:3.0f}%", 100 * fraction)
                + (style.isBatch ? fmt::format ("  {}/{} files", filesDone, files) : "");

    if (fraction > fractionSkipped)
        text += fmt::format ("  {} left", describeSeconds (std::ceil ((now - secondsSkipping) * (1 - fraction)
                                                                      / (fraction - fractionSkipped))));

    const auto cells = std::min<std::size_t> (30, width - std::min (width, text.size() + 3));
    const auto filled = std::min (cells, static_cast<std::size_t> (fraction * static_cast<double> (cells)));
    showStatus (
        ("[" + std::string (filled, '#') + std::string (cells - filled, '-') + "]" + text).substr (0, width - 1));
}

void Report::finished (const Outcome& outcome)
{
    for (const auto& [file, error] : outcome.pick.passedOver)
        if (unusableIrs.insert (file).second)
            printError (error.message (asFlag));

    for (const auto& warning : outcome.kernelWarnings)
        if (const auto message = warning.message (asFlag); kernelWarningsShown.insert (message).second)
            printWarning (message);

    printWarnings (outcome.warnings);
    ++(outcome.status == Status::ok ? done : (outcome.status == Status::skipped ? skipped : failed));

    if (outcome.error)
        printError (outcome.error->message (asFlag));

    if (style.isJson)
        printData (jsonLine (outcome));
    else if (style.isDryRun && outcome.status == Status::ok)
        printData (printable (fmt::format ("{} -> {}{}", outcome.input, outcome.output, describePick (outcome.pick)))
                   + "\n");

    if (outcome.status == Status::ok)
    {
        audioSeconds += static_cast<double> (outcome.frames.value_or (0)) / outcome.format.rate;
        loudest = std::max (loudest, outcome.peak.value_or (0));
    }

    if (! style.isQuiet)
        describe (outcome);
}

void Report::describe (const Outcome& outcome)
{
    const auto& picked = outcome.pick.ir;
    auto kernel = fmt::format ("{}{}, kernel gain {:+.1f} dB", picked.empty() ? "" : picked + ", ",
                               outcome.routing + describePick ({ {}, {}, outcome.pick.varied }),
                               outcome.kernelGainDb.value_or (0));

    if (outcome.levelGainDb && ! style.isBatch)
        kernel += fmt::format (", level gain {:+.1f} dB", *outcome.levelGainDb);

    if (outcome.status == Status::skipped && ! style.isBatch)
        printNote (outcome.output + ": skipped, since it exists");

    if (outcome.status != Status::ok)
        return;

    if (! style.isBatch && ! style.isDryRun)
        printNote (fmt::format ("{}: {} of {}, {}, {}, {}", outcome.output == "-" ? "standard output" : outcome.output,
                                describeSeconds (audioSeconds), outcome.format.description(), kernel,
                                describePeak (loudest), speed()));
    else if (style.namesEach && ! style.isDryRun)
        printNote (fmt::format ("{}: {}, {}", outcome.output, kernel, describePeak (outcome.peak.value_or (0))));
    else if (picked.empty() && outcome.pick.varied.empty()
             && kernelsNamed.emplace (outcome.format.rate, outcome.inputChannels).second)
        printNote (fmt::format ("For {} at {} Hz: {}", counted (outcome.inputChannels, "channel"), outcome.format.rate,
                                kernel));
}

std::string Report::speed() const
{
    return fmt::format ("{:.0f}x real time", audioSeconds / elapsed());
}

int Report::close() const
{
    showStatus ({});

    if (style.isDryRun && ! style.isQuiet)
        printNote (fmt::format ("{} would be written, {} skipped, {} failed", counted (done, "file"), skipped, failed));
    else if (style.isBatch && ! style.isQuiet)
        printNote (fmt::format ("{} written, {} skipped, {} failed{}", counted (done, "file"), skipped, failed,
                                done == 0 ? ""
                                          : fmt::format (": {} of audio, {}, {}", describeSeconds (audioSeconds),
                                                         describePeak (loudest), speed())));

    if (! unusableIrs.empty() && ! style.isQuiet)
        printNote (fmt::format ("{} of the pool could not be used, and the next was taken wherever there was one",
                                counted (unusableIrs.size(), "IR")));

    return failed > 0 || ! unusableIrs.empty() ? 1 : 0;
}
} // namespace faltung
