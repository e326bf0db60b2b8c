#include "Engine/faltung/Convolve.h"

#include "Base/Checkpoint.h"
#include "Engine/ConvolveSpans.h"
#include "Engine/StreamConvolver.h"

#include <array>

namespace faltung
{
namespace
{
/** The first `filled` values of the result have been written, and are added to. */
template <typename T>
void addConvolution (std::span<const T> signal, std::span<const T> taps, T* out, std::size_t filled)
{
    Kernel kernel (1, 1);
    kernel.setPath (0, 0, { taps.begin(), taps.end() });

    const OfflineKernel<T> prepared (kernel, OfflinePlan::choose (KernelShape::of (kernel), sizeof (T), signal.size()));
    StreamConvolver<T> convolver (prepared,
                                  [&] (const T* const* channels, std::size_t frames)
                                  {
                                      checkpoint();
                                      const auto added = std::min (frames, filled);
                                      filled -= added;
                                      out = std::transform (channels[0], channels[0] + added, out, out, std::plus());

                                      // Adding zero leaves no negative zeros.
                                      out = std::transform (channels[0] + added, channels[0] + frames, out,
                                                            [] (T value) { return value + T {}; });
                                  });

    const auto* samples = signal.data();
    convolver.push (&samples, signal.size());
    convolver.finish (taps.size() - 1);
}
} // namespace

// Zero times a finite number is zero, and times anything else NaN. Separate sums let the loop run in vectors.
template <typename T>
bool areFinite (std::span<const T> values) noexcept
{
    std::array<T, 32> sums {};
    std::size_t n = 0;

    for (; n + sums.size() <= values.size(); n += sums.size())
        for (std::size_t i = 0; i < sums.size(); ++i)
            sums[i] += values[n + i] * T {};

    for (; n < values.size(); ++n)
        sums[0] += values[n] * T {};

    return std::all_of (sums.begin(), sums.end(), [] (T sum) { return sum == 0; });
}

template <typename T>
void convolveInto (std::span<const T> a, std::span<const T> b, T* out)
{
    if (! areFinite (a) || ! areFinite (b))
        throw std::invalid_argument ("a value to convolve is NaN or infinite");

    const auto signal = a.size() >= b.size() ? a : b, taps = a.size() >= b.size() ? b : a;

    if (taps.size() <= mostDirectProducts / signal.size())
    {
        std::fill_n (out, a.size() + b.size() - 1, T {});

        for (std::size_t k = 0; k < taps.size(); ++k)
            for (std::size_t n = 0; n < signal.size(); ++n)
                out[n + k] += taps[k] * signal[n];

        return;
    }

    for (std::size_t first = 0; first < taps.size(); first += Kernel::maxTapsPerPath)
        addConvolution (signal, taps.subspan (first, std::min (Kernel::maxTapsPerPath, taps.size() - first)),
                        out + first, first == 0 ? 0 : signal.size() - 1);
}

template bool areFinite (std::span<const float>) noexcept;
template bool areFinite (std::span<const double>) noexcept;
template void convolveInto (std::span<const float>, std::span<const float>, float*);
template void convolveInto (std::span<const double>, std::span<const double>, double*);

std::vector<double> convolve (const std::vector<double>& a, const std::vector<double>& b)
{
    if (a.empty() || b.empty())
        return {};

    auto result = zeros<double> (a.size() + b.size() - 1);
    convolveInto<double> (a, b, result.data());
    return result;
}
} // namespace faltung
