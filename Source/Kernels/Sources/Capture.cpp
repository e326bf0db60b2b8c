#include "Kernels/Sources/Capture.h"

#include "Fft/Cepstrum.h"
#include "Fft/Dft.h"
#include "Kernels/Measuring/Span.h"
#include "Kernels/Shaping/Resample.h"
#include "Kernels/Sources/CaptureChecks.h"
#include "Kernels/Sources/SweptBand.h"

#include <algorithm>
#include <numeric>

namespace faltung
{
namespace
{
double energyOf (std::span<const double> taps)
{
    return std::inner_product (taps.begin(), taps.end(), taps.begin(), 0.0);
}

const Taps& strongestChannel (const ImpulseResponse& signal)
{
    return *std::max_element (signal.channels.begin(), signal.channels.end(),
                              [] (const Taps& a, const Taps& b) { return energyOf (a) < energyOf (b); });
}

/** The sweep as one channel at `rate`, without the silence after it. */
Taps playedSweep (const ImpulseResponse& file, std::optional<std::size_t> channel, double rate)
{
    if (channel >= file.channels.size())
        throw Error ("{}: `sweep-channel` asks for channel {}, but it has {}", file.name, channel.value_or (0) + 1,
                     counted (file.channels.size(), "channel"));

    ImpulseResponse sweep { { channel ? file.channels[*channel] : strongestChannel (file) }, file.rate, file.name };
    requireSound (sweep, channel ? "that channel of the sweep is silent; give another `sweep-channel`"
                                 : "the sweep is silent; give the file that was played");

    const auto early = resampleAround (sweep, rate, 0);
    auto& taps = sweep.channels.front();
    taps.erase (taps.begin(), taps.begin() + static_cast<std::ptrdiff_t> (early));
    taps.resize (
        std::min (taps.size(), static_cast<std::size_t> (static_cast<double> (file.frames()) * rate / file.rate)));
    sweep.scale (rate / file.rate); // a signal keeps its samples' level, where an IR keeps their sum

    // The silence may be dithered.
    const auto end = sweep.extentAbove (0).second, loudEnd = sweep.extentAbove (1e-3 * sweep.peak()).second;
    taps.resize (static_cast<double> (end - loudEnd) > 0.05 * rate ? loudEnd : end);

    if (taps.empty())
        throw Error ("{}: it is too short for a sweep; give the file that was played", file.name);

    return std::move (taps);
}

/** Divides spectra by the sweep's. What comes out has its negative times at its end, with their sign changed. */
class Divider
{
public:
    Divider (const Taps& sweep, std::size_t frames, double rate)
        : transform (frames + 2 * sweep.size()), spectrum (transform.analyze (sweep)), power (powerOf (spectrum)),
          band (power, rate)
    {
        // 40 dB below an exponential sweep's weakest frequency, its highest.
        for (std::size_t k = 0; k < power.size(); ++k)
            weakest = std::max (weakest, 1e-4 * power[k] * transform.hertz (k, rate) / (rate / 2));
    }

    /** Outside the band, the little that a sweep has there is divided by only if the recording is so clean that this
        leaves less in the last fifth of `frames` than the ringing of the band's edges would, or 130 dB less than the
       peak.
    */
    Taps divide (const Taps& recorded, std::size_t frames)
    {
        auto whole = transform.analyze (recorded), inBand = whole;

        for (std::size_t k = 0; k < whole.size(); ++k)
        {
            inBand[k] *= std::conj (spectrum[k]) / (power[k] + weakest + band.floorAt (k));
            whole[k] *= std::conj (spectrum[k]) / (power[k] + weakest);
        }

        const auto tail = [frames] (const Taps& taps)
        { return energyOf (std::span (taps).first (frames).last (frames / 5)); };
        auto wide = transform.synthesize (whole), narrow = transform.synthesize (inBand);
        const auto negligible = 1e-13 * std::pow (largestTap (wide), 2) * static_cast<double> (frames) / 5;
        return tail (wide) < std::max (tail (narrow), negligible) ? std::move (wide) : std::move (narrow);
    }

    const SweptBand& sweptBand() const noexcept { return band; }

private:
    static std::vector<double> powerOf (const Spectrum& bins)
    {
        std::vector<double> result (bins.size());
        std::transform (bins.begin(), bins.end(), result.begin(), [] (auto bin) { return std::norm (bin); });
        return result;
    }

