#include "Engine/faltung/Convolve.h"

#include "Base/Checkpoint.h"
#include "Engine/StreamConvolver.h"

#include <cmath>

namespace faltung
{
namespace
{
/** Up to this many products, direct convolution is faster than planning a transform, and keeps small values exact. */
constexpr std::size_t mostDirectProducts = 1 << 15;

void addProducts (const std::vector<double>& signal, const std::vector<double>& taps, double* out)
{
    for (std::size_t k = 0; k < taps.size(); ++k)
        for (std::size_t n = 0; n < signal.size(); ++n)
            out[n + k] += taps[k] * signal[n];
}

void addConvolution (const std::vector<double>& signal, std::vector<double> taps, double* out)
{
    const auto tail = taps.size() - 1;
    Kernel kernel (1, 1);
    kernel.setPath (0, 0, std::move (taps));

    const OfflineKernel<double> prepared (
        kernel, OfflinePlan::choose (KernelShape::of (kernel), sizeof (double), signal.size()));
    StreamConvolver<double> convolver (prepared,
                                       [&] (const double* const* channels, std::size_t frames)
                                       {
                                           checkpoint();
                                           out = std::transform (channels[0], channels[0] + frames, out, out,
                                                                 std::plus());
                                       });

    const auto* samples = signal.data();
    convolver.push (&samples, signal.size());
    convolver.finish (tail);
}

void requireFinite (const std::vector<double>& values)
{
    if (! std::all_of (values.begin(), values.end(), [] (double value) { return std::isfinite (value); }))
        throw std::invalid_argument ("a value to convolve is NaN or infinite");
}
} // namespace

std::vector<double> convolve (const std::vector<double>& a, const std::vector<double>& b)
{
    if (a.empty() || b.empty())
        return {};

    requireFinite (a);
    requireFinite (b);

    const auto& signal = a.size() >= b.size() ? a : b;
    const auto& taps = a.size() >= b.size() ? b : a;
    auto result = zeros<double> (a.size() + b.size() - 1);

    if (taps.size() <= mostDirectProducts / signal.size())
    {
        addProducts (signal, taps, result.data());
        return result;
    }

    for (std::size_t first = 0; first < taps.size(); first += Kernel::maxTapsPerPath)
    {
        const auto last = std::min (first + Kernel::maxTapsPerPath, taps.size());
        addConvolution (signal, { taps.data() + first, taps.data() + last }, result.data() + first);
    }

    return result;
}
} // namespace faltung
