#include "Kernels/Measuring/LateDecay.h"

#include "Kernels/Measuring/Decay.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace faltung
{
namespace
{
constexpr double nepersPerDecibel = std::numbers::ln10 / 10, leastFitRangeDb = 15;

class Energy
{
public:
    Energy (const ImpulseResponse& ir, DecaySpan span)
        : first (static_cast<double> (span.first)), values (energyOver (ir, span, 1))
    {}

    /** The mean energy of the frames from `from` to `to` that lie within the span. */
    double mean (double from, double to) const
    {
        const auto size = static_cast<double> (values.size());
        const auto begin = static_cast<std::size_t> (std::clamp (from - first, 0.0, size - 1));
        const auto end = std::max (begin + 1, static_cast<std::size_t> (std::clamp (to - first, 0.0, size)));
        return std::reduce (values.data() + begin, values.data() + end) / static_cast<double> (end - begin);
    }

private:
    double first;
    std::vector<double> values;
};

/** The most likely exponential over the known noise, by Fisher's scoring. A line through decibels would be bent by the
   noise, and lie too low in a narrow band, and its error grows the further it is followed.
*/
void refine (LateDecay& decay, const Energy& energy, double from, double to, double window)
{
    std::vector<std::pair<double, double>> windows;

    for (auto at = from; at + window <= to; at += window) // NOLINT(*-float-loop-counter)
        windows.emplace_back (at + window / 2, energy.mean (at, at + window));

    for (int round = 0; round < 12 && windows.size() >= 6; ++round)
    {
        double weight = 0, weightX = 0, weightXX = 0, error = 0, errorX = 0;

        for (const auto& [frame, measured] : windows)
        {
            const auto own = decay.energyAt (frame), expected = own + decay.noise;
            const auto fraction = own / expected, x = (decay.crossing - frame) * decay.perFrame;
            weight += fraction * fraction;
            weightX += fraction * fraction * x;
            weightXX += fraction * fraction * x * x;
            error += fraction * (measured / expected - 1);
            errorX += fraction * (measured / expected - 1) * x;
        }

        const auto determinant = weight * weightXX - weightX * weightX;

        if (! (determinant > 1e-9))
            return;

        decay.perFrame *= 1 + std::clamp ((weight * errorX - weightX * error) / determinant, -0.1, 0.1);
        decay.crossing += std::clamp ((weightXX * error - weightX * errorX) / determinant, -0.5, 0.5) / decay.perFrame;
    }
}

/** Whether the noise is level: its second half is not significantly quieter than its first by a sixth of what the decay
    would lose.
*/
bool isLevelAfter (const LateDecay& decay, const Energy& energy, double end, double cyclesPerFrame)
{
    if (decay.frameAboveNoise (-14) >= end)
        return false;

    const auto quiet = decay.frameAboveNoise (-8), half = (end - quiet) / 2;
    const auto fall = std::log (energy.mean (quiet, quiet + half) / energy.mean (quiet + half, end));
    const auto chance = 3 * std::sqrt (2 / (cyclesPerFrame * half));
    return fall < std::numbers::ln2 && fall + chance < decay.perFrame * half / 6;
}
} // namespace

double LateDecay::energyAt (double frame) const
{
    return noise * std::exp ((crossing - frame) * perFrame);
}

double LateDecay::frameAboveNoise (double decibels) const
{
    return crossing - decibels * nepersPerDecibel / perFrame;
}

std::optional<LateDecay> LateDecay::of (const ImpulseResponse& ir, DecaySpan span, double bandwidthHz)
{
    const DecayCurve curve (ir, span);
    const auto first = static_cast<double> (span.first), end = static_cast<double> (span.end);

    if (! curve.lateReverberationTime())
        return LateDecay { 0, first };

    if (! curve.noiseFloor())
        return std::nullopt;

    LateDecay decay { *curve.noiseFloor() * *curve.noiseFloor() * static_cast<double> (ir.channels.size()),
                      first + static_cast<double> (curve.frames()),
                      60 * nepersPerDecibel / (*curve.lateReverberationTime() * ir.rate) };
    const Energy energy (ir, span);

    // The direct sound is left out.
    const auto window = std::max ({ 1.0, nepersPerDecibel / decay.perFrame, ir.rate / bandwidthHz });
    refine (decay, energy, std::max (decay.frameAboveNoise (35), first + 2 * window + 0.1 * (decay.crossing - first)),
            std::min (decay.frameAboveNoise (-5), end), window);

    decay.isLevel = isLevelAfter (decay, energy, end, bandwidthHz / ir.rate);

    if (decay.frameAboveNoise (leastFitRangeDb) < first)
        return LateDecay { decay.noise, std::max (first, decay.frameAboveNoise (6)) };

    return decay;
}
} // namespace faltung
