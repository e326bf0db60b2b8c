#include "Cli/ApplyFlags.h"

#include "Cli/Process.h"
#include "Files/IrFiles.h"
#include "Files/System/FileSystem.h"

namespace faltung
{
namespace
{
/** The number before that unit, in any letter case. */
std::optional<double> numberIn (std::string_view text, std::string_view unit)
{
    const auto words = lowerCase (trimmed (text));
    return words.ends_with (unit) ? parseNumber (trimmed (words.substr (0, words.size() - unit.size()))) : std::nullopt;
}

void readTail (const Arguments& arguments, RenderOptions& options)
{
    if (! arguments.has ("tail"))
        return;

    const auto& text = arguments.text ("tail");
    const auto word = lowerCase (trimmed (text));
    options.tail = word == "cut" ? Tail::cut : (word == "wrap" ? Tail::wrap : Tail::keep);
    options.tailDb = numberIn (text, word.ends_with ("db") ? "db" : "");

    if (options.tail == Tail::keep && word != "keep" && ! (options.tailDb >= -200.0 && options.tailDb < 0.0))
        throw UsageError ("--tail: {} is not one of keep, cut, wrap, or a level below the peak such as -60dB",
                          excerpt (text));
}

LevelTarget levelFrom (const Arguments& arguments)
{
    const auto& text = arguments.text ("level");

    if (arguments.has ("gain"))
        throw UsageError ("--level and --gain both set the output's level: give one of them");

    if (arguments.has ("output") && OutputFile::isStream (arguments.text ("output")))
        throw UsageError ("--level does not go with a pipe as the output; write a file");

    if (lowerCase (trimmed (text)) == "input")
        return {};

    const auto lufs = numberIn (text, "lufs") ? numberIn (text, "lufs") : numberIn (text, "lkfs");

    if (lufs && *lufs > -70 && *lufs <= 0)
        return { LevelTarget::Measure::loudness, *lufs };

    if (const auto peak = numberIn (text, "dbtp"); peak && *peak >= -120 && *peak <= 24)
        return { LevelTarget::Measure::truePeak, *peak };

    throw UsageError (
        "--level: {} is not input, a loudness above -70LUFS and up to 0LUFS, or a true peak from -120dBTP "
        "to 24dBTP",
        excerpt (text));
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

BatchItem singleItem (const Arguments& arguments)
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

    if (arguments.has ("copies") && (input == "-" || OutputFile::isStream (output)))
        throw UsageError ("--copies needs files, since a pipe can be used only once");

    containerForOutput (output);
    return { input, output, 0, {}, toUtf8 (toPath (input).filename()) };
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
} // namespace

RenderOptions optionsFrom (const Arguments& arguments)
{
    if (arguments.has ("force") && arguments.has ("skip-existing"))
        throw UsageError ("--force and --skip-existing contradict each other: give one of them");

    RenderOptions options;
    readTail (arguments, options);
    options.level = arguments.has ("level") ? std::optional (levelFrom (arguments)) : std::nullopt;
    options.encoding = arguments.choice<Encoding> ("bits", { "8", "16", "24", "32", "float", "double" });
    options.precision = arguments.choice<Precision> ("precision", { "single", "double" });
    options.dither = arguments.choiceIndex ("dither", { "auto", "none" }).value_or (0) == 0;
    options.onClip =
        arguments.choice<OnClip> ("on-clip", { "attenuate", "clamp", "fail" }).value_or (OnClip::attenuate);
    options.existing = arguments.has ("force") ? Existing::replace
                                               : (arguments.has ("skip-existing") ? Existing::skip : Existing::fail);
    options.isDryRun = arguments.has ("dry-run");
    options.makesFolders = arguments.has ("out-dir");
    options.picksForSkipped = arguments.has ("json");
    return options;
}

std::vector<BatchItem> itemsFrom (const Arguments& arguments, const std::vector<std::string>& kernelFiles)
{
    if (arguments.has ("output") == arguments.has ("out-dir"))
        throw UsageError ("give either -o FILE or --out-dir DIR, to say where the result goes");

    const auto copies = static_cast<std::size_t> (
        arguments.quantity ("copies", Dimension::count, 1, 10000).value_or (Quantity {}).value);

    if (copies > 0 && ! arguments.has ("ir-pool"))
        throw UsageError ("--copies needs --ir-pool, or they would all be the same");

    std::vector<BatchItem> items;

    if (arguments.has ("output"))
    {
        addCopies (items, singleItem (arguments), copies);

        for (const auto& item : items)
            requireApart (item.output, kernelFiles, "the kernel is read from it");
    }
    else
    {
        items = planBatch ({ arguments.operands, arguments.text ("out-dir"),
                             arguments.has ("format")
                                 ? std::optional (containerForOutput ("--format ." + arguments.text ("format")))
                                 : std::nullopt,
                             arguments.has ("ir-pool") ? arguments.text ("ir-pool") : "", copies });
    }

    if (arguments.has ("out-dir") || copies > 0)
        requireDistinct (items, kernelFiles);

    keepShard (items, shardFrom (arguments));

    if (arguments.has ("skip-existing"))
        requireResumable (items);

    return items;
}
} // namespace faltung
