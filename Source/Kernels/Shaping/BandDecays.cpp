#include "Kernels/Shaping/BandDecays.h"

#include "Base/Checkpoint.h"
#include "Kernels/Measuring/OctaveDecay.h"

#include <numbers>
#include <utility>

namespace faltung
{
namespace
{
/** Each octave takes as much memory as the IR, so those of a longer IR are not kept. */
constexpr std::size_t mostKeptTaps = 1 << 20;

/** The logarithm of how far a T20 may miss and be left alone. The correction is whole from twice that on, so that a
    knob has no step.
*/
constexpr double tolerance = 0.04;

constexpr int mostCorrectionRounds = 4;
constexpr double narrowestBand = 1.25;   ///< The least ratio of a band's two edges.
constexpr double clearOfCrossover = 2.6; ///< The ratio of an octave's center to a crossover from which it is checked.
constexpr double lowestCheckedHz = 60, highestCheckedHz = 20000;
constexpr double cleanFadeStart = 0.95;  ///< The part of a clean IR that comes before its fade.
constexpr double returnFraction = 0.1;   ///< The part of the IR, at its end, over which a raised band returns to unity.
constexpr double mostLengthening = 4;    ///< The largest factor by which one correction slows an envelope.
constexpr double mostDampingNepers = 28; ///< The strongest correction that shortens a decay, over one T60.
constexpr double dampedFromCenter = 0.6; ///< The lower edge of the band that it applies to, relative to the center.
constexpr double leastMeasuredSeconds = 0.1, leastMeasuredPeriods = 25; ///< Their sum is the shortest measurement.
constexpr double measuredDecays = 1.5; ///< A measurement spans 90 dB, so the noise counts alike before and after.
constexpr double rootTolerance = 0.01, leastImprovement = 0.9;

/** out += sign * (gain (frame) - 1) * part, with the gain in straight lines between every few frames. */
template <typename Gain>
void changeBy (ImpulseResponse& out, const ImpulseResponse& part, std::size_t first, double sign, Gain&& gain)
{
    constexpr std::size_t hop = 32;
    auto from = sign * (gain (static_cast<double> (first)) - 1);

    for (auto at = first; at < out.frames(); at += hop)
    {
        if ((at - first) % 65536 == 0)
            checkpoint();

        const auto to = sign * (gain (static_cast<double> (at + hop)) - 1), step = (to - from) / hop;
        const auto count = static_cast<int> (std::min (hop, out.frames() - at));

        for (std::size_t c = 0; c < out.channels.size(); ++c)
        {
            const auto* in = &part.channels[c][at];
            auto* taps = &out.channels[c][at];

            for (int n = 0; n < count; ++n)
                taps[n] += (from + step * n) * in[n];
        }

        from = to;
    }
}

/** The band edges from `low` to `high`. They are those of the standard octaves, in which the decay is measured. */
std::vector<double> edgesBetween (double low, double high, double rate)
{
    std::vector<double> edges { low };

    for (int octave = 0; octave < 10; ++octave)
        if (const auto edge = 62.5 / std::numbers::sqrt2 * (1 << octave);
            edge > narrowestBand * low && edge < high / narrowestBand && isWithinBand (edge, rate))
            edges.push_back (edge);

    edges.push_back (isWithinBand (high, rate) ? high : HUGE_VAL);
    return edges;
}

/** The x from 0 to 1 at which a function, which mostly falls, comes nearest to 0. It is `atZero` at 0. */
double findRoot (double atZero, const std::function<double (double)>& function)
{
    double inner = 0, outer = 0, best = 0, least = atZero;

    const auto narrowTo = [&] (double x)
    {
        const auto value = function (x);

        // A stronger correction is taken only if it clearly helps.
        if (std::abs (value) < leastImprovement * least)
            std::tie (best, least) = std::pair (x, std::abs (value));

        (value <= 0 ? outer : inner) = x;
    };

    for (int step = 5; step >= 0 && outer == 0 && least > rootTolerance; --step)
        narrowTo (std::ldexp (1, -step));

    for (int round = 0; round < 8 && outer > 0 && least > rootTolerance; ++round)
        narrowTo ((inner + outer) / 2);

    return best;
}

class BandScaler
{
public:
    BandScaler (ImpulseResponse& scaled, const Settings& settings, bool isClean, std::map<double, double>& keptDecays)
        : ir (scaled), ownDecays (keptDecays), source (scaled.copy()), marks (source), isMeasured (! isClean)
    {
        // A longer decay neither undoes a fade at the end, nor ends more abruptly than the IR did.
        fadeStart = isClean || std::max (settings.decayLow.ratio(), settings.decayHigh.ratio()) <= 1
                        ? cleanFadeStart * static_cast<double> (end)
                        : static_cast<double> (DecaySpan::find (source).end);
    }

