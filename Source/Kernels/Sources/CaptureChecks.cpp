#include "Kernels/Sources/CaptureChecks.h"

#include "Settings/Quantity.h"

#include <algorithm>
#include <numeric>

namespace faltung
{
namespace
{
/** A sine spends as long within 0.5% of its top as in the 1.5% below that. A clipped one stays far longer, at whatever
    level it was clipped or saved.
*/
bool isFlatAt (const Taps& samples, double extreme)
{
    std::size_t atTop = 0, below = 0;

    for (const auto sample : samples)
        if (const auto fraction = sample * extreme; fraction > 0.98 * extreme * extreme)
            ++(fraction > 0.995 * extreme * extreme ? atTop : below);

    return below > 0 && atTop > 20 + 3 * below;
}

/** Noise alone reaches about five times its RMS. */
bool standsOut (const Taps& taps, std::size_t frames, double times)
{
    const auto energy = std::inner_product (taps.begin(), taps.end(), taps.begin(), 0.0);
    return largestTap (taps) > times * std::sqrt (energy / static_cast<double> (frames));
}

/** The first frame that reaches `fraction` of the peak. The last `negativeFrames` frames stand for negative time. */
double arrivalIn (const Taps& taps, double fraction, std::size_t negativeFrames)
{
    const auto level = fraction * largestTap (taps);
    const auto reaches = [level] (double tap) { return std::abs (tap) >= level; };
    const auto early = std::find_if (taps.end() - static_cast<std::ptrdiff_t> (negativeFrames), taps.end(), reaches);
    return static_cast<double> (early != taps.end() ? early - taps.end()
                                                    : std::find_if (taps.begin(), taps.end(), reaches) - taps.begin());
}

bool isWeaker (std::complex<double> a, std::complex<double> b)
{
    return std::norm (a) < std::norm (b);
}

/** Divided by another sweep than the one it holds, a recording gives a sweep again: each octave comes later than the
    last, or each earlier. In a room they come together, or by chance.
*/
bool arrivesOctaveByOctave (const Taps& divided, const CaptureTimes& times, const SweptBand& band)
{
    RealSpectrum whole (divided.size());
    const auto spectrum = whole.analyze (divided);
    const auto hertzPerBin = times.rate / static_cast<double> (divided.size());
    const auto strongest = std::norm (*std::max_element (spectrum.begin(), spectrum.end(), isWeaker));
    std::optional<double> last;
    int steps = 0, drift = 0;

    for (auto top = band.highHz(); top / 2 > 0.9 * band.lowHz() && steps < 6; top /= 2)
    {
        // The same time in fewer samples.
        RealSpectrum part (std::min (divided.size(), static_cast<std::size_t> (4 * top / hertzPerBin)));
        const auto scale = static_cast<double> (part.samples()) / static_cast<double> (divided.size());
        Spectrum octave (part.bins());

        for (std::size_t k = 0; k < octave.size(); ++k)
            if (const auto place = 2 * whole.hertz (k, times.rate) / top - 1; place > 0 && place < 1)
                octave[k] = spectrum[k] * halfCosine (2 * std::min (place, 1 - place));

        // Where the system passes next to nothing, as above a subwoofer, what is there is not its answer.
        if (std::norm (*std::max_element (octave.begin(), octave.end(), isWeaker)) < 1e-4 * strongest)
            continue;

        const auto taps = part.synthesize (octave);

        if (! standsOut (taps, taps.size(), 6))
            continue;

        const auto negative = static_cast<std::size_t> (scale * static_cast<double> (times.sweepFrames));
        const auto seconds = arrivalIn (taps, 0.4, negative) / (scale * times.rate);

        if (last && std::abs (seconds - *last) > 0.002 + 3 / top)
            drift += seconds > *last ? 1 : -1;

        steps += last ? 1 : 0;
        last = seconds;
    }

    return steps >= 2 && 3 * std::abs (drift) >= 2 * steps;
}
} // namespace

Warnings warningsOfRecording (const ImpulseResponse& recording)
{
    Warnings warnings;

    for (std::size_t c = 0; c < recording.channels.size(); ++c)
    {
        const auto& samples = recording.channels[c];
        const auto [lowest, highest] = std::minmax_element (samples.begin(), samples.end());
        const auto subject = recording.channels.size() > 1 ? fmt::format ("channel {}", c + 1) : "it";

        if (*lowest == *highest)
            warnings.add ("{}: {} is silent, and so is its IR", recording.name, subject);
        else if (isFlatAt (samples, *lowest) || isFlatAt (samples, *highest))
            warnings.add ("{}: {} is clipped, so the IR is off where it was loudest; record "
                          "again at a lower level",
                          recording.name, subject);
    }

    return warnings;
}

// It is so if most loud tenths of a second differ from the one before by more than 3 dB. A short file has too few.
bool comesInBursts (const Taps& played, double rate)
{
    const auto window = static_cast<std::size_t> (rate / 10) + 1;
    std::vector<double> energies;

    for (const auto* at = played.data(); energies.size() < played.size() / window; at += window)
        energies.push_back (std::inner_product (at, at + window, at, 0.0));

    const auto leastLoud = largestTap (energies) / 100;
    int loudSteps = 0, jumps = 0;

    for (std::size_t i = 1; i < energies.size(); ++i)
    {
        if (const auto [lower, higher] = std::minmax (energies[i - 1], energies[i]); higher > leastLoud)
        {
            ++loudSteps;
            jumps += higher > 2 * lower ? 1 : 0;
        }
    }

    return loudSteps >= 10 && 2 * jumps > loudSteps;
}

std::optional<std::string> doubtAboutArrival (const Taps& divided, const CaptureTimes& times, const SweptBand& band)
{
    if (! standsOut (divided, 2 * times.sweepFrames + times.overhang, 8))
        return "nothing stands out of the noise, so it may hold another sweep or none; check the file and the level";

    if (arrivesOctaveByOctave (divided, times, band))
        return "each octave arrives at another time, so it may hold another sweep than this one; give the file that "
               "was played";

    const auto peak = arrivalIn (divided, 1, times.sweepFrames);
    const auto time = [&] (double frames) { return describeSeconds (frames / times.rate); };

    if (peak < -times.rate / band.highHz())
        return fmt::format ("it begins {} into the sweep, so the peak is lost; record the sweep from its start",
                            time (-peak));

    // The highest frequencies come last, and a little of them is not missed.
    if (peak > static_cast<double> (times.overhang) + 0.01 * static_cast<double> (times.sweepFrames))
        return fmt::format ("it ends {} before the sweep does; record the whole sweep and the decay after it",
                            time (peak - static_cast<double> (times.overhang)));

    if (peak >= static_cast<double> (times.keptFrames))
        return fmt::format ("the peak comes after {}, past the end of the IR; give a longer `length`", time (peak));

    return std::nullopt;
}
} // namespace faltung
