#include "Kernels/Models/Pulses.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace faltung
{
// The window is close to Kaiser's. Up to 0.37 of the sample rate, a pulse is exact to -60 dB.
PulseWriter::PulseWriter()
{
    static const auto table = []
    {
        std::vector<double> all;

        for (std::size_t phase = 0; phase < phases; ++phase)
        {
            const auto fraction = static_cast<double> (phase) / phases, sine = std::sin (std::numbers::pi * fraction);

            for (std::size_t n = 0; n < 2 * reach; ++n)
            {
                const auto offset = static_cast<double> (n + 1) - reach - fraction;
                const auto window = std::exp (6.2 * (std::sqrt (1 - offset * offset / (reach * reach)) - 1));
                all.push_back (offset == 0 ? 1 : window * (n % 2 == 0 ? sine : -sine) / (std::numbers::pi * offset));
            }
        }

        return all;
    }();

    shapes = table.data();
}

// Lagrange's interpolation, over as many taps as lie around the pulse, and four at least.
void PulseWriter::addNearStart (Taps& taps, double frame, double gain) noexcept
{
    const auto count = std::max<std::size_t> (4, 2 * static_cast<std::size_t> (std::max (frame, 0.0)) + 2);

    for (std::size_t n = 0; n < count && count <= taps.size() && frame >= 0; ++n)
    {
        auto weight = gain;

        for (std::size_t other = 0; other < count; ++other)
            if (other != n)
                weight *=
                    (frame - static_cast<double> (other)) / (static_cast<double> (n) - static_cast<double> (other));

        taps[n] += weight;
    }
}
} // namespace faltung