    RealSpectrum transform;
    Spectrum spectrum;
    std::vector<double> power;
    SweptBand band;
    double weakest = 0;
};

// Limiting the band shifts no phase, so it rings before the arrival too, and cutting that off at tap 0 would bend the
// IR of a system that starts early. This adds the taps from 0 on that best stand in for it within the band
// (Wiener and Hopf): with S of minimum phase and |S|^2 the weight of an error, they are [S L]+ / S, where L is what was
// cut and
// []+ keeps positive time.
void restoreEarlyRinging (Taps& kept, const Taps& divided, const SweptBand& band, double rate)
{
    const auto ringFrames = std::min (divided.size() / 4, static_cast<std::size_t> (8 * rate / band.lowHz()));
    const auto onset = Landmarks (ImpulseResponse { { kept } }).onset;

    if (onset >= ringFrames)
        return;

    RealSpectrum transform (8 * ringFrames);
    Taps taps (transform.samples());

    for (std::size_t n = 1; n <= ringFrames; ++n)
        taps[taps.size() - n] = divided[divided.size() - n]
                                * halfCosine (2 - 2 * static_cast<double> (n) / static_cast<double> (ringFrames));

    // Free use of a wide range above the band would put a click at tap 0, which only a system that starts there has.
    const auto cycles = static_cast<double> (onset) * band.highHz() / rate;
    const auto aboveBand = cycles < (band.highHz() > rate / 4 ? 200 : 3) ? 1e-4 : 1;
    std::vector<double> weights (transform.bins());

    for (std::size_t k = 0; k < weights.size(); ++k)
    {
        // Below the band the weight sinks gently, since a sharp edge there would ring for long.
        const auto hertz = transform.hertz (k, rate), square = std::pow (hertz / band.lowHz(), 2);
        const auto pink = std::pow ((square + 0.12) / (square + 1.5), 3) / std::sqrt (square + 1);
        weights[k] = pink * std::lerp (1.0, aboveBand, halfCosine (std::max (0.0, 20 * hertz / band.highHz() - 19)));
    }

    Cepstrum cepstrum (transform.samples());
    cepstrum.setPower (transform.unsorted (weights));
    const auto factor = transform.analyze (cepstrum.minimumPhase());

    const auto filter = [&] (auto operation)
    {
        auto spectrum = transform.analyze (taps);
        std::transform (spectrum.begin(), spectrum.end(), factor.begin(), spectrum.begin(), operation);
        taps = transform.synthesize (spectrum);
        taps.resize (2 * ringFrames);
    };

    filter (std::multiplies());
    filter (std::divides());

    for (std::size_t n = 0; n < std::min (kept.size(), taps.size()); ++n)
        kept[n] += taps[n] * halfCosine (2 - static_cast<double> (n) / static_cast<double> (ringFrames));
}
} // namespace

Capture deconvolve (const ImpulseResponse& recording, const ImpulseResponse& sweepFile, const CaptureOptions& options)
{
    const auto rate = recording.rate;
    requireWithinLimits (fmt::format ("{} at {} Hz", sweepFile.name, rate),
                         resampledLength (static_cast<double> (sweepFile.frames()), sweepFile.rate, rate), 1);
    const auto sweep = playedSweep (sweepFile, options.sweepChannel, rate);
    requireSound (recording, "the recording is silent; check the input that it was made from");

    if (recording.frames() < sweep.size())
        throw Error ("{} is shorter than {}; record the whole sweep and the decay after it", recording.name,
                     sweepFile.name);

    // A recording that stops with the sweep still holds the decay of all but the highest frequencies.
    const auto overhang = recording.frames() - sweep.size();
    const auto usual = overhang > 1 ? overhang + 1 : std::min (sweep.size(), static_cast<std::size_t> (rate));
    const auto length = options.frames.value_or (usual);

    Divider divider (sweep, std::max (recording.frames(), length), rate);
    const auto& band = divider.sweptBand();
    const auto* strongest = &strongestChannel (recording);
    Capture capture { { {}, rate, recording.name }, band.lowHz(), band.highHz(), warningsOfRecording (recording) };

    if (band.hasHoles() || comesInBursts (sweep, rate))
        capture.warnings.add ("{}: it is no sweep, and lacks many frequencies, at which the IR is wrong; record one "
                              "that faltung sweep writes",
                              sweepFile.name);

    for (const auto& channel : recording.channels)
    {
        const auto divided = divider.divide (channel, usual);
        auto& taps = capture.ir.channels.emplace_back (divided.data(), divided.data() + length);
        restoreEarlyRinging (taps, divided, band, rate);

        if (&channel == strongest)
            if (const auto doubt = doubtAboutArrival (divided, { rate, sweep.size(), overhang, length }, band))
                capture.warnings.add ("{}: {}", recording.name, *doubt);
    }

    return capture;
}
} // namespace faltung
