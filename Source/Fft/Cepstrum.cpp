#include "Fft/Cepstrum.h"

#include "Base/Checkpoint.h"

#include <bit>
#include <cmath>
#include <limits>

namespace faltung
{
Cepstrum::Cepstrum (std::size_t minSamples)
    : transform (std::max (Transform<double>::minPoints, std::bit_ceil (divideRoundingUp (minSamples, 2)))),
      time (samples()), spectrum (samples())
{}

void Cepstrum::setSignal (std::span<const double> signal)
{
    const auto count = roundUp (signal.size(), vectorFrames);
    forEachIndex (count, [&] (std::size_t n) { time.data()[n] = n < signal.size() ? signal[n] : 0; });
    forward (count);
    foldSpectrum();
}

void Cepstrum::setPower (const UnsortedBins& power)
{
    pointwise.setFromPowers (spectrum.data(), samples(), power.values.data());
    foldSpectrum();
}

// Each step treats all points alike, so they can stay in the transform's own order.
void Cepstrum::foldSpectrum()
{
    const auto scale = 1.0 / static_cast<double> (transform.points());
    const auto top = pointwise.largestPower (spectrum.data(), samples());
    const auto least = std::max (1e-20 * top, std::numeric_limits<double>::min());

    // The logarithm of the power is twice that of the magnitude, as the folded cepstrum is at all times but 0.
    inPieces (samples(), [&] (std::size_t first, std::size_t last)
              { pointwise.logPowers (spectrum.data() + first, last - first, least, scale); });
    inverse();
    time.data()[0] /= 2;
    isSilent = ! (top > 0);
}

std::span<const double> Cepstrum::minimumPhase()
{
    const auto scale = isSilent ? 0 : 1.0 / static_cast<double> (transform.points());
    forward (transform.points());
    inPieces (samples(), [&] (std::size_t first, std::size_t last)
              { pointwise.complexExponentials (spectrum.data() + first, last - first, scale); });
    inverse();
    return { time.data(), samples() };
}

// The signal is the exponential of the cepstrum as a power series, so its start depends only on the cepstrum's start.
// What follows would wrap around in a small transform. So both get a decay of 100 dB over `count` samples, which puts
// that 200 dB down, and leaves the rounding as low once it is taken off again.
std::vector<double> Cepstrum::minimumPhaseStart (std::size_t count)
{
    auto& start = starts[count];

    if (! start.smaller)
    {
        const auto step = std::pow (1e-5, 1 / static_cast<double> (count));
        double gain = 1;
        start.decay = zeros<double> (count);
        forEachIndex (count, [&] (std::size_t n) { start.decay[n] = std::exchange (gain, gain * step); });
        start.smaller = std::make_unique<Cepstrum> (2 * count);
    }

    auto& small = *start.smaller;
    forEachIndex (count, [&] (std::size_t n) { small.time.data()[n] = time.data()[n] * start.decay[n]; });
    std::fill (small.time.data() + count, small.time.data() + small.samples() / 2, 0.0);
    small.isSilent = isSilent;

    const auto decayed = small.minimumPhase();
    auto result = zeros<double> (count);
    forEachIndex (count, [&] (std::size_t n) { result[n] = decayed[n] / start.decay[n]; });
    return result;
}

void Cepstrum::forward (std::size_t count)
{
    transform.forwardInPieces ({ time.data(), count, spectrum.data(), spectrum.data(), transform.tileSize() });
}

void Cepstrum::inverse()
{
    transform.inverseInPieces ({ spectrum.data(), time.data(), time.data() + transform.points(), 0 });
}
} // namespace faltung
