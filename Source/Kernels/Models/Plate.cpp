#include "Kernels/Models/Plate.h"

#include "Base/Checkpoint.h"
#include "Base/Random.h"
#include "Kernels/Models/Damping.h"
#include "Kernels/Models/Model.h"
#include "Kernels/Models/Pulses.h"
#include "Kernels/Routing/DiffuseRoute.h"

#include <algorithm>
#include <array>

// The plate is an EMT 140. Its modes are so dense that it is noise from the first arrival on. Bending waves travel
// faster the higher they are, so that noise sets in as a falling chirp.
namespace faltung
{
namespace
{
/** The stiffness of 0.5 mm of steel in square meters a second, and the way from the driver to a pickup in meters. */
constexpr double stiffness = 0.764, pickupDistance = 0.8;

/** The start of the noise is dispersed, and fades into the rest over this time. */
constexpr double headSeconds = 0.06;

using Octaves = std::array<double, 9>; ///< From 62.5 Hz to 16 kHz.
constexpr std::size_t octaveOf1k = 4;

/** The T20 of recordings at three positions of the damper, which hardly moves the treble. */
constexpr std::array<Octaves, 3> recordedTimes { { { 1.09, 1.38, 1.45, 1.62, 1.61, 1.33, 1.10, 0.86, 0.58 },
                                                   { 3.14, 3.37, 3.15, 3.00, 2.61, 1.88, 1.36, 1.00, 0.68 },
                                                   { 9.40, 9.40, 5.90, 4.24, 3.14, 2.03, 1.39, 1.02, 0.69 } } };

/** The decay rate of each octave, relative to that of 1 kHz, with the damper set for that time. */
Octaves relativeRates (double rt60)
{
    const std::size_t first = rt60 < recordedTimes[1][octaveOf1k] ? 0 : 1;
    const auto &shorter = recordedTimes[first], &longer = recordedTimes[first + 1];
    const auto position = std::clamp (
        (1 / rt60 - 1 / shorter[octaveOf1k]) / (1 / longer[octaveOf1k] - 1 / shorter[octaveOf1k]), 0.0, 1.0);
    Octaves rates {};

    for (std::size_t octave = 0; octave < rates.size(); ++octave)
        rates[octave] = std::lerp (1 / shorter[octave], 1 / longer[octave], position);

    std::transform (rates.begin(), rates.end(), rates.begin(),
                    [middle = rates[octaveOf1k]] (double own) { return own / middle; });
    return rates;
}

/** The driver and the pickups take off the bass and the top. */
double plateToneAt (double hertz)
{
    const auto low = std::pow (hertz / 170, 4);
    return std::sqrt (low / (1 + low) * std::pow (1 + (hertz / 3800) * (hertz / 3800), -1.4));
}

class Plate final : public Model
{
public:
    explicit Plate (const Settings& settings)
        : Model (settings, "the plate"), rt60 (settings.plate.value * settings.modelDecayRatio()),
          rates (relativeRates (settings.plate.value))
    {
        // The tone leaves little of the two lowest octaves, so they need not die away.
        seconds = headSeconds;
        lastFor (rt60 / std::min ({ 1.0, rateAt (250), rateAt (500) }));
    }

    std::optional<Route> ownRoute (const Settings& settings, const Buses& buses, Warnings& warnings) const override
    {
        return twoPickupRoute (settings, buses, warnings);
    }

    ImpulseResponse build (const Route& route, double irRate) const override
    {
        auto ir = silence (route.decoder.inputs(), irRate);
        DampingFilter filter (irRate,
                              [this] (double hertz) {
                                  return DampingFilter::Band { plateToneAt (hertz), (rateAt (hertz) - 1) / rt60 };
                              });
        RealSpectrum transform (static_cast<std::size_t> (2.5 * headSeconds * irRate));
        const auto dispersion = dispersionOf (transform, irRate);
        const auto framesPerPulse = irRate / pulsesPerSecond, strength = 1 / std::sqrt (pulsesPerSecond);
        const PulseWriter writer;

        for (std::size_t c = 0; c < ir.channels.size(); ++c)
        {
            auto& taps = ir.channels[c];
            KeyedRandom random ({ seed(), c, 2 });

            forEachIndex (static_cast<std::size_t> (static_cast<double> (taps.size()) / framesPerPulse),
                          [&] (std::size_t pulse)
                          {
                              const auto frame = (static_cast<double> (pulse) + random.uniform()) * framesPerPulse;
                              writer.add (taps, frame, strength * random.nearlyNormal());
                          });

            filter.applyToNoise (taps, 1);
            disperseHead (taps, transform, dispersion, headSeconds * irRate);
            applyDecay (taps, std::sqrt (2 * nepersPerRt60 / rt60), rt60 * irRate);
        }

        return ir;
    }

private:
    double rateAt (double hertz) const
    {
        const auto place = std::clamp (std::log2 (hertz / 62.5), 0.0, 7.999);
        const auto below = static_cast<std::size_t> (place);
        return std::max (
            0.33,
            std::pow (std::lerp (rates[below], rates[below + 1], place - static_cast<double> (below)), damping()));
    }

    /** The phase of a bending wave at the pickup. Its delay falls with the square root of the frequency. */
    static Spectrum dispersionOf (const RealSpectrum& transform, double irRate)
    {
        Spectrum phases (transform.bins());

        for (std::size_t k = 0; k < phases.size(); ++k)
            phases[k] = std::polar (
                1.0, -pickupDistance * std::sqrt (2 * std::numbers::pi * transform.hertz (k, irRate) / stiffness));

        return phases;
    }

    /** Dispersed noise is noise again, so only its start needs it. The two parts are unrelated, and add in power. */
    static void disperseHead (Taps& taps, RealSpectrum& transform, const Spectrum& dispersion, double headFrames)
    {
        Taps head (std::min (taps.size(), static_cast<std::size_t> (headFrames)));

        for (std::size_t n = 0; n < head.size(); ++n)
        {
            const auto later = halfCosine (std::max (0.0, 2 * static_cast<double> (n) / headFrames - 1));
            head[n] = taps[n] * std::sqrt (1 - later);
            taps[n] *= std::sqrt (later);
        }

        auto spectrum = transform.analyze (head);
        std::transform (spectrum.begin(), spectrum.end(), dispersion.begin(), spectrum.begin(), std::multiplies());
        const auto dispersed = transform.synthesize (spectrum);

        for (std::size_t n = 0; n < std::min (taps.size(), 2 * head.size()); ++n)
            taps[n] += dispersed[n];
    }

    double rt60;
    Octaves rates;
};
} // namespace

std::shared_ptr<const Source> plateSource (const Settings& settings)
{
    return std::make_shared<const Plate> (settings);
}
} // namespace faltung
