#include "Kernels/Routing/Wiring.h"

#include "Engine/faltung/Kernel.h"
#include "Settings/Error.h"

#include <numbers>

namespace faltung
{
namespace
{
/** Two cardioids, 60 degrees to either side. In FuMa order W is 3 dB down, X points ahead and Y to the left. */
void decodeBFormat (Response& response)
{
    auto& c = response.channels;

    for (std::size_t n = 0; n < response.frames(); ++n)
    {
        const auto middle = 0.5 * (std::numbers::sqrt2 * c[0][n] + 0.5 * c[1][n]);
        const auto side = 0.5 * (std::numbers::sqrt3 / 2 * c[2][n]);
        c[0][n] = middle + side;
        c[1][n] = middle - side;
    }

    c.resize (2);
}

/** The same signal goes into both inputs. */
void foldTrueStereo (Response& response)
{
    for (std::size_t output = 0; output < 2; ++output)
        for (std::size_t n = 0; n < response.frames(); ++n)
            response.channels[output][n] += response.channels[2 + output][n];

    response.channels.resize (2);
}

Wiring matrix (std::size_t inputs, std::size_t outputs)
{
    const auto* familiar =
        outputs != 2 ? "" : (inputs == 1 ? "mono to stereo, " : (inputs == 2 ? "true-stereo, " : ""));
    return { Wiring::Kind::matrix, inputs, outputs, fmt::format ("{}matrix {}x{}", familiar, inputs, outputs) };
}

Wiring byCounts (const Response& response, Routing routing, std::size_t inputs)
{
    const auto channels = response.channels.size();

    if (channels == 1 && routing != Routing::matrix)
        return { Wiring::Kind::shared, inputs, inputs, inputs == 1 ? "mono" : "mono response on each channel" };

    if (channels == inputs && routing != Routing::matrix)
        return { Wiring::Kind::parallel, inputs, inputs, inputs == 2 ? "parallel stereo" : "parallel" };

    if (channels % inputs != 0 || routing == Routing::parallel)
        throw Error ("{} has {} and the input has {}, which {}; pick channels with --ir-channels", response.name,
                     counted (channels, "channel"), inputs,
                     routing == Routing::automatic ? "no routing fits" : "this --routing does not fit");

    const auto outputs = channels / inputs;

    if (outputs > Kernel::maxChannels)
        throw Error ("{}: {} outputs are past the limit of 64 channels; pick channels with --ir-channels",
                     response.name, outputs);

    return matrix (inputs, outputs);
}
} // namespace

Wiring wire (Response& response, Routing routing, std::size_t inputs)
{
    if (routing != Routing::trueStereo && routing != Routing::bFormat)
        return byCounts (response, routing, inputs);

    const auto* name = routing == Routing::bFormat ? "b-format" : "true-stereo";

    if (response.channels.size() != 4 || inputs > 2)
        throw Error ("{} has {} and the input has {}, but --routing {} takes 4 and mono or stereo; pick channels with "
                     "--ir-channels",
                     response.name, counted (response.channels.size(), "channel"), inputs, name);

    if (routing == Routing::bFormat)
        decodeBFormat (response);
    else if (inputs == 1)
        foldTrueStereo (response);

    auto wiring = byCounts (response, Routing::automatic, inputs);
    wiring.name = fmt::format ("{}{}", name, inputs == 1 ? " from mono" : "");
    return wiring;
}

std::optional<std::size_t> Wiring::channel (std::size_t input, std::size_t output) const noexcept
{
    output = outputs == 1 ? 0 : output;

    if (kind == Kind::matrix)
        return input * outputs + output;

    return input == output ? std::optional (kind == Kind::shared ? 0 : input) : std::nullopt;
}

Wiring wiringForBoth (const Wiring& first, const Wiring& second, std::size_t outputs)
{
    if (first.kind == Wiring::Kind::matrix || second.kind == Wiring::Kind::matrix)
        return matrix (first.inputs, outputs);

    return first.kind == Wiring::Kind::shared ? second : first;
}

std::size_t likelyInputs (std::size_t channels, Routing routing)
{
    if (routing == Routing::matrix)
        return channels % 2 == 0 && channels > 2 ? 2 : 1;

    return routing != Routing::parallel && channels == 4 ? 2 : std::min (channels, Kernel::maxChannels);
}
} // namespace faltung
