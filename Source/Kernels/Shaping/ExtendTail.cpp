#include "Kernels/Shaping/ExtendTail.h"

#include "Base/Checkpoint.h"
#include "Base/Random.h"
#include "Kernels/Measuring/LateDecay.h"
#include "Kernels/Shaping/Bands.h"

#include <cmath>
#include <numeric>

namespace faltung
{
namespace
{
constexpr double seamFromDb = 12, seamToDb = 6, endDb = -60; // above the noise floor

/** Channels keep their correlation within groups of this size. */
constexpr std::size_t groupSize = 16;

/** Row c has the weights of independent noises, from the first of its group up to c, that make channel c. */
using Mixture = std::vector<std::vector<double>>;

struct BandTail
{
    std::optional<LateDecay> decay;
    Mixture mixture;

    bool decays() const { return decay && decay->perFrame > 0; }
};

/** Octaves where a narrower band could not be measured, and half octaves above. */
std::vector<double> bandEdges (double rate)
{
    std::vector<double> edges { 0 };

    for (int step = 0; isWithinBand (1.2 * 62.5 * std::exp2 ((step + 1) / 2.0), rate) && step < 18;
         step += step < 6 ? 2 : 1)
        edges.push_back (62.5 * std::exp2 ((step + 1) / 2.0));

    edges.push_back (HUGE_VAL);
    return edges;
}

/** The Cholesky factor of the channels' covariance in the 25 dB before the seam's end, for a total energy of 1. */
Mixture mixtureOf (const ImpulseResponse& band, const LateDecay& decay, DecaySpan span)
{
    const auto frame = [&] (double decibels)
    {
        return static_cast<std::size_t> (std::clamp (decay.frameAboveNoise (decibels), static_cast<double> (span.first),
                                                     static_cast<double> (span.end)));
    };

    const auto first = frame (seamToDb + 25), end = frame (seamToDb);
    auto weights = zeros<double> (end - first);
    forEachIndex (weights.size(),
                  [&] (std::size_t n) { weights[n] = 1 / decay.energyAt (static_cast<double> (first + n)); });

    Mixture rows;
    double total = 0;

    for (std::size_t c = 0; c < band.channels.size(); ++c)
    {
        const auto base = c / groupSize * groupSize;
        auto& row = rows.emplace_back();

        for (auto other = base; other <= c; ++other)
        {
            double shared = 0;
            forEachIndex (weights.size(), [&] (std::size_t n)
                          { shared += weights[n] * band.channels[c][first + n] * band.channels[other][first + n]; });

            const auto rest = shared - std::inner_product (row.begin(), row.end(), rows[other].begin(), 0.0);

            if (other < c)
                row.push_back (rows[other].back() > 0 ? rest / rows[other].back() : 0);
            else
                row.push_back (rest > 1e-10 * shared ? std::sqrt (rest) : 0);

            total += other == c ? shared : 0;
        }
    }

    for (auto& row : rows)
        for (auto& weight : row)
            weight /= std::sqrt (std::max (total, 1e-300));

    return rows;
}

/** The band holds the IR's channels, and after them as many of white noise. */
void replaceFloor (ImpulseResponse& out, const ImpulseResponse& band, const BandTail& tail)
{
    const auto& decay = *tail.decay;
    const auto channels = out.channels.size();
    const auto from = std::max (0.0, decay.frameAboveNoise (seamFromDb)), to = decay.frameAboveNoise (seamToDb);
    const auto first = std::min (out.frames(), static_cast<std::size_t> (std::ceil (from)));
    double power = 0;

    for (auto c = channels; c < 2 * channels; ++c)
        power +=
            std::transform_reduce (band.channels[c].begin(), band.channels[c].end(), band.channels[c].begin(), 0.0);

    auto level = std::sqrt (decay.energyAt (static_cast<double> (first)) * static_cast<double> (channels * out.frames())
                            / power);
    const auto fall = std::exp (-decay.perFrame / 2);

    forEachIndex (out.frames() - first,
                  [&] (std::size_t i)
                  {
                      // The two are unrelated, so it is their powers that have to add up.
                      const auto n = first + i;
                      const auto fraction = halfCosine ((static_cast<double> (n) - from) / (to - from));
                      const auto taken = 1 - std::sqrt (1 - fraction), given = std::sqrt (fraction) * level;
                      level = level < 1e-150 ? 0 : level * fall;

                      for (std::size_t c = 0; c < channels; ++c)
                      {
                          const auto* noise = &band.channels[channels + c / groupSize * groupSize];
                          double made = 0;

                          for (const auto weight : tail.mixture[c])
                              made += weight * (*noise++)[n];

                          out.channels[c][n] += given * made - taken * band.channels[c][n];
                      }
                  });
}

/** Fades out a band that has too little above its noise to be measured, such as rumble or hiss. */
void fadeFloor (ImpulseResponse& out, const ImpulseResponse& band, double from, double perFrame)
{
    const auto first = std::min (out.frames(), static_cast<std::size_t> (from));
    const auto fall = std::exp (-perFrame / 2);
    double gain = 1;

    forEachIndex (out.frames() - first,
                  [&] (std::size_t i)
                  {
                      for (std::size_t c = 0; c < out.channels.size(); ++c)
                          out.channels[c][first + i] += (gain - 1) * band.channels[c][first + i];

                      gain = gain < 1e-30 ? 0 : gain * fall;
                  });
}

const LateDecay& nearestDecay (const std::vector<BandTail>& tails, std::size_t band)
{
    for (std::size_t distance = 1;; ++distance)
        for (const auto other : { band - distance, band + distance })
            if (other < tails.size() && tails[other].decays())
                return *tails[other].decay;
}
} // namespace

void extendTail (ImpulseResponse& ir)
{
    const auto span = DecaySpan::find (ir);
    const auto edges = bandEdges (ir.rate);
    const auto oldFrames = static_cast<double> (ir.frames());
    std::vector<BandTail> tails;
    auto frames = oldFrames;
    auto hasFloor = false;

    if (span.end < span.first + 100)
        return;

    forEachBand (ir, edges,
                 [&] (const Band& band)
                 {
                     auto& tail = tails.emplace_back (BandTail { LateDecay::of (band.part, span, band.widthHz) });

                     if (! tail.decays())
                         return;

                     hasFloor = hasFloor || tail.decay->isLevel;
                     tail.mixture = mixtureOf (band.part, *tail.decay, span);
                     frames = std::max (frames, std::ceil (tail.decay->frameAboveNoise (endDb)));
                 });

    if (! hasFloor)
        return;

    frames = std::min (frames, extendedLength (oldFrames));
    requireWithinLimits (ir.name, frames, static_cast<double> (ir.channels.size()), "with `extend-tail`, ");
    ir.resize (static_cast<std::size_t> (frames));

    // All bands are cut from the same noise, so that they add up to a smooth spectrum as the IR's do.
    auto both = ir.copy();
    Random random (1);

    for (std::size_t c = 0; c < ir.channels.size(); ++c)
    {
        auto& noise = both.channels.emplace_back (zeros<double> (ir.frames()));
        forEachIndex (noise.size(), [&] (std::size_t n) { noise[n] = random.nearlyNormal(); });
    }

    forEachBand (both, edges,
                 [&] (const Band& band)
                 {
                     if (const auto& tail = tails[band.index]; tail.decays())
                         replaceFloor (ir, band.part, tail);
                     else if (tail.decay)
                         fadeFloor (ir, band.part, tail.decay->crossing, nearestDecay (tails, band.index).perFrame);
                 });

    fadeOut (ir, ir.frames() / 50);
}
} // namespace faltung
