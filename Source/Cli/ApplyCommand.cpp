#include "Cli/Console.h"
#include "Cli/KernelFlags.h"
#include "Cli/Process.h"
#include "Cli/Report.h"
#include "Files/ResponseFiles.h"
#include "Files/System/Cores.h"
#include "Files/System/FileSystem.h"
#include "Render/Batch.h"
#include "Settings/Error.h"

#include <algorithm>
#include <utility>

namespace faltung
{
namespace
{
RenderOptions optionsFrom (const Arguments& arguments)
{
    if (arguments.has ("force") && arguments.has ("skip-existing"))
        throw UsageError ("--force and --skip-existing contradict each other: give one of them");

    RenderOptions options;
    options.tail = arguments.choice<Tail> ("tail", { "keep", "cut" }).value_or (Tail::keep);
    options.encoding = arguments.choice<Encoding> ("bits", { "8", "16", "24", "32", "float", "double" });
    options.precision = arguments.choice<Precision> ("precision", { "single", "double" });
    options.dither = arguments.choiceIndex ("dither", { "auto", "none" }).value_or (0) == 0;
    options.onClip =
        arguments.choice<OnClip> ("on-clip", { "attenuate", "clamp", "fail" }).value_or (OnClip::attenuate);
    options.existing = arguments.has ("force") ? Existing::replace
                                               : (arguments.has ("skip-existing") ? Existing::skip : Existing::fail);
    options.isDryRun = arguments.has ("dry-run");
    options.makesFolders = arguments.has ("out-dir");
    return options;
}

Shard shardFrom (const Arguments& arguments)
{
    if (! arguments.has ("shard"))
        return {};

    const auto& text = arguments.text ("shard");
    const auto slash = text.find ('/');
    const auto part = parseNumber (text.substr (0, slash)).value_or (0);
    const auto count = slash == std::string::npos ? 0 : parseNumber (text.substr (slash + 1)).value_or (0);

    if (! (part >= 1 && part <= count && count <= 1e9) || part != std::floor (part) || count != std::floor (count))
        throw UsageError ("--shard: {} is not K/N with K from 1 to N, such as 2/8", excerpt (text));

    return { static_cast<std::size_t> (part) - 1, static_cast<std::size_t> (count) };
}

std::vector<BatchItem> singleItem (const Arguments& arguments)
{
    const auto& input = arguments.operands.front();
    const auto& output = arguments.text ("output");

    if (arguments.operands.size() > 1 || kindOf (toPath (input)) == FileKind::folder)
        throw UsageError ("{}: -o takes one input file; give --out-dir DIR for a folder or for several files",
                          arguments.operands.back());

    if (kindOf (toPath (output)) == FileKind::folder)
        throw UsageError ("{}: it is a folder, and -o needs a file; give --out-dir for a folder", output);

    if (arguments.has ("format"))
        throw UsageError ("--format goes with --out-dir; with -o the extension names the format");

    if (output == "-" && arguments.has ("json"))
        throw UsageError ("-o - and --json both write to the standard output: give one of them");

    if (output == "-" && terminalWidth (Stream::output) > 0)
        throw UsageError ("-o - would write audio to the terminal; pipe it to a program, or name a file");

    containerForOutput (output);
    return shardFrom (arguments).index == 0 ? std::vector<BatchItem> { { input, output } } : std::vector<BatchItem> {};
}

std::vector<BatchItem> itemsFrom (const Arguments& arguments, const Settings& settings)
{
    if (arguments.has ("output") == arguments.has ("out-dir"))
        throw UsageError ("give either -o FILE or --out-dir DIR, to say where the result goes");

    if (arguments.has ("output"))
    {
        requireApart (arguments.text ("output"), settings.files(), "the kernel is read from it");
        return singleItem (arguments);
    }

    const auto container = arguments.has ("format")
                               ? std::optional (containerForOutput ("--format ." + arguments.text ("format")))
                               : std::nullopt;
    return planBatch (arguments.operands, settings.files(), arguments.text ("out-dir"), container,
                      shardFrom (arguments));
}

/** Nothing tells a file that is done from one that is not, so all would be skipped. */
void requireResumable (const std::vector<BatchItem>& items)
{
    for (const auto& item : items)
        if (item.input != "-" && areOneFile (toPath (item.input), toPath (item.output)))
            throw UsageError ("{}: it is its own output, so --skip-existing would skip it; work in place cannot be "
                              "resumed, so write to another folder",
                              item.input);
}

void requireOneUseOfStandardInput (const Arguments& arguments, const Settings& settings)
{
    const auto files = settings.files();

    if (std::count (arguments.operands.begin(), arguments.operands.end(), "-")
            + std::count (files.begin(), files.end(), "-")
        > 1)
        throw UsageError ("the standard input can be read only once; name a file for all but one use of -");
}

void settleEdge (const Arguments& arguments, Settings& settings)
{
    if (settings.hasResponse())
        return;

    if (settings.edge == Edge::renormalize && settings.gaussian.isSet() && settings.order.value > 0)
        throw UsageError (
            "a derivative's weights sum to zero, so --edge renormalize cannot divide by them; use another --edge");

    // Any other mode would fill the delay with its copies of the input.
    if (settings.predelay.value > 0 && std::exchange (settings.edge, Edge::zero) != Edge::zero
        && arguments.has ("edge"))
        throw UsageError ("--predelay on a mask alone needs --edge zero");
}

int run (const Arguments& arguments)
{
    auto settings = settingsFrom (arguments);
    validate (settings);
    requireOneUseOfStandardInput (arguments, settings);
    settleEdge (arguments, settings);

    const auto options = optionsFrom (arguments);
    const auto jobs = arguments.quantity ("jobs", Dimension::count, 1, 4096);
    const auto items = itemsFrom (arguments, settings);

    if (options.existing == Existing::skip)
        requireResumable (items);

    // A batch that is resumed has written its preset already.
    const auto savesPreset = arguments.has ("save-preset")
                             && ! (options.existing == Existing::skip
                                   && kindOf (toPath (arguments.text ("save-preset"))) != FileKind::missing);

    if (savesPreset)
        checkPresetPath (arguments, settings);

    Report report ({ arguments.has ("json"), arguments.has ("quiet"), options.isDryRun, arguments.has ("out-dir") },
                   items.size());
    KernelCache cache (settings, sourcesFor (settings));

    runBatch (items, cache, options, jobs ? static_cast<std::size_t> (jobs->value) : availableCores(),
              { [&] (const Outcome& outcome) { report.finished (outcome); },
                [&] (double share, std::size_t files) { report.progressed (share, files); } });

    const auto status = report.close();

    if (savesPreset && ! options.isDryRun && (status == 0 || items.size() > 1))
        savePresetIfAsked (arguments, settings);

    return status;
}
} // namespace

Command applyCommand()
{
    return {
        "apply",
        "INPUT... (-o FILE | --out-dir DIR) KERNEL [options]",
        "Filter audio files",
        "INPUT is a file, a folder, which is searched with all below it, or - for the standard input. KERNEL is a "
        "response (--ir, --room), a mask (--gaussian, --mask), both, or a --preset. An output appears whole or not at "
        "all.",
        1,
        SIZE_MAX,
        withKernelFlags ({
            outputFlag ("The output, in the format of its extension; - writes WAV to the standard output"),
            { "out-dir", "DIR", "Where the outputs go, with their folders mirrored" },
            { "format", "EXT", "The format under --out-dir, such as wav or flac (default: the input's)" },
            { "tail", "keep|cut", "Whether a response rings on past the input's end (default: keep)" },
            { "bits", "8|16|24|32|float|double",
              "Sample format (default: the input's, else the nearest that loses nothing)" },
            { "dither", "auto|none",
              "Repeatable triangular dither at 16 bits and below, but for silence and what is exact (default: auto)" },
            { "on-clip", "attenuate|clamp|fail",
              "What to do if integer output would overflow; attenuate lowers the whole file just enough (default: "
              "attenuate)" },
            { "precision", "single|double", "Arithmetic (default: single, and double for --bits double)" },
            forceFlag(),
            { "skip-existing", "", "Leave outputs that exist, to resume a batch" },
            { "jobs", "N", "Threads; the output does not depend on it (default: all cores that it may use)", "Options",
              false, 'j' },
            { "shard", "K/N", "Do only the K-th of N disjoint parts of the batch, K from 1" },
            { "json", "", "Print a JSON line for each file" },
            { "dry-run", "", "Check the inputs and list what would be written" },
            quietFlag(),
        }),
        { "faltung apply voice.wav --preset hall -o voice-hall.wav",
          "faltung apply guitar.wav --ir church.wav --mix 30% -o guitar-church.flac",
          "faltung apply noisy.wav --gaussian 2kHz -o smooth.wav",
          "faltung apply library --ir cabinet.wav --out-dir processed --skip-existing" },
        run
    };
}
} // namespace faltung
