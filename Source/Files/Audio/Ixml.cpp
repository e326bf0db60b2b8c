#include "Files/Audio/Ixml.h"

#include "Base/Messages/Strings.h"
#include "Kernels/Routing/ChannelLayout.h"
#include "Settings/Quantity.h"

namespace faltung
{
namespace
{
/** The text in the next element of that name, after which `xml` then begins. Empty if there is none. */
std::string_view takeElement (std::string_view& xml, const std::string& name)
{
    const auto open = xml.find ("<" + name + ">"), close = xml.find ("</" + name + ">", open);

    if (close == npos)
        return {};

    const auto text = xml.substr (0, close).substr (open + name.size() + 2);
    xml.remove_prefix (close);
    return trimmed (text);
}
} // namespace

bool ixmlSaysAmbix (std::string_view xml, std::size_t channels)
{
    std::size_t count = 0;

    for (auto track = takeElement (xml, "TRACK"); ! track.empty(); track = takeElement (xml, "TRACK"), ++count)
    {
        // The function is such as ACN2-FOA. The tracks may be listed in any order.
        auto rest = track;
        const auto function = takeElement (rest, "FUNCTION"), place = takeElement (track, "INTERLEAVE_INDEX");
        const auto channel = place.empty() ? static_cast<double> (count) : parseNumber (place).value_or (0) - 1;

        if (function.substr (0, function.find ('-')) != fmt::format ("ACN{}", channel))
            return false;
    }

    return count == channels && isAmbisonicCount (channels);
}

void removeElement (std::string& xml, const std::string& name)
{
    const auto closing = "</" + name + ">";

    if (const auto first = xml.find ("<" + name + ">"), last = xml.find (closing, first); last != npos)
        xml.erase (first, last + closing.size() - first);
}
} // namespace faltung
