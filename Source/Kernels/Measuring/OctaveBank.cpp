#include "Kernels/Measuring/OctaveBank.h"

#include "Base/Checkpoint.h"
#include "Base/Denormals.h"
#include "Kernels/Shaping/Biquad.h"

#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "Kernels/Measuring/OctaveBank.cpp"
#include <hwy/foreach_target.h>

#include "Base/Vectors.h"

HWY_BEFORE_NAMESPACE();
namespace faltung::HWY_NAMESPACE
{
namespace
{
/** Band-passes of three sections in the transposed form, one in each lane of a vector. Their gains are taken out, which
    leaves numerators of 1 0 -1.
*/
class OctaveBank : Vectors<double>
{
public:
    using Vectors::lanes;

    /** The sums of this many frames stay in the L1 cache while all channels pass. */
    static constexpr std::size_t pieceFrames = 256;

    OctaveBank (const ImpulseResponse& itsIr, std::span<const double> centersHz, double unit)
        : ir (itsIr), states (ir.channels.size() + 1)
    {
        for (std::size_t lane = 0; lane < centersHz.size(); ++lane)
        {
            const auto sections = Biquad::bandPass (centersHz[lane] / ir.rate, 1);
            gains[lane] = unit * sections[0].b0 * sections[1].b0 * sections[2].b0;

            for (std::size_t s = 0; s < sections.size(); ++s)
            {
                feedback[2 * s][lane] = sections[s].a1;
                feedback[2 * s + 1][lane] = sections[s].a2;
            }
        }
    }

    /** Filters the next piece, and writes each lane's energy to those frames of its own element of `energies`. */
    void run (std::size_t first, std::size_t last, std::span<Taps> energies)
    {
        static constexpr std::array<double, pieceFrames> silence {};
        std::array<Lanes, pieceFrames> sums {};

        // Each output has to wait for the last, and a second channel fills that time.
        for (std::size_t c = 0; c < ir.channels.size(); c += 2)
        {
            const auto* one = ir.channels[c].data() + first;
            const auto* other = c + 1 < ir.channels.size() ? ir.channels[c + 1].data() + first : silence.data();
            auto oneState = states[c], otherState = states[c + 1];

            for (std::size_t n = 0; n < last - first; ++n)
            {
                const V a = next (oneState, one[n]), b = next (otherState, other[n]);
                hn::StoreU (hn::MulAdd (b, b, hn::MulAdd (a, a, vector (sums[n]))), d, sums[n].data());
            }

            states[c] = oneState;
            states[c + 1] = otherState;
        }

        for (std::size_t lane = 0; lane < energies.size(); ++lane)
            for (auto n = first; n < last; ++n)
                energies[lane][n] = sums[n - first][lane];
    }

private:
    using Lanes = std::array<double, lanes>;
    using Pairs = std::array<Lanes, 6>; ///< Two values for each section.

    static HWY_INLINE V vector (const Lanes& values) { return hn::LoadU (d, values.data()); }

    HWY_INLINE V through (Pairs& state, std::size_t at, V x) const
    {
        const V y = hn::Add (x, vector (state[at]));
        hn::StoreU (hn::NegMulAdd (vector (feedback[at]), y, vector (state[at + 1])), d, state[at].data());
        hn::StoreU (hn::NegMulSub (vector (feedback[at + 1]), y, x), d, state[at + 1].data());
        return y;
    }

    HWY_INLINE V next (Pairs& state, double tap) const
    {
        return through (state, 4, through (state, 2, through (state, 0, hn::Mul (vector (gains), hn::Set (d, tap)))));
    }

    const ImpulseResponse& ir;
    Lanes gains {};
    Pairs feedback {};
    std::vector<Pairs> states;
};

void filterOctaves (const ImpulseResponse& ir, std::span<const double> centersHz, double unit, std::span<Taps> energies)
{
    for (std::size_t band = 0; band < centersHz.size(); band += OctaveBank::lanes)
    {
        const auto count = std::min (OctaveBank::lanes, centersHz.size() - band), frames = energies[band].size();
        OctaveBank bank (ir, centersHz.subspan (band, count), unit);

        for (std::size_t first = 0; first < frames; first += OctaveBank::pieceFrames)
        {
            checkpoint();
            bank.run (first, std::min (frames, first + OctaveBank::pieceFrames), energies.subspan (band, count));
        }
    }
}
} // namespace
} // namespace faltung::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace faltung
{
HWY_EXPORT (filterOctaves);

std::vector<Taps> energyInOctaves (const ImpulseResponse& ir, std::span<const double> centersHz, std::size_t frames,
                                   double unit)
{
    std::vector<Taps> energies;

    while (energies.size() < centersHz.size())
        energies.push_back (zeros<double> (frames));

    const ScopedFlushDenormals flush;
    HWY_DYNAMIC_DISPATCH (filterOctaves) (ir, centersHz, unit, energies);
    return energies;
}
} // namespace faltung
#endif
