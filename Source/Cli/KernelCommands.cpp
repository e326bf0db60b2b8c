#include "Base/Threads.h"
#include "Cli/Console.h"
#include "Cli/KernelFlags.h"
#include "Cli/KernelOutput.h"
#include "Cli/Variants.h"
#include "Files/IrFiles.h"
#include "Files/Preset.h"
#include "Files/System/Cores.h"

namespace faltung
{
namespace
{
/** An IR of the pool keeps its place below the folder. */
std::string outputFor (const Arguments& given, const Variant& variant)
{
    if (! given.has ("ir-pool"))
        return given.has ("save-preset") && ! given.has ("output")
                   ? ""
                   : withSuffix (given.text ("output"), variant.suffix());

    auto relative = toPath (variant.arguments.text ("ir")).lexically_relative (toPath (given.text ("ir-pool")));
    relative.replace_extension (toPath (given.has ("format") ? given.text ("format") : "wav"));
    return withSuffix (toUtf8 (toPath (given.text ("out-dir")) / relative), variant.suffix());
}

std::vector<Variant> kernelsToWrite (const Arguments& given)
{
    if (! given.has ("ir-pool") && (given.has ("out-dir") || given.has ("format")))
        throw UsageError ("--out-dir and --format go with --ir-pool DIR; give -o FILE for one kernel");

    if (! given.has ("ir-pool"))
        return variantsFrom (given);

    if (! given.has ("out-dir") || given.has ("output") || given.has ("save-preset"))
        throw UsageError ("--ir-pool goes with --out-dir DIR, and with neither -o nor --save-preset");

    const auto variants = variantsFrom (given);
    validate (settingsFrom (variants.front().arguments));
    return forEachIr (irsBelow (given.text ("ir-pool"), given), variants);
}

void writeOne (const Arguments& arguments, const Settings& settings, const std::string& output, Overwrite overwrite)
{
    if (! output.empty())
        OutputFile::requireFree (output, overwrite);

    const ScopedThreads threads (availableCores());
    const auto prepared = prepareKernel (arguments, settings, sourcesFor (settings));
    printWarnings (prepared.warnings (settings.hasDry()));

    if (output.empty())
        return;

    if (const auto problem =
            arguments.has ("out-dir") ? makeFolders (toPath (output).parent_path()) : std::error_code())
        throw Error ("{}: cannot make its folder: {}", output, problem.message());

    auto ir = prepared.toFileChannels();
    ir.isCoefficients = settings.isFilterAlone();
    const auto gainDb = prepared.found.gainDb + writeTaps (arguments, output, ir, overwrite);
    const auto timeZero = prepared.kernel.timeZero();

    if (! arguments.has ("quiet"))
        printNote (fmt::format ("{}: {} of {} at {} Hz, {}, kernel gain {:+.1f} dB{}", output,
                                counted (ir.channels.size(), "channel"), counted (ir.frames(), "tap"), ir.rate,
                                prepared.plan.wiring.name, gainDb,
                                timeZero > 0 ? fmt::format (", time zero at tap {}", timeZero) : ""));
}

int writeKernels (const Arguments& given)
{
    const auto variants = kernelsToWrite (given);
    const auto isOne = variants.front().values.empty() && ! given.has ("ir-pool");
    std::vector<Settings> sounds;
    FileGuard guard;

    for (const auto& variant : variants)
    {
        validate (sounds.emplace_back (settingsFrom (variant.arguments)));
        guardSources (variant.arguments, sounds.back(), guard);
    }

    auto overwrite = given.overwrite();

    if (isOne && given.has ("output"))
    {
        OutputFile::requireFree (given.text ("output"), overwrite);
        overwrite = guardedOutput (given, guard, kernelUse);
    }

    for (std::size_t i = 0; i < variants.size() && ! isOne; ++i)
        guard.writes (outputFor (given, variants[i]),
                      "the kernel of " + (given.has ("ir-pool") ? sounds[i].ir.front() : variants[i].label()));

    warnOfOutputFlags (variants.front().arguments);
    checkPresetPath (given, sounds.front(), guard);

    const auto status =
        runEach (variants.size(), [&] (std::size_t i)
                 { writeOne (variants[i].arguments, sounds[i], outputFor (given, variants[i]), overwrite); });
    savePresetIfAsked (given, sounds.front());
    return status;
}

int listPresets (const Arguments&)
{
    for (const auto& preset : builtInPresets())
        printData (fmt::format ("{:<14}{:<13}{}\n", preset.name, preset.category, preset.description));

    return 0;
}
} // namespace

Command kernelCommand()
{
    return { "kernel",
             "(KERNEL -o FILE | --ir-pool DIR --out-dir DIR) [--rate HZ]",
             "Write the prepared kernel as audio or text",
             "The kernel is written as apply would use it: shaped, normalized and resampled. With --save-preset, -o "
             "may be left out.",
             0,
             0,
             withAudioFlags (withKernelOutputFlags (
                 { { "ir-pool", "DIR", "In place of --ir: every IR below DIR, shaped alike" },
                   { "out-dir", "DIR", "Where those go, with their folders mirrored" },
                   { "format", "EXT", "The format under --out-dir, such as aiff or txt (default: wav)" } })),
             { "faltung kernel --room 2.5s --damping 70% -o room.wav",
               "faltung kernel --ir hall.wav --min-phase --rate 96000 -o hall-96k.wav",
               "faltung kernel --gaussian 8 -o gaussian.txt",
               "faltung kernel --ir-pool cabinets --ir-channels 1 --min-phase --rate 48000 --bits 24 --taps 2048 "
               "--out-dir pedal" },
             writeKernels };
}

Command presetsCommand()
{
    return { "presets",
             "",
             "List the built-in presets",
             "To see what one holds, save it: faltung kernel --preset hall --save-preset hall.json",
             0,
             0,
             {},
             { "faltung presets" },
             listPresets };
}
} // namespace faltung