    void scaleSide (KeptOctaves::Side& kept, double fromHz, double toHz, double ratio)
    {
        const auto edges = edgesBetween (fromHz, toHz, source.rate);
        std::map<std::size_t, Goal> goals;

        forEachOctave (kept, edges,
                       [&] (const Octave& octave)
                       {
                           const auto factor = octave.envelope.factorFor (ratio);
                           stretch (ir, octave, factor, 1);

                           // Near a crossover an octave holds some of what is to stay as it is.
                           if (const auto center = edges[octave.index] * std::numbers::sqrt2;
                               isMeasured && center > std::max (lowestCheckedHz, clearOfCrossover * fromHz)
                               && center < std::min (toHz / clearOfCrossover, highestCheckedHz))
                               if (const auto goal = goalFor (octave, center, ratio, factor))
                                   goals.emplace (octave.index, *goal);
                       });

        // Each octave is heard a little in its neighbors' measure, so it may take several rounds.
        for (int round = 0, misses = 1; round < mostCorrectionRounds && misses > 0; ++round)
        {
            misses = 0;

            for (auto& entry : goals)
            {
                auto& goal = entry.second;
                auto miss = goal.missOf (ir);
                miss -= round == 0 ? goal.allowFor (miss) : 0;

                if ((goal.isCeiling ? miss : std::abs (miss)) < tolerance / 2)
                    continue;

                ++misses;

                if (miss > 0)
                    shorten (goal, miss);
                else
                    forEachOctave (kept, edges,
                                   [&] (const Octave& octave)
                                   { return octave.index == entry.first ? lengthen (octave, goal, miss) : void(); });
            }
        }
    }

private:
    struct Octave
    {
        const ImpulseResponse& part;
        const BandEnvelope& envelope;
        std::size_t index;
    };

    struct Goal
    {
        double center, decayFrames;
        std::size_t measuredFrames;
        double factor;
        bool isCeiling; ///< What was asked for is too short to be measured, so any shorter decay will do.

        double missOf (const ImpulseResponse& result) const
        {
            return std::log (std::max (1.0, octaveDecayFrames (result, center, measuredFrames)) / decayFrames);
        }

        /** Moves the goal toward a near miss, and returns how far. */
        double allowFor (double miss)
        {
            const auto allowed = miss * std::clamp (2 - std::abs (miss) / tolerance, 0.0, 1.0);
            decayFrames *= std::exp (allowed);
            return allowed;
        }
    };

    void forEachOctave (KeptOctaves::Side& kept, const std::vector<double>& edges,
                        const std::function<void (const Octave&)>& action) const
    {
        const auto visit = [&] (const Octave& octave) { return octave.envelope.falls() ? action (octave) : void(); };

        if (kept)
        {
            for (std::size_t index = 0; index < kept->size(); ++index)
                visit ({ (*kept)[index].first, (*kept)[index].second, index });

            return;
        }

        const auto keeps = source.frames() * source.channels.size() <= mostKeptTaps;
        KeptOctaves::Side::value_type octaves;

        forEachBand (source, edges,
                     [&] (const Band& band)
                     {
                         BandEnvelope envelope (band, marks, directPeak, end);
                         visit ({ band.part, envelope, band.index });

                         if (keeps)
                             octaves.emplace_back (band.part.copy(), std::move (envelope));
                     });

        if (keeps)
            kept = std::move (octaves);
    }

    /** Stretches the octave's envelope in `out` by `factor`. A `sign` of -1 undoes that. */
    void stretch (ImpulseResponse& out, const Octave& octave, double factor, double sign) const
    {
        const auto& envelope = octave.envelope;
        const auto held = std::clamp (fadeStart, envelope.start(), envelope.end());

        changeBy (out, octave.part, static_cast<std::size_t> (envelope.start()), sign,
                  [&] (double frame)
                  {
                      const auto gain = envelope.gainAt (factor > 1 ? std::min (frame, held) : frame, factor);
                      const auto left = std::max (0.0, (1 / returnFraction) * (1 - frame / static_cast<double> (end)));
                      return factor > 1 ? 1 + (gain - 1) * halfCosine (left) : gain;
                  });
    }

