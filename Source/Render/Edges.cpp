#include "Render/Edges.h"

#include "Engine/faltung/Convolve.h"
#include "Settings/Error.h"

#include <algorithm>
#include <utility>

namespace faltung
{
std::uint64_t frameAt (std::int64_t position, std::uint64_t frames, Edge edge)
{
    const auto count = static_cast<std::int64_t> (frames);

    if (edge == Edge::nearest || count == 1)
        return static_cast<std::uint64_t> (std::clamp<std::int64_t> (position, 0, count - 1));

    const auto period = edge == Edge::wrap ? count : (edge == Edge::reflect ? 2 * count : 2 * count - 2);
    const auto phase = (position % period + period) % period;
    return static_cast<std::uint64_t> (phase < count ? phase : period - phase - (edge == Edge::reflect ? 1 : 0));
}

Renormalizer::Renormalizer (const Taps& taps)
{
    long double sum = 0;
    sumBefore.push_back (0);

    for (const auto tap : taps)
    {
        sum += static_cast<long double> (tap);
        sumBefore.push_back (static_cast<double> (sum));
        least += 1e-9 * std::abs (tap);
    }
}

double Renormalizer::weightInside (std::uint64_t index, std::uint64_t inputFrames) const
{
    const auto sumTo = [this] (std::uint64_t end)
    { return sumBefore[static_cast<std::size_t> (std::min<std::uint64_t> (end, sumBefore.size() - 1))]; };
    const auto weight = sumTo (index + 1) - sumTo (index + 1 - std::min (index + 1, inputFrames));

    if (! (std::abs (weight) > least))
        throw Error ("the mask's weights inside the input sum to zero, so --edge renormalize cannot divide by them; "
                     "use another --edge");

    return weight;
}

std::vector<double> smooth (const std::vector<double>& values, Settings settings)
{
    const auto subtractsLater = settings.edge == Edge::renormalize && std::exchange (settings.residual, false);
    const auto mask = makeMask (settings, {}, 1);
    const auto reach = mask.taps.size() - 1;

    if (settings.edge == Edge::discard && values.size() <= reach)
        throw Error ("--edge discard leaves nothing of {} under a mask of {}; lower --radius, or use another --edge",
                     counted (values.size(), "value"), reach + 1);

    const auto before = repeatsInput (settings.edge) ? reach - mask.center : 0;
    auto padded = values;

    if (repeatsInput (settings.edge))
    {
        padded.resize (values.size() + reach);

        for (std::size_t n = 0; n < padded.size(); ++n)
            padded[n] = values[frameAt (static_cast<std::int64_t> (n) - static_cast<std::int64_t> (before),
                                        values.size(), settings.edge)];
    }

    const auto full = convolve (padded, mask.taps);
    const auto first = settings.edge == Edge::discard ? reach : before + mask.center;
    std::vector<double> result (full.data() + first,
                                full.data() + (settings.edge == Edge::discard ? 0 : first) + values.size());

    if (settings.edge == Edge::renormalize)
        Renormalizer (mask.taps).apply (result.data(), result.size(), first, values.size());

    if (subtractsLater)
        std::transform (values.begin(), values.end(), result.begin(), result.begin(), std::minus());

    return result;
}
} // namespace faltung
