#include "Render/UnevenRows.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace faltung
{
namespace
{
/** In sigmas. Beyond the second, the weights are below the rounding of those in the middle. */
constexpr double blockWidth = 0.5, mostRadius = 8;

/** The sums of a window of rows, as polynomials in the place that they are wanted for.

    In sigmas from a block's center, a row at v has for a place u the weight exp (-u^2 / 2) exp (-v^2 / 2) exp (uv).
    The first factor cancels in a mean, and the last is a short power series, since u is small. So the window can slide
    by adding and removing rows, and its edges stay exact.
*/
class Window
{
public:
    void add (double place, double value, int sign)
    {
        if (std::isnan (value))
            return;

        auto term = sign * std::exp (-0.5 * place * place);
        count += sign;

        for (std::size_t k = 0; k < terms; ++k, term *= place)
        {
            weights[k] += term;
            sums[k] += term * value;
        }
    }

    double meanAt (double place, int order) const
    {
        const auto [s, s1, s2] = evaluate (sums, place);
        const auto [w, w1, w2] = evaluate (weights, place);
        const auto mean = s / w, slope = (s1 - mean * w1) / w;
        return count == 0 ? std::nan ("")
                          : (order == 0 ? mean : (order == 1 ? slope : (s2 - 2 * slope * w1 - mean * w2) / w));
    }

private:
    static constexpr std::size_t terms = 20;
    using Moments = std::array<double, terms + 2>;

    /** The series and its first two derivatives. */
    static std::array<double, 3> evaluate (const Moments& moments, double place)
    {
        std::array<double, 3> results {};
        double power = 1;

        for (std::size_t k = 0; k < terms; power *= place / static_cast<double> (++k))
            for (std::size_t order = 0; order < results.size(); ++order)
                results[order] += power * moments[k + order];

        return results;
    }

    Moments weights {}, sums {};
    std::ptrdiff_t count = 0;
};
} // namespace

std::vector<double> smoothUneven (std::span<const double> times, std::span<const double> values, double sigma,
                                  double radius, int order)
{
    // A row that lies on the edge counts, whichever way its time was rounded.
    const auto reach = std::min (radius, mostRadius * sigma) * (1 + 1e-12), scale = std::pow (sigma, -order);
    std::vector<double> result (times.size());
    std::size_t first = 0;

    for (std::size_t row = 0; row < times.size();)
    {
        const auto start = times[row];
        const auto placeOf = [&] (std::size_t i) { return (times[i] - start) / sigma - blockWidth / 2; };
        Window window;

        while (start - times[first] > reach)
            ++first;

        for (auto last = first; row < times.size() && times[row] - start <= blockWidth * sigma; ++row)
        {
            for (; last < times.size() && times[last] - times[row] <= reach; ++last)
                window.add (placeOf (last), values[last], 1);

            for (; times[row] - times[first] > reach; ++first)
                window.add (placeOf (first), values[first], -1);

            result[row] = scale * window.meanAt (placeOf (row), order);
        }
    }

    return result;
}
} // namespace faltung
