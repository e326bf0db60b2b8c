#include "Files/Audio/CoreAudioLayout.h"

#include <algorithm>

namespace faltung
{
namespace
{
using Kind = SpeakerLayout::Kind;
using Labels = std::vector<std::uint64_t>;

// The upper halves of tags. The lower half counts the channels.
constexpr std::uint64_t byLabels = 0, byBitmap = 1, mono = 100, headphones = 102, bFormat = 107, discrete = 147,
                        unknown = 0xffff;

// Labels 1 to 18 are the bits of WAV's mask, counted from 1.
constexpr std::uint64_t lastInMask = 18, leftSurround = 5, leftSide = 10, leftRear = 33, monoLabel = 42,
                        firstDiscrete = 400;

/** L R C, F for the LFE, l r for the surrounds and c for the one between them, ( ) for the rear ones, and < > for those
    beside the center.
*/
constexpr std::pair<std::uint64_t, std::string_view> speakersByTag[] {
    { 108, "LRlr" },     { 109, "LRlrC" },    { 110, "LRlrCc" },   { 113, "LRC" },      { 114, "CLR" },
    { 115, "LRCc" },     { 116, "CLRc" },     { 117, "LRClr" },    { 118, "LRlrC" },    { 119, "LCRlr" },
    { 120, "CLRlr" },    { 121, "LRCFlr" },   { 122, "LRlrCF" },   { 123, "LCRlrF" },   { 124, "CLRlrF" },
    { 125, "LRCFlrc" },  { 126, "LRCFlr<>" }, { 127, "C<>LRlrF" }, { 128, "LRCFlr()" }, { 129, "LRlrCF<>" },
    { 131, "LRc" },      { 132, "LRlr" },     { 133, "LRF" },      { 134, "LRFc" },     { 135, "LRFlr" },
    { 136, "LRCF" },     { 137, "LRCFc" },    { 138, "LRlrF" },    { 139, "LRlrCc" },   { 140, "LRlrC()" },
    { 141, "CLRlrc" },   { 142, "CLRlrcF" },  { 143, "CLRlr()" },  { 144, "CLRlr()c" }, { 148, "LRlrC<>" },
    { 149, "CF" },       { 150, "LCR" },      { 151, "LCRc" },     { 152, "LCRF" },     { 153, "LRcF" },
    { 154, "LCRcF" },    { 155, "LCRlrc" },   { 156, "LCRlr()" },  { 157, "LCRlrFc" },  { 160, "LCRlrF()" },
    { 161, "LCRlrF<>" }, { 168, "CLRF" },     { 169, "CLRcF" },    { 182, "CLRlrFc" },  { 183, "CLRlr()F" },
    { 185, "LR()" }
};

Labels labelsOfTag (std::uint64_t tag)
{
    Labels labels;

    for (const auto& [known, speakers] : speakersByTag)
        for (const auto speaker : known == tag ? speakers : "")
            labels.push_back (speaker == '(' || speaker == ')' ? leftRear + (speaker == ')' ? 1 : 0)
                                                               : std::string_view ("LRCFlr<>c").find (speaker) + 1);

    return labels;
}

SpeakerLayout fromLabels (Labels labels)
{
    const auto has = [&] (std::uint64_t label)
    { return std::find (labels.begin(), labels.end(), label) != labels.end(); };
    const auto isUnnamed = [] (std::uint64_t label)
    { return label == 0 || label == monoLabel || label == firstDiscrete || label >> 16 == 1 || label == UINT32_MAX; };

    if (labels == Labels { 200, 201, 202, 203 })
        return { Kind::bFormat };

    if (std::all_of (labels.begin(), labels.end(), isUnnamed))
        return {};

    // The surrounds are WAV's back pair, unless there is a pair behind them.
    const auto surroundsAreSides = has (leftRear) && ! has (leftSide);
    std::uint32_t mask = 0;

    for (auto& label : labels)
    {
        if (label == leftRear || label == leftRear + 1)
            label += leftSurround - leftRear;
        else if (surroundsAreSides && (label == leftSurround || label == leftSurround + 1))
            label += leftSide - leftSurround;

        if (label == 0 || label > lastInMask || (mask >> (label - 1) & 1) != 0)
            return { Kind::other };

        mask |= 1U << (label - 1);
    }

    auto layout = SpeakerLayout::fromMask (mask);

    for (const auto label : std::is_sorted (labels.begin(), labels.end()) ? Labels {} : labels)
        layout.order.push_back (static_cast<std::size_t> (std::popcount (mask & ((1U << (label - 1)) - 1))));

    return layout;
}

SpeakerLayout parse (std::string_view chunk, std::size_t channels)
{
    const auto tag = numberAt (chunk, 0, 2, bigEndian);

    if (tag == byBitmap)
        return SpeakerLayout::fromMask (static_cast<std::uint32_t> (numberAt (chunk, 4, 4, bigEndian))
                                        & ((1U << lastInMask) - 1));

    if (numberAt (chunk, tag == byLabels ? 8 : 2, tag == byLabels ? 4 : 2, bigEndian) != channels || tag == discrete
        || tag == unknown || (tag >= mono && tag <= headphones))
        return {};

    auto labels = labelsOfTag (tag);

    for (std::size_t c = 0; tag == byLabels && c < channels; ++c)
        labels.push_back (numberAt (chunk, 12 + 20 * c, 4, bigEndian));

    if (labels.size() != channels)
        return { tag == bFormat && channels == 4 ? Kind::bFormat : Kind::other };

    return fromLabels (std::move (labels));
}
} // namespace

SpeakerLayout readCoreAudioLayout (std::string chunk, std::size_t channels)
{
    auto layout = parse (chunk, channels);

    if (layout.kind != Kind::unstated)
        layout.coreAudio = std::move (chunk);

    return layout;
}

std::string writeCoreAudioLayout (const SpeakerLayout& layout, std::size_t channels)
{
    if (layout.kind == Kind::bFormat && channels == 4)
        return toBytes (bFormat << 16 | channels, 4, bigEndian) + toBytes (0, 8);

    if (layout.kind != Kind::speakers || layout.mask >> lastInMask != 0
        || static_cast<std::size_t> (std::popcount (layout.mask)) != channels)
        return {};

    return toBytes (byBitmap << 16, 4, bigEndian) + toBytes (layout.mask, 4, bigEndian) + toBytes (0, 4);
}
} // namespace faltung
