#include "Kernels/Sources/Room.h"

#include "Base/Checkpoint.h"
#include "Base/Random.h"
#include "Fft/Dft.h"
#include "Kernels/Routing/DiffuseRoute.h"

#include <algorithm>
#include <numbers>

// A room is random reflections of a steady mean power, ever closer together, seen through a filter that closes with
// time. There is no delay line and no feedback, so nothing in it can ring or repeat.
namespace faltung
{
namespace
{
/** Rooms are built at this rate and resampled like any IR, so a room is the same room at every rate. */
constexpr double roomRate = 48000;

constexpr std::size_t windowFrames = 1024, hopFrames = windowFrames / 2;
constexpr double nepersPer60Db = 3 * std::numbers::ln10;

/** In a room the echoes per second grow with the square of time. Each carries the energy of the gap that it stands for.
 */
Taps reflections (std::size_t frames, double rt60, Random& random)
{
    const auto size = std::sqrt (std::min (rt60, 4.0));
    const auto firstEcho = 0.004 * size * roomRate, dense = 0.14 * size * roomRate;
    auto taps = zeros<double> (frames);

    for (auto at = firstEcho; at < static_cast<double> (frames);)
    {
        const auto age = (at + 0.07 * dense) / dense;
        const auto gap = std::max (1.0, 1 / (age * age));
        const auto frame = static_cast<std::size_t> (at + (gap > 1 ? gap * random.uniform() : 0));
        const auto value = random.nearlyNormal();

        if (frame % 65536 == 0)
            checkpoint();

        // Lone echoes have nearly one strength, since a freak among them would be heard as a slap.
        if (frame < frames)
            taps[frame] += gap > 4 ? std::copysign (std::sqrt (gap), value) * (0.7 + 0.57 * random.uniform())
                                   : std::sqrt (gap) * value;

        at += gap;
    }

    return taps;
}

/** The power at the start, by frequency: walls and air take the top off even the first reflections. */
double brightness (double hertz)
{
    return 1 / (1 + (hertz / 4500) * (hertz / 4500));
}

/** The rate of decay against that of the middle frequencies. The bass lingers a little, and the highs die sooner. */
double relativeDecayRate (double hertz, double damping)
{
    const auto high = std::pow (hertz / 9000, 3), low = (hertz / 160) * (hertz / 160);
    return 1 + damping * (3 * high / (1 + high) - 0.25 / (1 + low * low));
}

class ClosingFilter
{
public:
    ClosingFilter (double rt60, double damping)
    {
        for (std::size_t k = 0; k < transform.bins(); ++k)
        {
            const auto hertz = transform.hertz (k, roomRate);
            startGain.push_back (std::sqrt (brightness (hertz)));
            gainPerHop.push_back (
                std::exp (-nepersPer60Db / (rt60 * roomRate) * (relativeDecayRate (hertz, damping) - 1) * hopFrames));
            octave.push_back (std::clamp (std::log2 (hertz / 125), 0.0, octaves - 1.001));
            bandEnd[static_cast<std::size_t> (std::lround (octave.back()))] = k + 1;
        }

        for (std::size_t n = 0; n < windowFrames; ++n)
            window.push_back (0.5 - 0.5 * unitRoot (n, windowFrames).real());
    }

    /** The decay that all frequencies share is left to the caller, who can apply it sample by sample. */
    Taps apply (const Taps& source)
    {
        // A window lies in the middle of the transform's time, with room on both sides for the filter to spread it.
        auto result = zeros<double> (source.size() + 3 * windowFrames), piece = Taps (hopFrames + windowFrames);
        auto gain = startGain;

        for (std::size_t center = 0; center < source.size() + hopFrames; center += hopFrames)
        {
            double expected = 0;

            for (std::size_t n = 0; n < windowFrames; ++n)
            {
                const auto at = center + n - hopFrames; // wraps around to a large number before the start
                piece[hopFrames + n] = at < source.size() ? window[n] * source[at] : 0;
                expected += piece[hopFrames + n] * piece[hopFrames + n];
            }

            auto spectrum = transform.analyze (piece);
            evenOut (spectrum,
                     center < windowFrames || center + hopFrames > source.size() ? expected : 0.375 * windowFrames);

            for (std::size_t k = 0; k < spectrum.size(); ++k)
            {
                spectrum[k] *= gain[k];
                gain[k] *= gainPerHop[k];
            }

            const auto filtered = transform.synthesize (spectrum);
            std::transform (filtered.begin(), filtered.end(), result.data() + center, result.data() + center,
                            std::plus());
        }

        result.erase (result.begin(), result.begin() + windowFrames);
        result.resize (source.size());
        return result;
    }

private:
    static constexpr std::size_t octaves = 8;

