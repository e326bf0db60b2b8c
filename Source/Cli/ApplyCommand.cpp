#include "Base/Messages/Diagnostic.h"
#include "Batch/Batch.h"
#include "Batch/IrPool.h"
#include "Cli/ApplyFlags.h"
#include "Cli/Console.h"
#include "Cli/KernelFlags.h"
#include "Cli/Plots/SignalPlot.h"
#include "Cli/Report.h"
#include "Cli/Variants.h"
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

/** The work of one variant. */
struct Run
{
    Run (Variant given, FileGuard& guard)
        : variant (std::move (given)), ranges (rangesFrom (variant.arguments)),
          job (jobFrom (variant.arguments, settingsFrom (variant.arguments))), stored (job.settings)
    {
        const auto& arguments = variant.arguments;
        requireOneUseOfStandardInput (arguments, stored);

        // The pool's folder stands in the settings for its IRs, but is neither read as one nor saved in a preset.
        if (arguments.has ("ir-pool"))
        {
            stored.ir.clear();
            pool = listPool (arguments.text ("ir-pool"), arguments.has ("out-dir") ? arguments.text ("out-dir") : "",
                             job.settings);
        }

        guardSources (arguments, stored, guard);

        for (const auto& file : pool)
            guard.reads (file, "an IR of the pool");
    }

    void render (const OutputOptions& options, std::size_t threads, const BatchListener& listener)
    {
        // Each output makes its own model, and that of the upper ends may be impossible.
        auto read = stored;

        if (const auto* source = chosenSource (read); source != nullptr && read.ir.empty() && ! ranges.empty())
            source->reset (read);

        KernelCache cache (job, sourcesFor (read), std::move (pool), ranges);
        runBatch (items, cache, options, threads, listener);
    }

    Variant variant;
    std::vector<SettingRange> ranges;
    RenderJob job;
    Settings stored;
    std::vector<std::string> pool;
    std::vector<BatchItem> items;
};

bool willSavePreset (const Run& run, const OutputOptions& options, FileGuard& guard)
{
    const auto& arguments = run.variant.arguments;

    // A batch that is resumed has written its preset already.
    if (! arguments.has ("save-preset")
        || (options.existing == Existing::skip
            && kindOf (toPath (arguments.text ("save-preset"))) != FileKind::missing))
        return false;

    checkPresetPath (arguments, run.stored, guard);

    if (! run.pool.empty())
        printWarning (arguments.text ("save-preset") + ": a preset holds no pool, so give --ir-pool beside it");

    if (! run.ranges.empty())
        printWarning (arguments.text ("save-preset") + ": a preset holds no ranges, so it has their upper ends");

    return ! options.isDryRun;
}

/** It is made before any output is written, which may replace the input. */
std::optional<SignalPlot> plotOfInput (const Arguments& arguments)
{
    const auto& input = arguments.operands.front();

    if (! arguments.has ("plot"))
        return std::nullopt;

    if (arguments.operands.size() > 1 || kindOf (toPath (input)) == FileKind::folder
        || kindOf (toPath (input)) == FileKind::other || input == "-"
        || (arguments.has ("output") && OutputFile::isStream (arguments.text ("output"))))
        throw UsageError (
            "--plot draws one input file and its output files, so it takes no folder, pipe or second input");

    if (arguments.text ("plot") == "-" && arguments.has ("json"))
        throw UsageError ("--plot - and --json both write to the standard output: give one of them");

    return arguments.has ("dry-run") ? std::nullopt : std::optional (SignalPlot (input));
}

