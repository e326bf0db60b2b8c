#include "Kernels/Shaping/Biquad.h"

#include "Base/Checkpoint.h"
#include "Base/Denormals.h"

#include <array>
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

/** Twice the damping of a Butterworth filter's section. */
double butterworthSpread (int section, int order)
{
    return order == 2 ? std::numbers::sqrt2 : 2 * std::cos (std::numbers::pi * (2 * section + 1) / (2 * order));
}

/** A section on some channels. Each output has to wait for the last, and the other channels can fill that time. */
template <std::size_t channels>
struct Section
{
    using Frame = std::array<double, channels>;

    Frame next (Frame x)
    {
        Frame y {};

        for (std::size_t c = 0; c < channels; ++c)
            y[c] = (f.b0 * x[c] + f.b1 * x1[c] + f.b2 * x2[c] - f.a2 * y2[c]) - f.a1 * y1[c];

        x2 = std::exchange (x1, x);
        y2 = std::exchange (y1, y);
        return y;
    }

    Biquad f {};
    Frame x1 {}, x2 {}, y1 {}, y2 {};
};

/** Four low-pass sections. Their numerators are all 1 2 1, and the transposed form lets their state fit the registers.
 */
template <std::size_t channels>
struct SteepLowPass
{
    using Frame = std::array<double, channels>;

    Frame next (Frame x)
    {
        x = through<3> (through<2> (through<1> (through<0> (x))));

        for (auto& sample : x)
            sample *= f[0].b0 * f[1].b0 * f[2].b0 * f[3].b0;

        return x;
    }

    template <std::size_t s>
    Frame through (Frame x)
    {
        Frame y {};

        for (std::size_t c = 0; c < channels; ++c)
        {
            y[c] = x[c] + first[s][c];
            first[s][c] = (x[c] + x[c] + second[s][c]) - f[s].a1 * y[c];
            second[s][c] = x[c] - f[s].a2 * y[c];
        }

        return y;
    }

    std::array<Biquad, 4> f {};
    std::array<Frame, 4> first {}, second {};
};

/** Runs the filter from frame `first`, forward or backward. */
template <typename Filter>
void run (Filter& filter, const Taps* in, Taps* out, std::size_t first, std::size_t frames, std::ptrdiff_t step)
{
    inPieces (frames,
              [&] (std::size_t from, std::size_t to)
              {
                  auto inRegisters = filter;

                  for (auto i = from; i < to; ++i)
                  {
                      const auto n = first + i * static_cast<std::size_t> (step);
                      typename Filter::Frame frame {};

                      for (std::size_t c = 0; c < frame.size(); ++c)
                          frame[c] = in[c][n];

                      frame = inRegisters.next (frame);

                      for (std::size_t c = 0; c < frame.size(); ++c)
                          out[c][n] = frame[c];
                  }

                  filter = inRegisters;
              });
}

/** Calls action (a filter at rest, its first channel) for the channels, two at a time. */
template <template <std::size_t> typename Filter, typename Coefficients, typename Action>
void inPairs (const Coefficients& coefficients, std::size_t channels, Action&& action)
{
    const ScopedFlushDenormals flush;

    for (std::size_t c = 0; c + 1 < channels; c += 2)
        action (Filter<2> { coefficients }, c);

    if (channels % 2 == 1)
        action (Filter<1> { coefficients }, channels - 1);
}
} // namespace

Biquad Biquad::fromAnalog (double n2, double n1, double n0, double d1, double d0)
{
    const auto a0 = 1 + d1 + d0;
    return { (n2 + n1 + n0) / a0, 2 * (n0 - n2) / a0, (n2 - n1 + n0) / a0, 2 * (d0 - 1) / a0, (1 - d1 + d0) / a0 };
}

std::vector<Biquad> Biquad::lowPass (double frequency, int order)
{
    const auto w = warped (frequency);
    std::vector<Biquad> sections;

    for (int s = 0; s < order / 2; ++s)
        sections.push_back (fromAnalog (0, 0, w * w, butterworthSpread (s, order) * w, w * w));

    return sections;
}

