#include "Kernels/Shaping/Resample.h"

#include "Base/Messages/Diagnostic.h"
#include "Kernels/Shaping/HeadFit.h"
#include "Kernels/Shaping/Soxr.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

namespace faltung
{
namespace
{
/** How long soxr's filter rings, in frames of the lower rate. */
constexpr double ringFrames = 256;

struct Resampler : RateChange
{
    double ratio() const { return to / from; }
    std::size_t scaled (std::size_t frames) const
    {
        return static_cast<std::size_t> (std::llround (static_cast<double> (frames) * ratio()));
    }
    std::size_t margin() const { return static_cast<std::size_t> (std::ceil (ringFrames * std::max (1.0, from / to))); }

    /** The number of zeros to put in front, chosen so that the tap `anchor` falls exactly on a new tap if the rates
        allow.
    */
    std::size_t leadFor (std::size_t anchor) const
    {
        std::size_t period = 1;

        if (from == std::floor (from) && to == std::floor (to))
            period = static_cast<std::size_t> (from)
                     / std::gcd (static_cast<std::size_t> (from), static_cast<std::size_t> (to));

        period = scaled (period) > 16384 ? 1 : period;
        return margin() + (period - (margin() + anchor) % period) % period;
    }

    Taps run (std::span<const double> taps, std::size_t lead) const
    {
        return resampleTaps (*this, lead, taps, scaled (lead + taps.size() + margin()));
    }

    /** Whether cutting off what comes before tap 0 leaves the magnitude within 0.05 dB, down to 40 dB below its top. */
    bool canCutEarlyRinging (const Taps& taps) const
    {
        const auto lead = leadFor (0);
        const auto early = run (std::span (taps).first (std::min (taps.size(), 2 * margin())), lead);
        const auto lost = std::accumulate (early.data(), early.data() + scaled (lead), 0.0,
                                           [] (double sum, double tap) { return sum + std::abs (tap); });
        return lost <= 5e-5 * std::sqrt (std::inner_product (taps.begin(), taps.end(), taps.begin(), 0.0));
    }

    bool canCutEarlyRinging (const ImpulseResponse& ir) const
    {
        return std::all_of (ir.channels.begin(), ir.channels.end(),
                            [this] (const Taps& taps) { return canCutEarlyRinging (taps); });
    }

    /** The first significant frame of the resampler's output for an impulse after `lead` zeros. */
    std::size_t riseAfter (std::size_t lead) const
    {
        const auto probe = run (Taps { 1.0 }, lead);
        std::size_t rise = 0;

        for (double lost = 0; rise + 1 < probe.size() && (lost += std::abs (probe[rise])) < 2e-5;)
            ++rise;

        return rise;
    }

    void runAll (ImpulseResponse& ir, std::size_t lead) const
    {
        for (auto& taps : ir.channels)
            taps = run (taps, lead);

        ir.rate = to;
    }

    void apply (ImpulseResponse& ir, std::size_t lead, std::size_t firstKept) const
    {
        const auto end = scaled (lead + ir.frames());
        runAll (ir, lead);
        keepFrom (ir, firstKept, end);
    }

    /** Past `end` only the ringing that matters is kept. */
    static void keepFrom (ImpulseResponse& ir, std::size_t first, std::size_t end)
    {
        for (auto& taps : ir.channels)
            taps.erase (taps.begin(), taps.begin() + static_cast<std::ptrdiff_t> (first));

        ir.resize (std::max (std::max (end, first + 1) - first, ir.extentAbove (1e-6 * ir.peak()).second));
    }

    /** The highest frequency that is kept exact, in cycles per new frame: just over 18 kHz, less at low rates and more
        at high ones.
    */
    double highestExact() const
    {
        const auto nyquist = std::min (from, to) / 2;
        return 1.01 * std::clamp (18000.0, 0.75 * nyquist, 0.82 * nyquist) / to;
    }
};

/** Changes nothing unless it can be done for every channel. */
bool fixHeads (ImpulseResponse& ir, std::size_t first, double highest)
{
    std::vector<Taps> heads;

    for (const auto& taps : ir.channels)
    {
        auto head = largestTap (taps) > 0 ? fitHead (taps, first, highest) : Taps {};

        if (! head)
            return false;

        heads.push_back (std::move (*head));
    }

    for (std::size_t c = 0; c < heads.size(); ++c)
        for (std::size_t n = 0; n < heads[c].size(); ++n)
            ir.channels[c][first + n] += heads[c][n];

    return true;
}

Resampler resamplerFor (const ImpulseResponse& ir, double newRate)
{
    constexpr double mostRatio = 4096; // past it the filter's ringing alone takes millions of taps

    if (newRate > ir.rate * mostRatio || ir.rate > newRate * mostRatio)
        throw Error ("{}: resampling from {} Hz to {} Hz is past the limit of {} to 1; check the rate, or `ir-rate`",
                     ir.name, ir.rate, newRate, mostRatio);

    return { { ir.rate, newRate } };
}
} // namespace

std::size_t resampleInTime (ImpulseResponse& ir, double newRate)
{
    if (ir.rate == newRate)
        return 0;

    const auto resampler = resamplerFor (ir, newRate);
    const auto lead = resampler.leadFor (0), zero = resampler.scaled (lead);
    const auto end = resampler.scaled (lead + ir.frames());
    const auto canCut = resampler.canCutEarlyRinging (ir);
    resampler.runAll (ir, lead);

    // With each frame of delay less is cut, and in the end nothing.
    std::size_t delay = 0;

    while (! canCut && delay < zero && ! fixHeads (ir, zero - delay, resampler.highestExact()))
        delay = std::min (zero, delay + 1 + delay / 2);

    Resampler::keepFrom (ir, zero - delay, end);
    return delay;
}

void resample (ImpulseResponse& ir, double newRate)
{
    if (ir.rate == newRate)
        return;

    auto resampler = resamplerFor (ir, newRate);
    resampler.minimumPhase = ! resampler.canCutEarlyRinging (ir);

    const auto lead = resampler.leadFor (0);
    resampler.apply (ir, lead, resampler.minimumPhase ? resampler.riseAfter (lead) : resampler.scaled (lead));
}

std::size_t resampleAround (ImpulseResponse& ir, double newRate, std::size_t timeZero)
{
    if (ir.rate == newRate)
        return timeZero;

    const auto resampler = resamplerFor (ir, newRate);
    const auto lead = resampler.leadFor (timeZero);
    const auto firstKept = resampler.riseAfter (lead);
    resampler.apply (ir, lead, firstKept);
    return resampler.scaled (lead + timeZero) - firstKept;
}

void stretch (ImpulseResponse& ir, double factor)
{
    const auto rate = ir.rate;
    resample (ir, rate * factor);
    ir.rate = rate;
}

double resampledLength (double frames, double oldRate, double newRate)
{
    if (oldRate == newRate)
        return frames;

    return std::ceil (frames * newRate / oldRate + 2 * ringFrames * std::max (1.0, newRate / oldRate));
}
} // namespace faltung