int apply (const Arguments& given)
{
    FileGuard guard;
    std::vector<Run> runs;
    std::size_t files = 0, filesBefore = 0;

    for (auto& variant : variantsFrom (given, true))
        runs.emplace_back (std::move (variant), guard);

    const auto options = optionsFrom (given);
    const auto jobs = given.quantity ("jobs", Dimension::count, 1, 4096);

    for (auto& run : runs)
        files += (run.items = itemsFrom (run.variant.arguments, run.variant.suffix(), guard)).size();

    const auto savesPreset = willSavePreset (runs.front(), options, guard);
    const auto plotFile = guardedPlot (given, guard);
    auto plot = plotOfInput (given);
    std::vector<std::pair<std::string, std::string>> plotted;

    Report report ({ given.has ("json"), given.has ("quiet"), options.isDryRun,
                     given.has ("out-dir") || given.has ("copies") || runs.size() > 1,
                     runs.size() > 1 && given.has ("output") },
                   files);

    for (auto& run : runs)
    {
        const auto finished = [&] (Outcome outcome)
        {
            auto& varied = outcome.pick.varied;
            varied.insert (varied.begin(), run.variant.values.begin(), run.variant.values.end());
            report.finished (outcome);

            if (plot && outcome.status != Outcome::Status::failed)
                plotted.emplace_back (outcome.output, run.items.size() == 1 ? run.variant.label() : "");
        };

        const auto progressed = [&] (double fraction, std::size_t done)
        {
            report.progressed ((static_cast<double> (&run - runs.data()) + fraction)
                                   / static_cast<double> (runs.size()),
                               filesBefore + done);
        };

        run.render (options, jobs ? static_cast<std::size_t> (jobs->value) : availableCores(),
                    { finished, progressed });
        filesBefore += run.items.size();
    }

    const auto status = report.close();

    if (savesPreset && (status == 0 || files > 1))
        savePresetIfAsked (given, runs.front().stored);

    if (plot && plotFile && ! plotted.empty())
        writeWholeFile (*plotFile, plot->drawWith (plotted), given.overwrite());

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
             "mask (--gaussian, --mask), an IR and a mask, or a filter (--eq, the cuts). An output appears whole or "
             "not at all.",
             1,
             SIZE_MAX,
             withKernelFlags ({
                 outputFlag ("The output, in the format of its extension; - writes WAV to the standard output"),
                 { "out-dir", "DIR", "Where the outputs go, with their folders mirrored" },
                 { "format", "EXT", "The format under --out-dir, such as wav or flac (default: the input's)" },
                 { "ir-pool", "DIR",
                   "In place of --ir: each input gets one of the IRs below DIR, picked by --seed and its relative "
                   "path" },
                 { "vary", "NAME=A,B,C|NAME=A..B",
                   "A list gives one output for each value, named after it, and several lists multiply; where a value "
                   "holds commas, put ; between them. "
                   "From a range each output draws its own value, by --seed and its input's relative path, and gets a "
                   "seed of its own" },
                 { "copies", "N",
                   "With a pool or ranges: N outputs for each input, numbered from 1, each with its own draw" },
                 { "tail", "keep|cut|wrap|-60dB",
                   "An IR rings on past the input's end, is cut there, wraps around as in a loop, or lasts until it "
                   "stays so far below the peak (default: keep)" },
                 { "level", "input|-23LUFS|-1dBTP",
                   "One gain for each file, so that it has the input's energy, that loudness or that true peak" },
                 bitsFlag ("Sample format (default: the input's, else the nearest that loses nothing)"),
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
                 { "plot", "FILE", "Draw the waveform, spectrum and spectrogram of one input and its outputs as SVG" },
                 { "dry-run", "", "Check the inputs and list what would be written" },
                 quietFlag(),
             }),
             { "faltung apply voice.wav --preset concert-hall -o voice-hall.wav",
               "faltung apply voice.wav --room 0.6s --size 6x4x3 --distance 2 -o voice-room.wav",
               "faltung apply guitar.wav --ir church.wav --mix 30% -o guitar-church.flac",
               "faltung apply noisy.wav --gaussian 2kHz -o smooth.wav",
               "faltung apply voice.wav --vary gaussian=0.2ms,1ms,5ms -o voice.wav --plot sweep.svg",
               "faltung apply library --ir cabinet.wav --out-dir processed --skip-existing",
               "faltung apply speech --ir-pool rooms --align peak --tail cut --level input --out-dir wet" },
             apply,
             { "output", "out-dir", "preset", "ir", "room", "gaussian", "mix", "gain", "decay", "predelay", "tail",
               "force" } };
}
} // namespace faltung
