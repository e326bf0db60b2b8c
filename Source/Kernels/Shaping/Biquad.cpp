#include "Kernels/Shaping/Biquad.h"

#include "Fft/Checkpoint.h"
#include "Fft/Denormals.h"

#include <complex>
#include <numbers>

namespace faltung
{
namespace
{
double warped (double frequency)
{
    return std::tan (std::numbers::pi * frequency);
}

/** The bilinear transform of (n2 s^2 + n1 s + n0) / (s^2 + d1 s + d0). */
Biquad fromAnalog (double n2, double n1, double n0, double d1, double d0)
{
    const auto a0 = 1 + d1 + d0;
    return { (n2 + n1 + n0) / a0, 2 * (n0 - n2) / a0, (n2 - n1 + n0) / a0, 2 * (d0 - 1) / a0, (1 - d1 + d0) / a0 };
}
} // namespace

Biquad Biquad::butterworthLowPass (double frequency)
{
    const auto w = warped (frequency);
    return fromAnalog (0, 0, w * w, std::numbers::sqrt2 * w, w * w);
}

Biquad Biquad::butterworthHighPass (double frequency)
{
    const auto w = warped (frequency);
    return fromAnalog (1, 0, 0, std::numbers::sqrt2 * w, w * w);
}

std::array<Biquad, 3> Biquad::octaveBand (double center)
{
    const auto low = warped (center / std::numbers::sqrt2), high = warped (center * std::numbers::sqrt2);
    const auto width = high - low;

    // A pole p of the third-order low-pass becomes the two roots of s^2 - p width s + low high.
    const auto half = std::polar (width / 2, 2 * std::numbers::pi / 3);
    const auto spread = std::sqrt (half * half - low * high);
    const auto section = [width] (std::complex<double> pole)
    { return fromAnalog (0, width, 0, -2 * pole.real(), std::norm (pole)); };

    return { fromAnalog (0, width, 0, width, low * high), section (half + spread), section (half - spread) };
}

double Biquad::ringFrames() const
{
    // A Butterworth section's poles are a complex pair, of radius sqrt (a2).
    return std::ceil (2 * std::log (1e-8) / std::log (a2)) + 2;
}

void Biquad::apply (Taps& taps) const
{
    const ScopedFlushDenormals flush;
    const auto [c0, c1, c2, d1, d2] = *this;
    double x1 = 0, x2 = 0, y1 = 0, y2 = 0;

    for (std::size_t n = 0; n < taps.size(); ++n)
    {
        if (n % 65536 == 0)
            checkpoint();

        auto& tap = taps[n];
        const auto y = (c0 * tap + c1 * x1 + c2 * x2 - d2 * y2) - d1 * y1;
        x2 = x1;
        x1 = tap;
        y2 = y1;
        tap = y1 = y;
    }
}
} // namespace faltung
