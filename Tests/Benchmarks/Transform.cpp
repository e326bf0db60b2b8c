#include "Fft/Transform.h"

#include "Benchmarks.h"
#include "Support/Signals.h"

#include <fmt/format.h>

#ifdef FALTUNG_HAS_FFTW
#include <fftw3.h>
#endif

namespace faltung::bench
{
// What a convolver does with a block of N samples: there and back with room for 2N.
void transform()
{
    fmt::print ("| Block | Faltung, ns a sample | FFTW, measured plans | Faster by |\n|--:|--:|--:|--:|\n");

    for (std::size_t points = 64; points <= 262144; points *= 4)
    {
        const auto repeats = (std::size_t { 1 } << 21) / points;
        const Transform<float> ours (points);
        auto input = AlignedBuffer<float>::zeros (2 * points), output = AlignedBuffer<float>::zeros (2 * points);
        auto spectrum = AlignedBuffer<float>::zeros (2 * points + 2);
        auto oursSeconds = std::numeric_limits<double>::infinity(), theirSeconds = oursSeconds;

#ifdef FALTUNG_HAS_FFTW
        auto* bins = reinterpret_cast<fftwf_complex*> (spectrum.data());
        auto* there = fftwf_plan_dft_r2c_1d (static_cast<int> (2 * points), input.data(), bins, FFTW_MEASURE);
        auto* back = fftwf_plan_dft_c2r_1d (static_cast<int> (2 * points), bins, output.data(), FFTW_MEASURE);
#endif
        std::fill_n (std::copy_n (test::noise (points, 1).begin(), points, input.data()), points, 0.0F);

        for (int round = 0; round < 15; ++round)
        {
            oursSeconds = std::min (
                oursSeconds,
                secondsFor (
                    [&]
                    {
                        for (std::size_t i = 0; i < repeats; ++i)
                        {
                            ours.forward ({ input.data(), points, spectrum.data(), spectrum.data(), ours.tileSize() });
                            ours.inverse ({ spectrum.data(), output.data(), output.data() + points, 0 });
                        }
                    }));

#ifdef FALTUNG_HAS_FFTW
            theirSeconds = std::min (theirSeconds, secondsFor (
                                                       [&]
                                                       {
                                                           for (std::size_t i = 0; i < repeats; ++i)
                                                           {
                                                               fftwf_execute (there);
                                                               fftwf_execute (back);
                                                           }
                                                       }));
#endif
        }

#ifdef FALTUNG_HAS_FFTW
        fftwf_destroy_plan (there);
        fftwf_destroy_plan (back);
#endif
        const auto scale = 1e9 / static_cast<double> (repeats * points);
        fmt::print ("| {} | {:.2f} | {} |\n", points, oursSeconds * scale,
                    std::isfinite (theirSeconds)
                        ? fmt::format ("{:.2f} | {:.1f}x", theirSeconds * scale, theirSeconds / oursSeconds)
                        : "not installed | -");
    }
}
} // namespace faltung::bench
