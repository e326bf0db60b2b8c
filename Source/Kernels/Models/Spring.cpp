#include "Kernels/Models/Spring.h"

#include "Base/Checkpoint.h"
#include "Base/Random.h"
#include "Kernels/Models/Damping.h"
#include "Kernels/Models/Model.h"
#include "Kernels/Models/Pulses.h"
#include "Kernels/Routing/DiffuseRoute.h"

#include <algorithm>
#include <array>
#include <complex>

// A wave runs to and fro in a spring, and comes out at each arrival at the far end. Below a transition frequency it is
// slower the higher it is, so each echo is a rising chirp, and each later one is longer. Above, a fainter and quicker
// wave gives falling chirps. All that is linear, so it is summed for each frequency.
namespace faltung
{
namespace
{
using Complex = std::complex<double>;

constexpr double turn = 2 * std::numbers::pi;

/** The band of the quick wave, and its level and decay time against the slow one's. */
constexpr double quickFromHz = 3000, quickToHz = 7500, quickGain = 0.45, quickDecay = 0.7;

/** The product, without the standard one's care for infinities. */
Complex times (Complex a, Complex b)
{
    return { a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real() };
}

/** One spring of the tank. */
struct Coil
{
    double seconds = 0; ///< The time that the bass takes from end to end.
    double transitionHz = 0;

    /** Unevenness in the winding, which scatters some of each echo to earlier and later times. */
    std::array<double, 2> flawSeconds {}, flawPhases {};

    /** The first two are those of a recorded tank. The seed and further springs differ from them by a few percent. */
    static Coil of (std::uint64_t seed, std::size_t index)
    {
        constexpr std::array<std::array<double, 2>, 3> tank { { { 0.0187, 5100 }, { 0.024, 4200 }, { 0.0279, 4700 } } };
        KeyedRandom random ({ seed, index, 3 });
        const auto [seconds, transitionHz] = tank[index % tank.size()];
        const auto detune = index < tank.size() ? 0.03 : 0.1;

        return { seconds * (1 + detune * random.centered()),
                 transitionHz * (1 + detune * random.centered()),
                 { 0.006 + 0.002 * random.uniform(), 0.0145 + 0.003 * random.uniform() },
                 { turn * random.uniform(), turn * random.uniform() } };
    }

    /** Every arrival of a wave that takes `delay` seconds and `phase` radians for one way. Each round trip inverts it.
     */
    static Complex arrivals (double delay, double phase, double rt60, double flawPhase = 0)
    {
        // The flaw turns the phase by nearly its angle, and needs no sine for that.
        const auto pass = std::polar (std::exp (-nepersPerRt60 * delay / rt60), -phase);
        const auto quarter = flawPhase * flawPhase / 4;
        const auto loop = 1.0 + times (times (pass, pass), Complex (1 - quarter, flawPhase) / (1 + quarter));
        return times (pass, std::conj (loop)) / std::norm (loop);
    }

    Complex slowWave (double hertz, double rt60) const
    {
        constexpr double bend = 0.385, top = 0.96, flawDepth = 0.25;
        const auto x = hertz / transitionHz;

        if (x >= top)
            return 0;

        // The phase is the integral of the delay over frequency.
        const auto delay = seconds * (1 + bend * x * x / (1 - x * x));
        const auto phase =
            turn * seconds * ((1 - bend) * hertz + bend * transitionHz * std::log ((1 + x) / (1 - x)) / 2);

        double flawPhase = 0;

        for (std::size_t i = 0; i < flawSeconds.size(); ++i)
            flawPhase += flawDepth * std::sin (turn * hertz * flawSeconds[i] + flawPhases[i]);

        return arrivals (delay, phase, rt60, flawPhase) * halfCosine (10 * (top - x));
    }

