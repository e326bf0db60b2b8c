#include "Render/Edges.h"

#include "Base/Messages/Diagnostic.h"
#include "Engine/faltung/Convolve.h"

#include <algorithm>
#include <limits>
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
        throw Error ("the mask's weights inside the input sum to zero, so `edge` renormalize cannot divide by them; "
                     "use another `edge`");

    return weight;
}

namespace
{
/** The values with their edges added, so that result n is the mask's sum over the values from n on. */
std::vector<double> extended (const std::vector<double>& values, const Mask& mask, Edge edge, double outside)
{
    const auto reach = edge == Edge::discard ? 0 : mask.taps.size() - 1;
    const auto before = static_cast<std::int64_t> (reach - std::min (reach, mask.center));
    std::vector<double> all (values.size() + reach, outside);

    for (std::size_t n = 0; n < all.size(); ++n)
        if (const auto position = static_cast<std::int64_t> (n) - before; repeatsInput (edge))
            all[n] = values[frameAt (position, values.size(), edge)];
        else if (position >= 0 && position < std::ssize (values))
            all[n] = values[static_cast<std::size_t> (position)];

    return all;
}
} // namespace

std::vector<double> smoothOverGaps (const std::vector<double>& values, const Mask& mask, Edge edge, double outside)
{
    constexpr auto gap = std::numeric_limits<double>::quiet_NaN();
    auto filled = extended (values, mask, edge, edge == Edge::renormalize ? gap : outside), weights = filled;
    std::vector<std::size_t> places;

    for (std::size_t n = 0; n < filled.size(); ++n)
    {
        weights[n] = std::isnan (filled[n]) ? 0 : 1;
        filled[n] = std::isnan (filled[n]) ? 0 : filled[n];

        if (weights[n] > 0)
            places.push_back (n);
    }

    const auto reach = mask.taps.size() - 1;
    const auto sums = convolve (filled, mask.taps), totals = convolve (weights, mask.taps);
    std::vector<double> result (filled.size() - reach);

    for (std::size_t n = 0; n < result.size(); ++n)
    {
        auto sum = sums[n + reach], total = totals[n + reach];

        // Deep in a gap the weights are as small as the transform's rounding.
        if (total < 1e-4)
        {
            sum = total = 0;

            for (auto place = std::lower_bound (places.begin(), places.end(), n);
                 place != places.end() && *place <= n + reach; ++place)
            {
                sum += mask.taps[n + reach - *place] * filled[*place];
                total += mask.taps[n + reach - *place];
            }
        }

        result[n] = total > 0 ? sum / total : gap;
    }

    return result;
}

std::vector<double> smooth (const std::vector<double>& values, Settings settings)
{
    const auto hasGaps = std::any_of (values.begin(), values.end(), [] (double value) { return std::isnan (value); });
    const auto subtractsLater =
        (hasGaps || settings.edge == Edge::renormalize) && std::exchange (settings.residual, false);
    const auto mask = makeMask (settings, {}, 1);
    const auto reach = mask.taps.size() - 1;

    if (settings.edge == Edge::discard && values.size() <= reach)
        throw Error ("`edge` discard leaves nothing of {} under a mask of {}; lower `radius`, or use another `edge`",
                     counted (values.size(), "value"), reach + 1);

    std::vector<double> result;

    if (hasGaps)
    {
        result = smoothOverGaps (values, mask, settings.edge);
    }
    else
    {
        const auto isExtended = repeatsInput (settings.edge);
        const auto full = convolve (isExtended ? extended (values, mask, settings.edge, 0) : values, mask.taps);
        const auto first = isExtended || settings.edge == Edge::discard ? reach : mask.center;
        result.assign (full.data() + first, full.data() + (settings.edge == Edge::discard ? 0 : first) + values.size());

        if (settings.edge == Edge::renormalize)
            Renormalizer (mask.taps).apply (result.data(), result.size(), first, values.size());
    }

    for (std::size_t n = 0; n < result.size() && subtractsLater; ++n)
        result[n] = values[n + (settings.edge == Edge::discard ? reach - mask.center : 0)] - result[n];

    return result;
}
} // namespace faltung
