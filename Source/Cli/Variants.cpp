#include "Cli/Variants.h"

#include "Batch/IrPool.h"
#include "Cli/Console.h"
#include "Cli/KernelFlags.h"

#include <algorithm>
#include <set>

namespace faltung
{
namespace
{
constexpr std::size_t mostVariants = 10000;

bool namesFile (const std::string& flag)
{
    const auto* setting = findSetting (flag);
    return flag == "preset" || (setting != nullptr && setting->placeholder() == "FILE");
}

/** Nothing for a range. */
std::vector<std::string> valuesOfList (const std::string& name, const std::string& text)
{
    const auto separator = text.find (';') != npos ? ';' : ',';
    std::vector<std::string> values;

    if (text.find (separator) == npos || (text.find ("..") != npos && ! namesFile (name)))
        return values;

    const auto* setting = findSetting (name);

    if (setting == nullptr && name != "preset")
        throw UsageError ("--vary: {} is no setting; it takes the flags of the kernel and the mix, and preset",
                          excerpt (name));

    if (separator == ',' && setting != nullptr && setting->placeholder() == "X,Y,Z")
        throw UsageError ("--vary {}: its values hold commas, so put ; between them, and quotes around all", name);

    for (std::size_t at = 0; at < text.size(); at += values.back().size() + 1)
        values.push_back (text.substr (at, text.find (separator, at) - at));

    for (auto& value : values)
        value = trimmed (value);

    if (std::set (values.begin(), values.end()).size() < values.size())
        throw UsageError ("--vary {}: a value is there twice; remove one", name);

    if (setting != nullptr && setting->placeholder() == "WIDTH" && parseNumber (values.front())
        && ! parseNumber (values.back()))
        printWarning (fmt::format ("--vary {}: {} has no unit, so it is in frames; give each value its own", name,
                                   values.front()));

    return values;
}

void multiply (std::vector<Variant>& variants, const std::string& name, const std::vector<std::string>& values)
{
    if (variants.size() * values.size() > mostVariants)
        throw UsageError ("--vary: its lists multiply to more than the limit of {} outputs", mostVariants);

    for (const auto& variant : std::exchange (variants, {}))
    {
        for (const auto& value : values)
        {
            auto& [arguments, varied] = variants.emplace_back (variant);
            varied.emplace_back (name, value);

            if (! arguments.flags.try_emplace (name, std::vector { value }).second)
                throw UsageError ("--vary {0} takes the place of --{0}, or of another --vary {0}: give one of them",
                                  name);
        }
    }
}
} // namespace

std::string Variant::suffix() const
{
    std::string text;

    for (const auto& [name, value] : values)
        text += fmt::format ("-{}-{}", name, namesFile (name) ? toUtf8 (toPath (value).stem()) : value);

    std::erase (text, ' ');
    std::replace_if (
        text.begin(), text.end(), [] (char c) { return std::string_view (R"(<>:"/\|?*)").find (c) != npos; }, '_');
    return text;
}

std::string Variant::label() const
{
    std::string text;

    for (const auto& [name, value] : values)
        text += fmt::format ("{}{} {}", text.empty() ? "" : ", ", name, value);

    return text;
}

Flag varyListFlag()
{
    return { "vary", "NAME=A,B,C",
             "One result for each value of that setting. Several lists multiply. Where a value holds commas, put ; "
             "between them" };
}

std::vector<Variant> variantsFrom (const Arguments& given, bool allowsRanges)
{
    std::vector<Variant> variants { { given, {} } };
    auto node = variants.front().arguments.flags.extract ("vary");
    std::vector<std::string> ranges;

    for (const auto& text : node ? node.mapped() : std::vector<std::string>())
    {
        const auto equals = std::min (text.find ('='), text.size());
        const auto name = text.substr (0, equals);

        if (const auto values = valuesOfList (name, text.substr (std::min (equals + 1, text.size()))); ! values.empty())
            multiply (variants, name, values);
        else if (allowsRanges)
            ranges.push_back (text);
        else
            throw UsageError ("--vary: {} is not a list such as room=1s,2s,4s; a range goes with faltung apply",
                              excerpt (text));
    }

    for (auto& variant : variants)
        if (! ranges.empty())
            variant.arguments.flags["vary"] = ranges;

    if (variants.front().values.empty())
        return variants;

    if (given.has ("save-preset"))
        throw UsageError ("a preset holds one sound, so --save-preset does not go with a list of --vary");

    if (std::count (given.operands.begin(), given.operands.end(), "-") > 0
        || (given.has ("output") && OutputFile::isStream (given.text ("output"))))
        throw UsageError ("a list of --vary needs files, since a pipe can be used only once");

    printEachWarningOnce();
    return variants;
}

std::vector<Variant> forEachIr (const std::vector<std::string>& files, const std::vector<Variant>& variants)
{
    std::vector<Variant> all;

    for (const auto& file : files)
    {
        for (auto variant : variants)
        {
            variant.arguments.operands.clear();
            variant.arguments.flags.erase ("ir-pool");
            variant.arguments.flags["ir"] = { file };
            all.push_back (std::move (variant));
        }
    }

    printEachWarningOnce();
    return all;
}

std::vector<std::string> irsBelow (const std::string& folder, const Arguments& arguments)
{
    Arguments reading;

    for (const auto* flag : { "column", "ir-format" })
        if (arguments.has (flag))
            reading.flags[flag] = { arguments.text (flag) };

    return listPool (folder, arguments.has ("out-dir") ? arguments.text ("out-dir") : "", settingsFrom (reading));
}

int runEach (std::size_t count, const std::function<void (std::size_t)>& action)
{
    auto status = 0;

    for (std::size_t i = 0; i < count; ++i)
    {
        try
        {
            action (i);
        }
        catch (const Error& problem)
        {
            if (count == 1 || dynamic_cast<const UsageError*> (&problem) != nullptr)
                throw;

            printError (problem.diagnostic.message (asFlag));
            status = 1;
        }
    }

    return status;
}
} // namespace faltung
