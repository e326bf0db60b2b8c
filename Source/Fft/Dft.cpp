#include "Fft/Dft.h"

#include "Base/Checkpoint.h"
#include "Fft/Arithmetic.h"

#include <bit>
#include <functional>

namespace faltung
{
namespace
{
using Complex = std::complex<double>;

std::size_t pointsFor (std::size_t count)
{
    return std::max (Transform<double>::minPoints, std::bit_ceil (count));
}

/** The definition itself. On short lists it is as quick, and whole answers come out whole. */
Spectrum directDft (std::span<const Complex> x)
{
    const auto n = x.size();
    Spectrum roots (n), result (n);

    for (std::size_t k = 0; k < n; ++k)
        roots[k] = unitRoot (n - k, n);

    for (std::size_t k = 0; k < n; ++k)
        for (std::size_t j = 0; j < n; ++j)
            result[k] += x[j] * roots[j * k % n];

    return result;
}

/** Bluestein's way: since 2jk = j^2 + k^2 - (k - j)^2, the sum is a convolution with a chirp. */
Spectrum chirpDft (std::span<const Complex> x)
{
    const auto n = x.size();
    const Transform<double> transform (pointsFor (2 * n - 1));
    const auto points = transform.points();
    AlignedBuffer<double> planes (2 * points), signal (2 * points), filter (2 * points);
    Spectrum chirp (n);

    for (std::uint64_t j = 0; j < n; ++j)
        chirp[j] = unitRoot (j * j, 2 * n);

    const auto evaluate = [&] (std::size_t count, auto coefficient, AlignedBuffer<double>& spectrum)
    {
        for (std::size_t j = 0; j < points; ++j)
        {
            const auto value = j < count ? coefficient (j) : Complex {};
            planes.data()[j] = value.real();
            planes.data()[points + j] = value.imag();
        }

        transform.forward ({ planes.data(), 2 * points, spectrum.data(), spectrum.data(), transform.tileSize() });
    };

    evaluate (
        n, [&] (std::size_t j) { return x[j] * std::conj (chirp[j]); }, signal);
    evaluate (
        2 * n - 1, [&] (std::size_t j) { return chirp[j < n ? n - 1 - j : j - (n - 1)]; }, filter);

    // What wraps around lands below index n - 1, which is not read.
    const ProductSum<double> product { signal.data(), 1, 0, filter.data(), 1, 1, signal.data(), false };
    Arithmetic<double>::get().sumProducts (&product, 1, 0, transform.tiles());
    transform.inverse ({ signal.data(), planes.data(), planes.data() + points, 0 });

    for (std::size_t k = 0; k < n; ++k)
        chirp[k] = std::conj (chirp[k]) * Complex (planes.data()[n - 1 + k], planes.data()[points + n - 1 + k])
                   / static_cast<double> (points);

    return chirp;
}
} // namespace

Spectrum dft (std::span<const Complex> x)
{
    return x.size() <= 64 ? directDft (x) : chirpDft (x);
}

Spectrum inverseDft (std::span<const Complex> x)
{
    auto result = dft (x);

    if (! result.empty())
        std::reverse (result.begin() + 1, result.end());

    for (auto& value : result)
        value /= static_cast<double> (result.size());

    return result;
}

RealSpectrum::RealSpectrum (std::size_t minSamples)
    : transform (pointsFor (divideRoundingUp (minSamples, 2))), positions (transform.positions()),
      work (transform.spectrumSize())
{}

void RealSpectrum::forward (std::span<const double> signal)
{
    std::vector<double> whole;

    if (const auto missing = roundUp (signal.size(), vectorFrames) - signal.size(); missing > 0)
        signal = whole = padded (0, signal.data(), signal.data() + signal.size(), missing);

    transform.forwardInPieces ({ signal.data(), signal.size(), work.data(), work.data(), transform.tileSize() });
}

// The transform's points are the even bins, conjugated, and the mirror images of the odd ones above Nyquist.
Spectrum RealSpectrum::analyze (std::span<const double> signal)
{
    forward (signal);

    const auto imaginary = transform.imaginaryOffset();
    auto result = zeros<Complex> (bins());

    forEachIndex (bins() / 2,
                  [&] (std::size_t k)
                  {
                      const auto* even = work.data() + positions[k];
                      const auto* odd = work.data() + positions[bins() - 1 - k];
                      result[2 * k] = { even[0], -even[imaginary] };
                      result[2 * k + 1] = { odd[0], odd[imaginary] };
                  });

    return result;
}

UnsortedBins RealSpectrum::squaredMagnitudes (std::span<const double> signal)
{
    UnsortedBins result { zeros<double> (bins()) };
    forward (signal);
    pointwise.addPowers (work.data(), samples(), result.values.data());
    return result;
}

UnsortedBins RealSpectrum::unsortedPower (std::span<const double> signal)
{
    if (signal.size() <= bins())
        return squaredMagnitudes (signal);

    // Half a sine, whose square and that of its neighbor sum to 1.
    for (Complex phase = unitRoot (1, 4 * samples()), step = unitRoot (1, 2 * samples()); window.size() < samples();
         phase *= step)
        window.push_back (phase.imag());

    std::vector<double> piece (samples());
    UnsortedBins result { zeros<double> (bins()) };

    for (std::size_t center = 0; center < signal.size() + bins(); center += bins())
    {
        const auto first = center == 0 ? bins() : 0, last = std::min (samples(), signal.size() + bins() - center);
        std::fill (piece.data() + last, piece.data() + piece.size(), 0.0);
        std::transform (window.data() + first, window.data() + last, signal.data() + (center + first - bins()),
                        piece.data() + first, std::multiplies());
        forward (piece);
        pointwise.addPowers (work.data(), samples(), result.values.data());
    }

    return result;
}

std::vector<double> RealSpectrum::sorted (const UnsortedBins& unsorted) const
{
    auto result = zeros<double> (bins());
    forEachIndex (bins(), [&] (std::size_t k) { result[k] = unsorted.values[placeOf (k)]; });
    return result;
}

// Scattered reads take a third of the time of scattered writes.
UnsortedBins RealSpectrum::unsorted (std::span<const double> values)
{
    if (binAtPlace.empty())
    {
        auto made = zeros<std::uint32_t> (bins());
        forEachIndex (bins(), [&] (std::size_t k) { made[placeOf (k)] = static_cast<std::uint32_t> (k); });
        binAtPlace = std::move (made);
    }

    UnsortedBins result { zeros<double> (bins()) };
    forEachIndex (bins(), [&] (std::size_t place) { result.values[place] = values[binAtPlace[place]]; });
    return result;
}

std::vector<double> RealSpectrum::filter (std::span<const double> signal, const UnsortedBins& gains)
{
    forward (signal);
    pointwise.multiply (work.data(), samples(), gains.values.data(), 1 / static_cast<double> (bins()));
    return inverse();
}

std::vector<double> RealSpectrum::synthesize (const Spectrum& spectrum)
{
    const auto imaginary = transform.imaginaryOffset();
    const auto scale = 1.0 / static_cast<double> (bins());

    forEachIndex (bins() / 2,
                  [&] (std::size_t k)
                  {
                      auto* even = work.data() + positions[k];
                      auto* odd = work.data() + positions[bins() - 1 - k];
                      even[0] = scale * spectrum[2 * k].real();
                      even[imaginary] = -scale * spectrum[2 * k].imag();
                      odd[0] = scale * spectrum[2 * k + 1].real();
                      odd[imaginary] = scale * spectrum[2 * k + 1].imag();
                  });

    return inverse();
}

std::vector<double> RealSpectrum::inverse()
{
    auto signal = zeros<double> (samples());
    transform.inverseInPieces ({ work.data(), signal.data(), signal.data() + bins(), 0 });
    return signal;
}
} // namespace faltung
