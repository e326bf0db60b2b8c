#include "Cli/ApplyFlags.h"

#include "Cli/Process.h"
#include "Files/IrFiles.h"
#include "Files/System/FileSystem.h"

namespace faltung
{
namespace
{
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

std::vector<SettingRange> rangesFrom (Arguments& arguments)
{
    std::vector<SettingRange> ranges;

    for (const auto& text : arguments.has ("vary") ? arguments.flags["vary"] : std::vector<std::string>())
    {
        const auto& range = ranges.emplace_back (text);
        const std::string name (range.setting->name);

        // The seed that is given decides the draws, whatever seeds are drawn.
        if (name != "seed" && ! arguments.flags.try_emplace (name, std::vector { range.high }).second)
            throw UsageError ("--vary {0} takes the place of --{0}, or of another --vary {0}: give one of them", name);
    }

    return ranges;
}

Flag bitsFlag (std::string help)
{
    return { "bits", "8|16|24|32|float|double", std::move (help) };
}

std::optional<Encoding> encodingFrom (const Arguments& arguments)
{
    return arguments.choice<Encoding> ("bits", { "8", "16", "24", "32", "float", "double" });
}

RenderJob jobFrom (const Arguments& arguments, Settings settings)
{
    const auto textOf = [&] (std::string_view flag) { return arguments.has (flag) ? arguments.text (flag) : ""; };

    if (arguments.has ("level") && arguments.has ("output") && OutputFile::isStream (arguments.text ("output")))
        throw UsageError ("--level does not go with a pipe as the output; write a file");

    return RenderJob (std::move (settings), { textOf ("tail"), textOf ("level"),
                                              arguments.choice<Precision> ("precision", { "single", "double" }),
                                              arguments.has ("edge"), arguments.has ("gain") });
}

OutputOptions optionsFrom (const Arguments& arguments)
{
    if (arguments.has ("force") && arguments.has ("skip-existing"))
        throw UsageError ("--force and --skip-existing contradict each other: give one of them");

    OutputOptions options;
    options.encoding = encodingFrom (arguments);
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

std::vector<BatchItem> itemsFrom (const Arguments& arguments, const std::string& suffix, FileGuard& guard)
{
    if (arguments.has ("output") == arguments.has ("out-dir"))
        throw UsageError ("give either -o FILE or --out-dir DIR, to say where the result goes");

    const auto copies = static_cast<std::size_t> (
        arguments.quantity ("copies", Dimension::count, 1, 10000).value_or (Quantity {}).value);

    const auto draws = arguments.has ("ir-pool") || arguments.has ("vary");

    if (copies > 0 && ! draws)
        throw UsageError ("--copies needs --ir-pool or --vary with a range, or they would all be the same");

    std::vector<BatchItem> items;

    if (arguments.has ("output"))
    {
        addCopies (items, singleItem (arguments), copies);
    }
    else
    {
        items = planBatch ({ arguments.operands, arguments.text ("out-dir"),
                             arguments.has ("format")
                                 ? std::optional (containerForOutput ("--format ." + arguments.text ("format")))
                                 : std::nullopt,
                             arguments.has ("ir-pool") ? arguments.text ("ir-pool") : "", copies, draws });
    }

    for (auto& item : items)
        item.output = withSuffix (item.output, suffix);

    for (const auto& item : items)
        if (arguments.has ("output"))
            guard.reads (item.input, FileGuard::inputUse);
        else
            guard.readsInput (item.input);

    for (const auto& item : items)
        if (! item.error)
            guard.writes (item.output, "the result of " + item.input, { FileGuard::inputUse, item.input });

    keepShard (items, shardFrom (arguments));

    if (arguments.has ("skip-existing"))
        requireResumable (items);

    return items;
}
} // namespace faltung
