#include "Kernels/Shaping/Decays.h"

#include "Fft/Checkpoint.h"
#include "Kernels/Measuring/Decay.h"

#include <numbers>

namespace faltung
{
namespace
{
/** Each octave is as large as the response, so those of a long one are split again. */
constexpr std::size_t mostKeptTaps = 1 << 20;

/** out += (gain (frame) - 1) * part, with the gain in straight lines between every few frames. */
template <typename Gain>
void changeBy (Response& out, const Response& part, std::size_t first, Gain&& gain)
{
    constexpr std::size_t hop = 32;
    auto from = gain (static_cast<double> (first)) - 1;

    for (auto at = first; at < out.frames(); at += hop)
    {
        if ((at - first) % 65536 == 0)
            checkpoint();

        const auto to = gain (static_cast<double> (at + hop)) - 1, step = (to - from) / hop;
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

/** Those of the octaves that are measured, so that each of these gets the time that it should. */
std::vector<double> edgesBetween (double low, double high, double rate)
{
    std::vector<double> edges { low };

    for (int octave = 0; octave < 10; ++octave)
        if (const auto edge = 62.5 / std::numbers::sqrt2 * (1 << octave);
            edge > 1.25 * low && edge < high / 1.25 && isWithinBand (edge, rate))
            edges.push_back (edge);

    edges.push_back (isWithinBand (high, rate) ? high : HUGE_VAL);
    return edges;
}
} // namespace

Reverberation measureReverberation (const Response& response, bool isClean, double stretch)
{
    const DecayCurve curve (response, isClean ? DecaySpan::whole (response) : DecaySpan::find (response));
    const auto seconds = curve.reverberationTime();
    return { stretch * (seconds ? *seconds : curve.roughReverberationTime()),
             stretch * static_cast<double> (curve.frames()) / response.rate, ! seconds };
}

void scaleDecay (Response& response, const Reverberation& measured, double factor)
{
    if (measured.seconds <= 0)
        return;

    const auto perFrame = std::exp (3 * std::numbers::ln10 * (1 - 1 / factor) / (measured.seconds * response.rate));
    const auto most = std::min (1e6, std::max (1.0, std::pow (perFrame, measured.secondsAboveNoise * response.rate)));
    double gain = 1;

    for (auto n = Landmarks (response).arrival; n < response.frames(); ++n)
    {
        response.scaleFrame (n, gain);
        gain = gain < 1e-30 ? 0 : std::min (gain * perFrame, most);
    }
}

void scaleBandDecays (Response& response, const Settings& settings, KeptOctaves* kept)
{
    const auto source = response.copy();
    const Landmarks marks (source);
    const auto directPeak = marks.directPeak (source), end = source.extentAbove (0).second;
    const auto frames = static_cast<double> (end);

    // A longer decay neither undoes a fade at the end, nor ends more abruptly than the response did.
    const auto fadeStart =
        settings.isRoomAlone() || std::max (settings.decayLow.share(), settings.decayHigh.share()) <= 1
            ? 0.95 * frames
            : static_cast<double> (DecaySpan::find (source).end);

    const auto scale = [&] (const Response& part, const BandEnvelope& envelope, double share)
    {
        if (! envelope.falls())
            return;

        const auto start = envelope.start(), held = std::clamp (fadeStart, start, envelope.end());
        const auto factor = envelope.factorFor (share);

        changeBy (response, part, static_cast<std::size_t> (start),
                  [&] (double frame)
                  {
                      const auto gain = envelope.gainAt (factor > 1 ? std::min (frame, held) : frame, factor);
                      return factor > 1 ? 1 + (gain - 1) * halfCosine (std::max (0.0, 10 * (1 - frame / frames)))
                                        : gain;
                  });
    };

    const auto keeps = kept != nullptr && source.frames() * source.channels.size() <= mostKeptTaps;

    const auto scaleSide = [&] (KeptOctaves::Side KeptOctaves::*side, double fromHz, double toHz, double share)
    {
        if (const auto* known = keeps ? &(kept->*side) : nullptr; known != nullptr && *known)
        {
            for (const auto& [part, envelope] : **known)
                scale (part, envelope, share);

            return;
        }

        KeptOctaves::Side::value_type octaves;

        forEachBand (source, edgesBetween (fromHz, toHz, source.rate),
                     [&] (const Band& band)
                     {
                         BandEnvelope envelope (band, marks, directPeak, end);
                         scale (band.part, envelope, share);

                         if (keeps)
                             octaves.emplace_back (band.part.copy(), std::move (envelope));
                     });

        if (keeps)
            kept->*side = std::move (octaves);
    };

    if (const auto share = settings.decayLow.share(); share != 1)
        scaleSide (&KeptOctaves::low, 0, settings.lowCrossover.value, share);

    if (const auto share = settings.decayHigh.share();
        share != 1 && isWithinBand (settings.highCrossover.value, source.rate))
        scaleSide (&KeptOctaves::high, settings.highCrossover.value, HUGE_VAL, share);
}
} // namespace faltung
