#include "Support/Signals.h"

#include <limits>
#include <numeric>

namespace faltung::test
{
Signal convolveDirectly (const Signal& a, const Signal& b)
{
    if (a.empty() || b.empty())
        return {};

    constexpr std::size_t group = 64;
    Signal result (a.size() + b.size() - 1), part (a.size() + group);

    for (std::size_t first = 0; first < b.size(); first += group)
    {
        const auto taps = slice (b, first, group);

        if (peakOf (taps) == 0)
            continue;

        std::fill (part.begin(), part.end(), 0.0);

        for (std::size_t k = 0; k < taps.size(); ++k)
            for (std::size_t n = 0; taps[k] != 0 && n < a.size(); ++n)
                part[n + k] += taps[k] * a[n];

        for (std::size_t n = 0; n < a.size() + taps.size() - 1; ++n)
            result[first + n] += part[n];
    }

    return result;
}

Signals convolveDirectly (const Kernel& kernel, const Signals& inputs, std::size_t frames)
{
    Signals outputs (kernel.outputs(), Signal (frames));

    for (std::size_t input = 0; input < kernel.inputs(); ++input)
    {
        for (std::size_t output = 0; output < kernel.outputs(); ++output)
        {
            auto part = convolveDirectly (inputs[input], kernel.path (input, output));
            part.resize (frames);
            std::transform (part.begin(), part.end(), outputs[output].begin(), outputs[output].begin(), std::plus());
        }
    }

    return outputs;
}

double errorDb (const Signal& actual, const Signal& expected)
{
    if (actual.size() != expected.size())
        return std::numeric_limits<double>::infinity();

    double error = 0;

    for (std::size_t n = 0; n < actual.size(); ++n)
        error += (actual[n] - expected[n]) * (actual[n] - expected[n]);

    if (std::isnan (error))
        return std::numeric_limits<double>::infinity();

    return error == 0 ? -999 : 10 * std::log10 (error / energyOf (expected));
}

double errorDb (const Signals& actual, const Signals& expected)
{
    auto worst = actual.size() == expected.size() ? -999 : std::numeric_limits<double>::infinity();

    for (std::size_t c = 0; c < std::min (actual.size(), expected.size()); ++c)
        worst = std::max (worst, errorDb (actual[c], expected[c]));

    return worst;
}

double peakOf (const Signal& signal)
{
    return std::accumulate (signal.begin(), signal.end(), 0.0,
                            [] (double peak, double x) {
                                return std::isnan (x) ? std::numeric_limits<double>::infinity()
                                                      : std::max (peak, std::abs (x));
                            });
}

double energyOf (const Signal& signal)
{
    return std::inner_product (signal.begin(), signal.end(), signal.begin(), 0.0);
}

std::complex<double> responseAt (const Signal& taps, double cyclesPerFrame)
{
    const auto step = std::polar (1.0, -2 * std::numbers::pi * cyclesPerFrame);
    return std::accumulate (taps.rbegin(), taps.rend(), std::complex<double>(),
                            [step] (auto sum, double tap) { return sum * step + tap; });
}

Kernel noiseKernel (std::size_t inputs, std::size_t outputs, std::size_t taps, unsigned seed)
{
    Kernel kernel (inputs, outputs);
    const auto paths = noises (inputs * outputs, taps, seed);

    for (std::size_t path = 0; path < paths.size(); ++path)
        kernel.setPath (path / outputs, path % outputs, paths[path]);

    return kernel;
}

Block::Block (const Signals& signals) : pointers (signals.size())
{
    for (const auto& signal : signals)
        channels.emplace_back (signal.begin(), signal.end());
}

float* const* Block::from (std::size_t frame)
{
    for (std::size_t c = 0; c < channels.size(); ++c)
        pointers[c] = channels[c].data() + frame;

    return pointers.data();
}

Signals Block::signals (std::size_t count) const
{
    Signals result;

    for (std::size_t c = 0; c < std::min (count, channels.size()); ++c)
        result.emplace_back (channels[c].begin(), channels[c].end());

    return result;
}
} // namespace faltung::test