    /** Nothing if the octave has no T20, or the IR ends too soon for the one that is asked for. */
    std::optional<Goal> goalFor (const Octave& octave, double center, double ratio, double factor) const
    {
        const auto least = (leastMeasuredSeconds + leastMeasuredPeriods / center) * source.rate,
                   left = static_cast<double> (end - marks.arrival);
        const auto estimate = 60 * octave.envelope.decayFrames (1);

        const auto framesFor = [&] (double decayFrames) {
            return marks.arrival
                   + static_cast<std::size_t> (std::min (left, std::max (least, measuredDecays * decayFrames)));
        };

        if (estimate == 0 && left > 3 * least)
            return std::nullopt;

        if (! ownDecays.contains (center))
            ownDecays.emplace (center, octaveDecayFrames (source, center, framesFor (estimate)));

        const auto own = ownDecays[center];
        const auto shortest = shortestOctaveDecay (center) * source.rate;

        if (own < shortest || ratio * own > 2 * left)
            return std::nullopt;

        return Goal { center, std::max (ratio * own, shortest), framesFor (ratio * estimate), factor,
                      ratio * own < shortest };
    }

    void lengthen (const Octave& octave, Goal& goal, double miss)
    {
        const auto changeTo = [&] (ImpulseResponse& out, double factor)
        {
            stretch (out, octave, goal.factor, -1);
            stretch (out, octave, factor, 1);
        };

        const auto x = findRoot (-miss,
                                 [&] (double trial)
                                 {
                                     auto head = ir.head (goal.measuredFrames);
                                     changeTo (head, goal.factor * std::pow (mostLengthening, trial));
                                     return -goal.missOf (head);
                                 });

        changeTo (ir, goal.factor * std::pow (mostLengthening, x));
        goal.factor *= std::pow (mostLengthening, x);
    }

    /** Shortens the decay by an exponential on all that the octave's filter hears, which reaches into the direct sound
        too. */
    void shorten (const Goal& goal, double miss)
    {
        const auto top = std::numbers::sqrt2 * goal.center;

        forEachBand (ir, { dampedFromCenter * goal.center, isWithinBand (top, source.rate) ? top : HUGE_VAL },
                     [&] (const Band& band)
                     {
                         const auto damp = [&] (ImpulseResponse& out, double x)
                         {
                             const auto perFrame = -mostDampingNepers * x / goal.decayFrames;
                             changeBy (out, band.part, directPeak, 1,
                                       [&] (double frame)
                                       { return std::exp (perFrame * (frame - static_cast<double> (directPeak))); });
                         };

                         damp (ir, findRoot (miss,
                                             [&] (double trial)
                                             {
                                                 auto head = ir.head (goal.measuredFrames);
                                                 damp (head, trial);
                                                 return goal.missOf (head);
                                             }));
                     });
    }

    ImpulseResponse& ir;
    std::map<double, double>& ownDecays;
    const ImpulseResponse source;
    const Landmarks marks;
    const std::size_t directPeak = marks.directPeak (source), end = source.extentAbove (0).second;
    const bool isMeasured;
    double fadeStart;
};
} // namespace

void scaleBandDecays (ImpulseResponse& ir, const Settings& settings, bool isClean, KeptOctaves& kept)
{
    auto& [low, high, lowHz, highHz, decayFrames] = kept;

    if (lowHz != settings.lowCrossover.value || highHz != settings.highCrossover.value)
        kept = { {}, {}, settings.lowCrossover.value, settings.highCrossover.value };

    BandScaler scaler (ir, settings, isClean, decayFrames);

    if (const auto ratio = settings.decayLow.ratio(); ratio != 1)
        scaler.scaleSide (low, 0, settings.lowCrossover.value, ratio);

    if (const auto ratio = settings.decayHigh.ratio();
        ratio != 1 && isWithinBand (settings.highCrossover.value, ir.rate))
        scaler.scaleSide (high, settings.highCrossover.value, HUGE_VAL, ratio);
}
} // namespace faltung
