#include "Files/FilterSets/SetFiles.h"

#include "Files/FilterSets/ConvolverCfg.h"
#include "Files/FilterSets/Jconvolver.h"
#include "Files/OtherTools.h"
#include "Files/System/FileSystem.h"
#include "Files/System/InputFile.h"
#include "Files/Text/TextEncoding.h"
#include "Settings/Quantity.h"

namespace faltung
{
namespace
{
/** A .cfg begins with numbers too, but with three or more, of which the first is a rate. */
bool isCoefficients (std::string_view text)
{
    for (auto [number, rest] : filledLines (text))
    {
        if (rest.starts_with ('#') || rest.starts_with ('*') || rest.starts_with ("//"))
            continue;

        const auto word = takeWord (rest);
        const auto first = parseNumber (word.substr (0, word.find_first_of (",;")));
        takeWord (rest);
        return first && (*first < 1000 || rest.empty());
    }

    return false;
}
} // namespace

bool hasFilterSetExtension (std::string_view name)
{
    const auto extension = extensionOf (name);
    return extension == "conf" || extension == "cfg";
}

std::optional<FilterSet> readFilterSet (const std::string& name)
{
    if (! hasFilterSetExtension (name) || kindOf (toPath (name)) != FileKind::regular)
        return std::nullopt;

    InputFile input (name);

    if (const auto start = decodeText (input.peek (0, 1 << 16)); ! start || isCoefficients (*start))
        return std::nullopt;

    refuseConfigurations (input);
    const auto text = decodeText (input.readAll (FilterSet::mostTextBytes));

    if (! text)
        throw Error ("{}: it is not text all through, so it is no filter set", name);

    return extensionOf (name) == "conf" ? parseJconvolver (*text, name) : parseConvolverCfg (*text, name);
}
} // namespace faltung
