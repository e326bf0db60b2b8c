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

ChannelLayout layoutOf (const Set& set)
{
    const auto count = static_cast<std::size_t> (set.size());
    constexpr auto front = bitOf (Speaker::left) | bitOf (Speaker::right);
    std::uint32_t channelMask = 0;

    if (count <= 2)
        return std::max<std::size_t> (count, 1);

    if (set.getAmbisonicOrder() > 0)
        return ChannelLayout::ofKind (count, ChannelLayout::Kind::ambix);

    for (const auto type : set.getChannelTypes())
        if (const auto speaker = speakerOf (type, set))
            channelMask |= bitOf (*speaker);

    const auto layout = ChannelLayout::withMask (count, channelMask);
    return layout.channelMask == channelMask && (channelMask & front) == front
               ? layout
               : ChannelLayout::ofKind (count, ChannelLayout::Kind::discrete);
}

std::array<int, HostLayout::mostChannels> placesOf (const Set& set)
{
    const auto layout = layoutOf (set);
    std::array<int, HostLayout::mostChannels> places {};
    std::iota (places.begin(), places.end(), 0);

    for (int place = 0; layout.isWide() && layout.kind == ChannelLayout::Kind::speakers && place < set.size(); ++place)
        places[*layout.channelOf (*speakerOf (set.getTypeOfChannel (place), set))] = place;

    return places;
}

bool isPlayable (const Set& input, const Set& output)
{
    const auto isUsual = [] (const Set& set) { return set == Set::mono() || set == Set::stereo(); };

    if (output.size() > 2)
        return output.size() <= static_cast<int> (HostLayout::mostChannels) && (input == output || isUsual (input));

    if (input.size() <= 2)
        return isUsual (input) && isUsual (output) && input.size() <= output.size();

    const auto layout = layoutOf (input);
    return output == Set::stereo() && (layout.channels == 6 || layout.channels == 8) && layout.channelOf (Speaker::lfe)
           && layout.channelMask < bitOf (Speaker::top);
}
} // namespace faltung