std::vector<Biquad> Biquad::highPass (double frequency, int order)
{
    const auto w = warped (frequency);
    std::vector<Biquad> sections;

    for (int s = 0; s < order / 2; ++s)
        sections.push_back (fromAnalog (1, 0, 0, butterworthSpread (s, order) * w, w * w));

    return sections;
}

Biquad Biquad::lowShelf (double frequency, double gainDb)
{
    const auto shift = std::pow (10.0, gainDb / 80), zero = warped (frequency) * shift,
               pole = warped (frequency) / shift;
    return fromAnalog (1, std::numbers::sqrt2 * zero, zero * zero, std::numbers::sqrt2 * pole, pole * pole);
}

Biquad Biquad::highShelf (double frequency, double gainDb)
{
    const auto gain = std::pow (10.0, gainDb / 20);
    const auto low = lowShelf (frequency, -gainDb);
    return { gain * low.b0, gain * low.b1, gain * low.b2, low.a1, low.a2 };
}

Biquad Biquad::bell (double frequency, double gainDb)
{
    const auto w = warped (frequency), half = std::pow (10.0, gainDb / 40);
    return fromAnalog (1, w * half, w * w, w / half, w * w);
}

std::vector<Biquad> Biquad::bandPass (double center, double octaves, int order)
{
    const auto edge = std::exp2 (octaves / 2), low = warped (center / edge), high = warped (center * edge);
    const auto width = high - low;

    std::vector sections { fromAnalog (0, width, 0, width, low * high) };

    // A pole p of the low-pass of half the order becomes the two roots of s^2 - p width s + low high.
    for (int pair = 1; 4 * pair < order; ++pair)
    {
        const auto half = std::polar (width / 2, (order - 2 * pair) * std::numbers::pi / order);
        const auto spread = std::sqrt (half * half - low * high);

        for (const auto pole : { half + spread, half - spread })
            sections.push_back (fromAnalog (0, width, 0, -2 * pole.real(), std::norm (pole)));
    }

    return sections;
}

double Biquad::ringFrames() const
{
    // The slower pole counts. Those of a complex pair both have the radius sqrt (a2).
    const auto spread = a1 * a1 - 4 * a2;
    const auto squaredRadius = spread < 0 ? a2 : std::pow ((std::abs (a1) + std::sqrt (spread)) / 2, 2);
    return std::ceil (2 * std::log (1e-8) / std::log (squaredRadius)) + 2;
}

void Biquad::apply (ImpulseResponse& ir) const
{
    inPairs<Section> (*this, ir.channels.size(),
                      [&] (auto section, std::size_t c)
                      { run (section, &ir.channels[c], &ir.channels[c], 0, ir.frames(), 1); });
}

void zeroPhaseLowPass (const ImpulseResponse& in, ImpulseResponse& out, double hertz)
{
    const auto sections = Biquad::lowPass (hertz / in.rate, 8);
    const auto frames = in.frames();

    // What rings past the end has to come back, or the last frames would be wrong.
    const auto ring = static_cast<std::size_t> (std::min (sections[3].ringFrames(), in.rate));

    inPairs<SteepLowPass> (std::array { sections[0], sections[1], sections[2], sections[3] }, in.channels.size(),
                           [&] (auto forward, std::size_t c)
                           {
                               auto backward = forward;
                               std::array beyond { Taps (ring), Taps (ring) };
                               run (forward, &in.channels[c], &out.channels[c], 0, frames, 1);
                               run (forward, beyond.data(), beyond.data(), 0, ring, 1);
                               run (backward, beyond.data(), beyond.data(), ring - 1, ring, -1);
                               run (backward, &out.channels[c], &out.channels[c], frames - 1, frames, -1);
                           });
}
} // namespace faltung
