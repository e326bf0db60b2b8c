#include "Kernels/Shaping/HeadFit.h"

#include "Base/Checkpoint.h"
#include "Fft/Dft.h"

#include <algorithm>
#include <numeric>

// Plain least squares puts back nearly all of what was cut. Where it does not, as for a lone tap between two new ones,
// the magnitude matters more than the phase: so the error along the IR is weighted above the error across it, and
// since that direction moves with each fit, the fit is repeated (Gauss and Newton).
namespace faltung
{
namespace
{
using Complex = std::complex<double>;

/** Solves a linear system by Cholesky's method. The matrix is symmetric and positive definite, and only its lower half
    is read.
*/
Taps solve (std::vector<Taps> matrix, Taps x)
{
    for (std::size_t i = 0; i < x.size(); ++i)
    {
        auto& row = matrix[i];

        for (std::size_t j = 0; j <= i; ++j)
        {
            const auto rest = row[j] - std::inner_product (row.data(), row.data() + j, matrix[j].data(), 0.0);
            row[j] = j < i ? rest / matrix[j][j] : std::sqrt (rest);
        }

        x[i] = (x[i] - std::inner_product (row.data(), row.data() + i, x.data(), 0.0)) / row[i];
    }

    for (auto i = x.size(); i-- > 0;)
    {
        x[i] /= matrix[i][i];

        for (std::size_t j = 0; j < i; ++j)
            x[j] -= matrix[i][j] * x[i];
    }

    return x;
}

class Fitter
{
public:
    /** The weights of the squared errors, relative to that of the magnitude at the IR's highest point. */
    struct Weights
    {
        double magnitude, lowPhase, highPhase, outOfBand;
    };

    Fitter (std::span<const double> taps, std::size_t first, double highest)
        : bandBins (static_cast<std::size_t> (highest * static_cast<double> (transform.samples()))),
          lost (spectrumOf (taps.first (first), first)), target (spectrumOf (taps, first))
    {
        for (const auto& bin : target)
            top = std::max (top, magnitudes.emplace_back (std::sqrt (std::norm (bin))));

        for (std::size_t k = 0; k < bandBins; ++k)
        {
            const auto around = std::span (magnitudes).subspan (k - std::min<std::size_t> (k, 8), 17);
            depths.push_back (std::max (magnitudes[k], top / 100)
                              / std::max (*std::max_element (around.begin(), around.end()), top / 100));
        }

        result = target;
    }

    /** Refines the last fit by one iteration. */
    Taps fit (const Weights& weights)
    {
        checkpoint();
        Spectrum toeplitz (transform.bins(), weights.outOfBand), hankel (transform.bins()), wanted = lost;

        for (auto k = bandBins; k < wanted.size(); ++k)
            wanted[k] *= weights.outOfBand;

        for (std::size_t k = 0; k < bandBins; ++k)
        {
            const auto relative = std::pow (top / std::max (magnitudes[k], top / 100), 2);
            const auto along = relative * weights.magnitude;
            const auto any = relative * (3 * k < 2 * bandBins ? weights.lowPhase : weights.highPhase);
            const auto direction = result[k] / std::max (std::sqrt (std::norm (result[k])), 1e-300);
            const auto missing = magnitudes[k] - ((target[k] - lost[k]) * std::conj (direction)).real();

            toeplitz[k] = along / 2 + any;
            hankel[k] = along / 2 * direction * direction;
            wanted[k] = along * missing * direction + any * lost[k];
        }

        const auto byDifference = transform.synthesize (toeplitz), bySum = transform.synthesize (hankel);
        std::vector<Taps> matrix (headTaps, Taps (headTaps));

        for (std::size_t i = 0; i < headTaps; ++i)
            for (std::size_t j = 0; j <= i; ++j)
                matrix[i][j] = byDifference[i - j] + bySum[i + j];

        auto head = transform.synthesize (wanted);
        head.resize (headTaps);
        head = solve (std::move (matrix), std::move (head));
        result = transform.analyze (head);

        for (std::size_t k = 0; k < result.size(); ++k)
            result[k] += target[k] - lost[k];

        return head;
    }

    /** The largest magnitude errors of the last fit, relative to the magnitude itself and to the level around it. */
    struct Errors
    {
        double own = 1, local = 1;
    };

    Errors errors() const
    {
        Errors worst { 0, 0 };

        for (std::size_t k = 0; k < result.size(); ++k)
        {
            const auto magnitude = std::sqrt (std::norm (result[k]));
            const auto error = std::abs (magnitude - magnitudes[k]) / std::max (magnitudes[k], top / 100);

            if (! (magnitude <= 2 * top))
                return {};

            if (k < bandBins)
                worst = { std::max (worst.own, error), std::max (worst.local, error * depths[k]) };
        }

        return worst;
    }

    void startOver() { result = target; }

private:
    /** With time 0 at index `zero`, for any length: the transform's time comes round with its sign changed. */
    Spectrum spectrumOf (std::span<const double> taps, std::size_t zero)
    {
        const auto size = transform.samples();
        const auto shift = 2 * size - zero % (2 * size);
        Taps folded (size);

        forEachIndex (taps.size(), [&] (std::size_t n)
                      { folded[(n + shift) & (size - 1)] += (n + shift) & size ? -taps[n] : taps[n]; });

        return transform.analyze (folded);
    }

    RealSpectrum transform { 4096 };
    std::size_t bandBins;
    Spectrum lost, target, result;
    std::vector<double> magnitudes, depths; ///< The second against the highest of its neighbors.
    double top = 0;
};
} // namespace

std::optional<Taps> fitHead (std::span<const double> taps, std::size_t first, double highest)
{
    constexpr double plenty = 0.003, enough = 0.01, enoughInNotches = 0.04; // 0.03 dB, 0.09 dB and 0.35 dB
    Fitter fitter (taps, first, highest);
    Fitter::Errors least;
    std::optional<Taps> best;

    const auto attempt = [&] (const Fitter::Weights& weights)
    {
        if (least.own <= plenty)
            return;

        auto head = fitter.fit (weights);

        if (const auto errors = fitter.errors();
            errors.local <= enough && errors.own < std::min (0.7 * least.own, enoughInNotches))
        {
            least = errors;
            best = std::move (head);
        }
    };

    // The more a fit may put above the band, the better it is within it. So the gentlest are tried first.
    for (const auto outOfBand : { 1e-3, 1e-5 })
        attempt ({ 0, 1, 1, outOfBand });

    for (const auto& [phase, outOfBand] : { std::pair (0.1, 1e-4), { 1e-3, 1e-3 }, { 1e-3, 1e-5 }, { 1e-3, 1e-7 } })
    {
        fitter.startOver();

        for (int step = 0; step < 6; ++step)
            attempt ({ 1, phase, 1e-5, outOfBand });
    }

    return best;
}
} // namespace faltung
