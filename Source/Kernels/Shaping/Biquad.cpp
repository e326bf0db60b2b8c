#include "Kernels/Shaping/Biquad.h"

#include "Fft/Checkpoint.h"
#include "Fft/Denormals.h"

#include <complex>
#include <numbers>
#include <utility>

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

/** Each output has to wait for the last, and another channel can fill that time. */
template <std::size_t count>
void filterTogether (Biquad section, std::array<double*, count> channels, std::size_t frames)
{
    std::array<double, count> x1 {}, x2 {}, y1 {}, y2 {};

    for (std::size_t first = 0; first < frames; first += 65536)
    {
        checkpoint();

        for (auto n = first; n < std::min (frames, first + 65536); ++n)
        {
            for (std::size_t c = 0; c < count; ++c)
            {
                const auto x = channels[c][n];
                const auto y = (section.b0 * x + section.b1 * x1[c] + section.b2 * x2[c] - section.a2 * y2[c])
                               - section.a1 * y1[c];
                x2[c] = std::exchange (x1[c], x);
                y2[c] = std::exchange (y1[c], y);
                channels[c][n] = y;
            }
        }
    }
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

void Biquad::apply (Response& response) const
{
    const ScopedFlushDenormals flush;
    auto& channels = response.channels;

    for (std::size_t c = 0; c + 1 < channels.size(); c += 2)
        filterTogether<2> (*this, { channels[c].data(), channels[c + 1].data() }, response.frames());

    if (channels.size() % 2 == 1)
        filterTogether<1> (*this, { channels.back().data() }, response.frames());
}
} // namespace faltung
