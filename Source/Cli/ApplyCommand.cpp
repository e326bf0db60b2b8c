#include "Base/Messages/Diagnostic.h"
#include "Batch/Batch.h"
#include "Batch/IrPool.h"
#include "Cli/ApplyFlags.h"
#include "Cli/Console.h"
#include "Cli/KernelFlags.h"
#include "Cli/Report.h"
#include "Files/IrFiles.h"
#include "Files/System/Cores.h"
#include "Files/System/FileSystem.h"

#include <algorithm>
#include <utility>

namespace faltung
{
namespace
{
void requireOneUseOfStandardInput (const Arguments& arguments, const Settings& settings)
{
    const auto files = settings.files();

    if (std::count (arguments.operands.begin(), arguments.operands.end(), "-")
            + std::count (files.begin(), files.end(), "-")
        > 1)
        throw UsageError ("the standard input can be read only once; name a file for all but one use of -");
}

int run (const Arguments& given)
{
    auto arguments = given;
    const auto ranges = rangesFrom (arguments);
    const auto job = jobFrom (arguments, settingsFrom (arguments));
    const auto& settings = job.settings;
    requireOneUseOfStandardInput (arguments, settings);

    const auto options = optionsFrom (arguments);
    const auto jobs = arguments.quantity ("jobs", Dimension::count, 1, 4096);

    // The pool's folder stands in the settings for its IRs, but is neither read as one nor saved in a preset.
    const auto hasPool = arguments.has ("ir-pool");
    auto stored = settings;
    std::vector<std::string> pool;

    if (hasPool)
    {
        stored.ir.clear();
        pool = listPool (arguments.text ("ir-pool"), arguments.has ("out-dir") ? arguments.text ("out-dir") : "",
                         settings);
    }

    auto guard = guardFor (arguments, stored);

    for (const auto& file : pool)
        guard.reads (file, "an IR of the pool");

    const auto items = itemsFrom (arguments, guard);

    // A batch that is resumed has written its preset already.
    const auto savesPreset = arguments.has ("save-preset")
                             && ! (options.existing == Existing::skip
                                   && kindOf (toPath (arguments.text ("save-preset"))) != FileKind::missing);

    if (savesPreset)
        checkPresetPath (arguments, stored, guard);

    if (savesPreset && hasPool)
        printWarning (arguments.text ("save-preset") + ": a preset holds no pool, so give --ir-pool beside it");

    if (savesPreset && ! ranges.empty())
        printWarning (arguments.text ("save-preset") + ": a preset holds no ranges, so it has their upper ends");

    // Each output makes its own model, and that of the upper ends may be impossible.
    auto read = stored;

    if (const auto* source = chosenSource (read); source != nullptr && read.ir.empty() && ! ranges.empty())
        source->reset (read);

    Report report ({ arguments.has ("json"), arguments.has ("quiet"), options.isDryRun,
                     arguments.has ("out-dir") || arguments.has ("copies") },
                   items.size());
    KernelCache cache (job, sourcesFor (read), std::move (pool), ranges);

    runBatch (items, cache, options, jobs ? static_cast<std::size_t> (jobs->value) : availableCores(),
              { [&] (const Outcome& outcome) { report.finished (outcome); },
                [&] (double fraction, std::size_t files) { report.progressed (fraction, files); } });

    const auto status = report.close();

    if (savesPreset && ! options.isDryRun && (status == 0 || items.size() > 1))
        savePresetIfAsked (arguments, stored);

    return status;
}
} // namespace

Command applyCommand()
{
    return { "apply",
             "INPUT... (-o FILE | --out-dir DIR) KERNEL [options]",
             "Filter audio files",
             "INPUT is a file, a folder with all that is below it, or - for the standard input. KERNEL is what the "
             "input is convolved with: a --preset, an impulse response or IR (--ir, --room, --plate, --spring, "
             "--ir-pool), a smoothing "
             "mask (--gaussian, --mask), or an IR and a mask. An output appears whole or not at all.",
             1,
             SIZE_MAX,
             withKernelFlags ({
                 outputFlag ("The output, in the format of its extension; - writes WAV to the standard output"),
                 { "out-dir", "DIR", "Where the outputs go, with their folders mirrored" },
                 { "format", "EXT", "The format under --out-dir, such as wav or flac (default: the input's)" },
                 { "ir-pool", "DIR",
                   "In place of --ir: each input gets one of the IRs below DIR, picked by --seed and its relative "
                   "path" },
                 { "vary", "NAME=A..B",
                   "Each output draws that setting from the range, by --seed and its input's relative path, and gets a "
                   "seed of its own. Repeat it for more settings" },
                 { "copies", "N",
                   "With a pool or ranges: N outputs for each input, numbered from 1, each with its own draw" },
                 { "tail", "keep|cut|wrap|-60dB",
                   "An IR rings on past the input's end, is cut there, wraps around as in a loop, or lasts until it "
                   "stays so far below the peak (default: keep)" },
                 { "level", "input|-23LUFS|-1dBTP",
                   "One gain for each file, so that it has the input's energy, that loudness or that true peak" },
                 { "bits", "8|16|24|32|float|double",
                   "Sample format (default: the input's, else the nearest that loses nothing)" },
                 { "dither", "auto|none",
                   "Repeatable triangular dither at 16 bits and below, except for silence and what is exact (default: "
                   "auto)" },
                 { "on-clip", "attenuate|clamp|fail",
                   "What to do if integer output would overflow; attenuate lowers the whole file just enough (default: "
                   "attenuate)" },
                 { "precision", "single|double", "Arithmetic (default: single, and double for --bits double)" },
                 forceFlag(),
                 { "skip-existing", "", "Leave outputs that exist, to resume a batch" },
                 { "jobs", "N", "Threads; the output does not depend on it (default: all cores that it may use)",
                   "Options", false, 'j' },
                 { "shard", "K/N", "Do only the K-th of N disjoint parts of the batch, K from 1" },
                 { "json", "", "Print a JSON line for each file" },
                 { "dry-run", "", "Check the inputs and list what would be written" },
                 quietFlag(),
             }),
             { "faltung apply voice.wav --preset concert-hall -o voice-hall.wav",
               "faltung apply voice.wav --room 0.6s --size 6x4x3 --distance 2 -o voice-room.wav",
               "faltung apply guitar.wav --ir church.wav --mix 30% -o guitar-church.flac",
               "faltung apply noisy.wav --gaussian 2kHz -o smooth.wav",
               "faltung apply library --ir cabinet.wav --out-dir processed --skip-existing",
               "faltung apply speech --ir-pool rooms --align peak --tail cut --level input --out-dir wet" },
             run,
             { "output", "out-dir", "preset", "ir", "room", "gaussian", "mix", "gain", "decay", "predelay", "tail",
               "force" } };
}
} // namespace faltung
