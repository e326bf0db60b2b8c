#include "Fft/Cepstrum.h"

#include "Base/Checkpoint.h"

#include <bit>
#include <cmath>
#include <limits>

namespace faltung
{
namespace
{
constexpr std::size_t stepsInPiece = 512;
}

Cepstrum::Cepstrum (std::size_t minSamples)
    : transform (std::max (Transform<double>::minPoints, std::bit_ceil (divideRoundingUp (minSamples, 2)))),
      time (samples()), spectrum (samples())
{}

std::span<const double> Cepstrum::minimumPhaseOf (std::span<const double> signal)
{
    const auto count = roundUp (signal.size(), vectorFrames);
    forEachIndex (count, [&] (std::size_t n) { time.data()[n] = n < signal.size() ? signal[n] : 0; });
    forward (count);
    return fold();
}

std::span<const double> Cepstrum::minimumPhaseWith (std::span<const double> power)
{
    const auto lanes = transform.imaginaryOffset();

    if (binAt.empty())
    {
        const auto positions = transform.positions();
        binAt = zeros<std::uint32_t> (samples());
        forEachIndex (
            power.size(), [&] (std::size_t k)
            { binAt[positions[k % 2 == 0 ? k / 2 : power.size() - 1 - k / 2]] = static_cast<std::uint32_t> (k); });
    }

    forEachIndex (power.size() / lanes,
                  [&] (std::size_t vector)
                  {
                      for (auto at = 2 * vector * lanes; at < (2 * vector + 1) * lanes; ++at)
                      {
                          spectrum.data()[at] = std::sqrt (power[binAt[at]]);
                          spectrum.data()[at + lanes] = 0;
                      }
                  });

    return fold();
}

// Each step treats all points alike, so they can stay in the transform's own order.
std::span<const double> Cepstrum::fold()
{
    const auto scale = 1.0 / static_cast<double> (transform.points());
    const auto top = logarithms.largestPower (spectrum.data(), samples());
    const auto least = std::max (1e-20 * top, std::numeric_limits<double>::min());

    // The logarithm of the power is twice that of the magnitude, as the folded cepstrum is at all times but 0.
    inPieces (samples(), [&] (std::size_t first, std::size_t last)
              { logarithms.logPowers (spectrum.data() + first, last - first, least, scale); });
    inverse();
    time.data()[0] /= 2;
    forward (transform.points());

    inPieces (samples(), [&] (std::size_t first, std::size_t last)
              { logarithms.complexExponentials (spectrum.data() + first, last - first, top > 0 ? scale : 0); });
    inverse();
    return { time.data(), samples() };
}

void Cepstrum::forward (std::size_t count)
{
    const Transform<double>::Forward io { time.data(), count, spectrum.data(), spectrum.data(), transform.tileSize() };
    inPieces (
        transform.steps(), [&] (std::size_t first, std::size_t last) { transform.forward (io, first, last); },
        stepsInPiece);
}

void Cepstrum::inverse()
{
    const Transform<double>::Inverse io { spectrum.data(), time.data(), time.data() + transform.points(), 0 };
    inPieces (
        transform.steps(), [&] (std::size_t first, std::size_t last) { transform.inverse (io, first, last); },
        stepsInPiece);
}
} // namespace faltung