    /** Noise swells and sinks by chance, most in the narrow low octaves. Evened out, each band decays as it was told.
     */
    void evenOut (Spectrum& spectrum, double expectedPower) const
    {
        std::array<double, octaves> correction {};

        for (std::size_t band = 0, k = 0; band < octaves; ++band)
        {
            double power = 0, weight = 0;

            for (; k < bandEnd[band]; ++k)
            {
                power += std::norm (spectrum[k]);
                weight += expectedPower;
            }

            correction[band] = power > 0 ? std::clamp (std::sqrt (weight / power), 0.5, 2.0) : 1;
        }

        for (std::size_t k = 0; k < spectrum.size(); ++k)
        {
            const auto below = static_cast<std::size_t> (octave[k]);
            spectrum[k] *=
                std::lerp (correction[below], correction[below + 1], octave[k] - static_cast<double> (below));
        }
    }

    RealSpectrum transform { 2 * windowFrames };
    std::vector<double> window, startGain, gainPerHop, octave;
    std::array<std::size_t, octaves> bandEnd {}; ///< One past the last bin that belongs to each octave.
};

class Room final : public Source
{
public:
    /** A tail that shaping will raise has to be there. So the room is built with the longer decay that the settings
        ask for, and lasts until its slowest band has fallen by 78 dB.
    */
    explicit Room (const Settings& settings)
        : rt60 (settings.room.value * std::max (1.0, settings.modelDecayRatio())), damping (settings.damping.ratio()),
          seed (static_cast<std::uint64_t> (settings.seed.value))
    {
        // The length grows in steps of a half, so that most changes of a band's decay can keep the cached room.
        const auto slowestBand = std::min (1.0, settings.modelDecayRatio())
                                 * std::max (settings.decayLow.ratio(), settings.decayHigh.ratio());
        const auto usual = std::ceil (1.3 * rt60 * roomRate);
        frames = std::max (usual, std::min (std::ceil (usual * std::ceil (2 * slowestBand) / 2), 60 * roomRate));

        traits = { .isRecording = false,
                   .hasDirectSound = false,
                   .ownDecay = std::max (1.0, settings.modelDecayRatio()) };
        format = { "the room", 2 };
        rate = roomRate;
        seconds = frames / roomRate;
        requireWithinLimits (format.name, frames, 2, "with this `room`, ");
    }

    ImpulseResponse build (const Route& route, double) const override
    {
        // The fast highs pull the broadband decay time below that of the middle. This puts `rt60` between the two.
        const auto middle = rt60 * (1 + 0.025 * std::sqrt (damping));
        const auto count = static_cast<std::size_t> (frames), channels = route.decoder.inputs();
        const auto gainPerFrame = std::exp (-nepersPer60Db / (middle * roomRate));
        const auto fadeFrames = frames / 20;
        requireWithinLimits (format.name, frames, static_cast<double> (channels), "with this `room`, ");
        ClosingFilter filter (middle, damping);
        ImpulseResponse room { {}, roomRate, format.name };

        for (std::uint64_t channel = 0; channel < channels; ++channel)
        {
            // A further pair of channels must not be the first pair of the next seed.
            Random random ((channel / 2 << 33) + 2 * seed + channel % 2);
            auto& taps = room.channels.emplace_back (filter.apply (reflections (count, rt60, random)));
            auto gain = std::sqrt (1 - gainPerFrame * gainPerFrame); // This gives unit energy before the filter.

            for (std::size_t n = 0; n < count; ++n, gain *= gainPerFrame)
                taps[n] *= gain * std::min (1.0, static_cast<double> (count - n) / fadeFrames);
        }

        return room;
    }

    bool isSameAs (const Source& other) const override
    {
        const auto* room = dynamic_cast<const Room*> (&other);
        return room != nullptr && room->rt60 == rt60 && room->damping == damping && room->seed == seed
               && room->frames == frames;
    }

    std::optional<Route> ownRoute (const Settings& settings, const Buses& buses, Warnings& warnings) const override
    {
        return diffuseRoute (settings, buses, warnings);
    }

private:
    double rt60, damping; ///< In seconds, and from 0 to 1.
    std::uint64_t seed;
};
} // namespace

std::shared_ptr<const Source> roomSource (const Settings& settings)
{
    return std::make_shared<const Room> (settings);
}
} // namespace faltung
