#include "Kernels/Routing/Decoders.h"

#include "Base/Checkpoint.h"
#include "Kernels/Routing/Route.h"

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

/** FuMa is W X Y Z with W 3 dB down, and AmbiX is W Y Z X. X points ahead, and Y to the left. */
void fumaToAmbix (ImpulseResponse& ir)
{
    auto& c = ir.channels;
    c.resize (c.size() == 5 || c.size() == 7 ? 3
                                             : std::min<std::size_t> (c.size(), 4)); // those are horizontal, with no Z
    c.resize (4, zeros<double> (ir.frames()));
    std::rotate (c.begin() + 1, c.begin() + 2, c.end());
    forEachIndex (ir.frames(), [&w = c[0]] (std::size_t n) { w[n] *= std::numbers::sqrt2; });
}
} // namespace

void foldTrueStereo (ImpulseResponse& ir)
{
    for (std::size_t output = 0; output < 2; ++output)
        for (std::size_t n = 0; n < ir.frames(); ++n)
            ir.channels[output][n] += ir.channels[2 + output][n];

    ir.channels.resize (2);
}

void decodeToStereo (ImpulseResponse& ir, ChannelLayout::Kind kind)
{
    if (kind == ChannelLayout::Kind::fuma)
        fumaToAmbix (ir);

    auto& c = ir.channels;

    for (std::size_t n = 0; n < ir.frames(); ++n)
    {
        const auto middle = 0.5 * (c[0][n] + 0.5 * c[3][n]), side = 0.5 * (std::numbers::sqrt3 / 2 * c[1][n]);
        c[0][n] = middle + side;
        c[1][n] = middle - side;
    }

    c.resize (2);
}

Wiring keepAmbisonic (ImpulseResponse& ir, ChannelLayout::Kind kind, std::size_t inputs, std::size_t mostOutputs)
{
    if (kind == ChannelLayout::Kind::fuma)
        fumaToAmbix (ir);

    const auto outputs = std::min (ir.channels.size(), mostOutputs);
    ir.channels.resize (outputs);
    ir.scale (1 / static_cast<double> (inputs));

    while (ir.channels.size() < inputs * outputs)
        ir.channels.push_back (padded (0, ir.channels[ir.channels.size() % outputs], 0));

    auto wiring = Wiring::matrix (inputs, outputs);
    wiring.name = "ambisonic";
    wiring.fullOutputs = static_cast<double> (orderOfChannel (outputs)); // in SN3D each order has the power of W
    return wiring;
}

Wiring arrangeHesuvi (ImpulseResponse& ir, const ChannelLayout& input)
{
    std::vector<Taps> paths;

    for (std::size_t c = 0; c < input.channels; ++c)
    {
        const auto found = std::find_if (hesuviChannels.begin(), hesuviChannels.end(),
                                         [&] (const EarChannels& ears) { return ears.speaker == input.speakerAt (c); });

        if (found == hesuviChannels.end())
            throw RoutingError ("{} has the speakers of 7.1, and the input's channel {} is {}; give `routing` hesuvi "
                                "stereo, 5.1 or 7.1",
                                ir.name, c + 1, input.speakerAt (c) ? "none of them" : "not marked as a speaker");

        for (const auto channel : ir.channels.size() == 14 ? found->of14 : found->of7)
            paths.push_back (padded (0, ir.channels[channel], 0));
    }

    ir.channels = std::move (paths);
    ir.isCoefficients = true;
    auto wiring = Wiring::matrix (input.channels, 2);
    wiring.name = fmt::format ("hesuvi, {} to two ears", input.name());
    return wiring;
}
} // namespace faltung