    Complex quickWave (double hertz, double rt60) const
    {
        if (hertz <= quickFromHz || hertz >= quickToHz)
            return 0;

        const auto delay = 0.48 * seconds * std::sqrt (6000 / hertz);
        const auto band = std::min ((hertz - quickFromHz) / 2000, (quickToHz - hertz) / 2500);
        return arrivals (delay, 2 * turn * delay * hertz, quickDecay * rt60) * (quickGain * halfCosine (band));
    }
};

/** The transducers pass the middle, and fall off on both sides. */
Complex springToneAt (double hertz)
{
    const Complex low (0, hertz / 110);
    return low * low / ((1.0 + std::numbers::sqrt2 * low + low * low) * Complex (1, hertz / 600));
}

class Spring final : public Model
{
public:
    explicit Spring (const Settings& settings)
        : Model (settings, "the spring"), rt60 (settings.spring.value * settings.modelDecayRatio())
    {
        seconds = 0.05;
        lastFor (rt60At (600));
    }

    std::optional<Route> ownRoute (const Settings& settings, const Buses& buses, Warnings& warnings) const override
    {
        return twoPickupRoute (settings, buses, warnings);
    }

    ImpulseResponse build (const Route& route, double irRate) const override
    {
        const auto& paths = route.model.paths;
        auto ir = silence (paths.empty() ? route.decoder.inputs() : paths.size(), irRate);
        RealSpectrum transform (ir.frames());
        std::vector<std::pair<Complex, double>> bins; // The tone and the decay time, up to where the springs end.

        for (std::size_t k = 0; k < transform.bins() && transform.hertz (k, irRate) < quickToHz; ++k)
            bins.emplace_back (springToneAt (transform.hertz (k, irRate)), rt60At (transform.hertz (k, irRate)));

        // On more than two channels each has a spring of its own.
        for (std::size_t index = 0; index < (paths.empty() ? ir.channels.size() : 3); ++index)
        {
            const auto sound = soundOf (Coil::of (seed(), index), bins, transform, irRate);

            for (std::size_t c = 0; c < ir.channels.size(); ++c)
                if (const auto gain =
                        paths.empty() ? (c == index ? 1 : 0) : gainOf (index, paths[c], route.model.input.channels);
                    gain != 0)
                    forEachIndex (ir.frames(),
                                  [&, &taps = ir.channels[c]] (std::size_t n) { taps[n] += gain * sound[n]; });
        }

        fadeOut (ir, ir.frames() / 20);
        return ir;
    }

private:
    /** Each output has a spring of its own, and both hear the third. The far input drives that one inverted. */
    static double gainOf (std::size_t coil, Path path, std::size_t inputs)
    {
        const auto isFar = inputs > 1 && path.input != path.output;
        return (coil == 2 ? (isFar ? -0.5 : 0.5) : (coil == path.output ? 1 : 0)) * (isFar ? 0.9 : 1);
    }

    double rt60At (double hertz) const
    {
        return rt60 * std::pow ((std::max (hertz, 300.0) + 300) / 1300, -0.28 * damping());
    }

    Taps soundOf (const Coil& coil, const std::vector<std::pair<Complex, double>>& bins, RealSpectrum& transform,
                  double irRate) const
    {
        auto spectrum = zeros<Complex> (transform.bins());
        const auto gain = std::sqrt (4 * nepersPerRt60 * coil.seconds / rt60);

        forEachIndex (bins.size(),
                      [&] (std::size_t k)
                      {
                          // At a low rate the band ends gently, since a sharp edge would ring.
                          const auto hertz = transform.hertz (k, irRate);
                          const auto [tone, time] = bins[k];
                          spectrum[k] = times (coil.slowWave (hertz, time) + coil.quickWave (hertz, time), tone)
                                        * (gain * halfCosine (10 - 20 * hertz / irRate));
                      });

        return transform.synthesize (spectrum);
    }

    double rt60;
};
} // namespace

std::shared_ptr<const Source> springSource (const Settings& settings)
{
    return std::make_shared<const Spring> (settings);
}
} // namespace faltung
