#include "Kernels/Routing/Decoders.h"

#include "Base/Messages/Diagnostic.h"

#include <algorithm>
#include <array>
#include <numbers>

namespace faltung
{
namespace
{
/** A speaker's channels in a HeSuVi file, for the left and the right ear. */
struct EarChannels
{
    Speaker speaker;
    std::array<std::size_t, 2> of14, of7;
};

constexpr std::array<EarChannels, 8> hesuviChannels { { { Speaker::left, { 0, 1 }, { 0, 1 } },
                                                        { Speaker::right, { 8, 7 }, { 1, 0 } },
                                                        { Speaker::center, { 6, 13 }, { 6, 6 } },
                                                        { Speaker::lfe, { 6, 13 }, { 6, 6 } },
                                                        { Speaker::backLeft, { 4, 5 }, { 4, 5 } },
                                                        { Speaker::backRight, { 12, 11 }, { 5, 4 } },
                                                        { Speaker::sideLeft, { 2, 3 }, { 2, 3 } },
                                                        { Speaker::sideRight, { 10, 9 }, { 3, 2 } } } };
} // namespace

ChannelMatrix foldTrueStereo()
{
    return { 2, { { 0, 0 }, { 2, 0 }, { 1, 1 }, { 3, 1 } } };
}

// FuMa is W X Y Z with W 3 dB down, and AmbiX is W Y Z X. X points ahead, and Y to the left.
ChannelMatrix fumaToAmbix (std::size_t channels)
{
    ChannelMatrix matrix { 4, { { 0, 0, std::numbers::sqrt2 }, { 2, 1 }, { 1, 3 } } };

    if (channels != 3 && channels != 5 && channels != 7) // These are horizontal, and have no Z.
        matrix.entries.push_back ({ 3, 2 });

    return matrix;
}

ChannelMatrix ambixToStereo()
{
    constexpr auto side = std::numbers::sqrt3 / 4;
    return { 2, { { 0, 0, 0.5 }, { 3, 0, 0.25 }, { 1, 0, side }, { 0, 1, 0.5 }, { 3, 1, 0.25 }, { 1, 1, -side } } };
}

ChannelMatrix hesuviToEars (const IrFormat& ir, const ChannelLayout& input)
{
    ChannelMatrix matrix;

    for (std::size_t c = 0; c < input.channels; ++c)
    {
        const auto found = std::find_if (hesuviChannels.begin(), hesuviChannels.end(),
                                         [&] (const EarChannels& ears) { return ears.speaker == input.speakerAt (c); });

        if (found == hesuviChannels.end())
            throw Error (
                "{} has the speakers of 7.1, and the input's channel {} is {}; HeSuVi takes stereo, 5.1 or 7.1",
                ir.name, c + 1, input.speakerAt (c) ? "none of them" : "not marked as a speaker");

        for (const auto channel : ir.channels == 14 ? found->of14 : found->of7)
            matrix.addOutput (channel);
    }

    return matrix;
}
} // namespace faltung
