#include "Plugin/HostBuses.h"

#include <numeric>

namespace faltung
{
namespace
{
using Set = juce::AudioChannelSet;

std::optional<Speaker> speakerOf (Set::ChannelType type, const Set& set)
{
    const auto has = [&set] (Set::ChannelType other) { return set.getChannelIndexForType (other) >= 0; };

    // JUCE's first types are WAV's, counted from 1. Its surrounds are the back pair, unless there is a pair behind
    // them.
    if ((type == Set::leftSurround || type == Set::rightSurround) && has (Set::leftSurroundRear))
        return type == Set::leftSurround ? Speaker::sideLeft : Speaker::sideRight;

    if (type >= Set::left && type <= Set::topRearRight)
        return static_cast<Speaker> (type - Set::left);

    switch (type)
    {
        case Set::leftSurroundRear: return Speaker::backLeft;
        case Set::rightSurroundRear: return Speaker::backRight;
        case Set::wideLeft: return Speaker::leftOfCenter;
        case Set::wideRight: return Speaker::rightOfCenter;
        case Set::topSideLeft: return Speaker::topSideLeft;
        case Set::topSideRight: return Speaker::topSideRight;
        default: return std::nullopt;
    }
}
} // namespace

Bus busOf (const Set& set)
{
    const auto count = static_cast<std::size_t> (set.size());
    constexpr auto front = bitOf (Speaker::left) | bitOf (Speaker::right);
    std::uint32_t mask = 0;

    if (count <= 2)
        return std::max<std::size_t> (count, 1);

    if (set.getAmbisonicOrder() > 0)
        return Bus::ofKind (count, Bus::Kind::ambix);

    for (const auto type : set.getChannelTypes())
        if (const auto speaker = speakerOf (type, set))
            mask |= bitOf (*speaker);

    const auto bus = Bus::withMask (count, mask);
    return bus.mask == mask && (mask & front) == front ? bus : Bus::ofKind (count, Bus::Kind::discrete);
}

std::array<int, Layout::mostChannels> placesOf (const Set& set)
{
    const auto bus = busOf (set);
    std::array<int, Layout::mostChannels> places {};
    std::iota (places.begin(), places.end(), 0);

    for (int place = 0; bus.isWide() && bus.kind == Bus::Kind::speakers && place < set.size(); ++place)
        places[*bus.channelOf (*speakerOf (set.getTypeOfChannel (place), set))] = place;

    return places;
}

bool isPlayable (const Set& input, const Set& output)
{
    const auto isUsual = [] (const Set& set) { return set == Set::mono() || set == Set::stereo(); };

    if (output.size() > 2)
        return output.size() <= static_cast<int> (Layout::mostChannels) && (input == output || isUsual (input));

    if (input.size() <= 2)
        return isUsual (input) && isUsual (output) && input.size() <= output.size();

    const auto bus = busOf (input);
    return output == Set::stereo() && (bus.channels == 6 || bus.channels == 8) && bus.channelOf (Speaker::lfe)
           && bus.mask < bitOf (Speaker::top);
}
} // namespace faltung
