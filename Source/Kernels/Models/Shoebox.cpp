#include "Kernels/Models/Shoebox.h"

#include "Base/Checkpoint.h"
#include "Kernels/Models/Damping.h"
#include "Kernels/Models/Model.h"
#include "Kernels/Models/Pulses.h"
#include "Kernels/Models/Reflections.h"
#include "Kernels/Models/RoomRoute.h"

#include <algorithm>

namespace faltung
{
namespace
{
/** The reverberation time is that of the octaves at 500 Hz and 1 kHz. */
constexpr double middleHz = 707;

/** At the default damping, the walls let the bass below this through. */
constexpr double leakHz = 30;

/** A real source beams its highs at the listener, so the room gets less of them from here up. */
constexpr double darkFromHz = 5000;

/** The walls' share of the decay rate: more for the highs, and a little less for the bass. */
double wallLoss (double hertz)
{
    return 0.24 * std::pow (hertz / 4000, 0.9) - 0.08 / (1 + (hertz / 200) * (hertz / 200));
}

/** In times 60 dB a second. It follows ISO 9613-1 at 20 degrees and 50% humidity. */
double airLoss (double hertz)
{
    const auto decibelsPerKilometer = 1.5e-6 * hertz * hertz + 3.6e-3 * hertz / (1 + hertz / 3000);
    return decibelsPerKilometer * speedOfSound / 1000 / 60;
}

/** A first-order high-pass. Mirror images all have one sign, so without it they add up to a boom below the audible
    band. */
void leakBass (Taps& taps, double cyclesPerFrame)
{
    const auto follow = -std::expm1 (-2 * std::numbers::pi * cyclesPerFrame);
    double low = 0;

    for (auto& tap : taps)
    {
        const auto step = follow * (tap - low);
        tap -= low + step / 2;
        low += step;
    }
}

class Shoebox final : public Model
{
public:
    // A second IR has to get the same gains, so then the chain applies them to both.
    explicit Shoebox (const Settings& settings)
        : Model (settings, "the room", settings.second.empty()), geometry (settings),
          rt60 (settings.room.value * settings.modelDecayRatio())
    {
        const auto isStereo = settings.mics != Mics::omni && settings.mics != Mics::ambix && settings.sourceAt.empty()
                              && settings.angle.value == 0;
        usualInputs = isStereo ? 2 : 1;
        traits.hasDirectSound = true;

        // However short its decay, it holds its first reflections.
        seconds = 0.02 + 2 * geometry.size.length() / speedOfSound;
        lastFor (rt60);
    }

    std::optional<Route> ownRoute (const Settings& settings, const Buses& buses, Warnings& warnings) const override
    {
        return roomRoute (settings, buses, warnings);
    }

    ImpulseResponse build (const Route& route, double irRate) const override
    {
        const auto& [input, output, paths] = route.model;
        const Microphones mics (builtFrom.mics, geometry, output);
        auto ir = silence (paths.size(), irRate);
        std::vector<SourceInRoom> sources;
        std::vector<std::vector<Taps*>> channels (input.channels, std::vector<Taps*> (output.channels));
        auto firstArrival = HUGE_VAL;

        for (std::size_t c = 0; c < input.channels; ++c)
        {
            const SpeakerAngles speaker (input, c);
            sources.push_back ({ geometry, mics, geometry.sourceTurned (speaker.azimuth, speaker.elevation), rt60,
                                 builtFrom.scatter.ratio(), seed(), c, irRate, 0 });
        }

        for (std::size_t c = 0; c < paths.size(); ++c)
        {
            channels[paths[c].input][paths[c].output] = &ir.channels[c];
            firstArrival = std::min (firstArrival, sources[paths[c].input].directTime (paths[c].output));
        }

        const auto timeOfTapZero = builtFrom.flightTime ? 0 : firstArrival;
        DampingFilter filter (irRate, [&] (double hertz) { return bandAt (hertz, timeOfTapZero); });

        for (auto& source : sources)
        {
            source.timeOfTapZero = timeOfTapZero;

            if (const auto& own = channels[source.index]; std::any_of (own.begin(), own.end(), std::identity()))
                addSource (source, filter, own);
        }

        // Silence would cost as much as sound in all that follows.
        if (builtFrom.late.factor() == 0)
            ir.resize (std::max<std::size_t> (ir.extentAbove (0).second, 1));

        return ir;
    }

private:
    DampingFilter::Band bandAt (double hertz, double timeOfTapZero) const
    {
        const auto extra = (wallLoss (hertz) - wallLoss (middleHz)) / rt60 + airLoss (hertz) - airLoss (middleHz);
        const auto extraRate = std::max (damping() * extra, -0.25 / rt60);
        const auto brightness = std::pow (1 + (hertz / darkFromHz) * (hertz / darkFromHz), -damping() / 2);
        return { brightness * std::exp (-nepersPerRt60 * extraRate * timeOfTapZero), extraRate };
    }

    void addSource (const SourceInRoom& source, DampingFilter& filter, std::span<Taps* const> channels) const
    {
        constexpr double ringingSeconds = 0.04;
        std::vector<Taps> images (channels.size());
        std::vector<Taps*> imageChannels (channels.size());

        for (std::size_t mic = 0; mic < channels.size(); ++mic)
        {
            if (channels[mic] == nullptr)
                continue;

            const auto end = source.directTime (mic) + source.mirrorSeconds() + ringingSeconds - source.timeOfTapZero;
            images[mic].resize (std::min (channels[mic]->size(),
                                          static_cast<std::size_t> (end * source.rate) + 2 * PulseWriter::reach));
            imageChannels[mic] = &images[mic];
        }

        addMirrorImages (source, imageChannels);
        addDiffuseNoise (source, channels);

        for (std::size_t mic = 0; mic < channels.size(); ++mic)
        {
            if (channels[mic] == nullptr)
                continue;

            auto& taps = *channels[mic];
            filter.applyToNoise (taps, source.mics.diffusePowerOf (mic));
            shapeTail (source, mic, taps);

            if (damping() > 0)
            {
                filter.apply (images[mic]);
                leakBass (images[mic], damping() * leakHz / source.rate);
            }

            std::transform (images[mic].begin(), images[mic].end(), taps.begin(), taps.begin(), std::plus());
            balanceReflections (taps, source.rate, source.directTime (mic) - source.timeOfTapZero);
        }

        addDirectSound (source, builtFrom.direct.factor(), channels);
    }

    /** Applies `early` and `late`, which cross over in 5 ms. */
    void balanceReflections (Taps& taps, double irRate, double directTime) const
    {
        const auto early = builtFrom.early.factor(), late = builtFrom.late.factor(), fade = 0.005 * irRate;
        const auto border = directTime * irRate + builtFrom.earlyTime.frames (irRate) / builtFrom.stretch.ratio();

        if (early != 1 || late != 1)
            forEachIndex (taps.size(),
                          [&] (std::size_t n)
                          {
                              const auto position = (static_cast<double> (n) - border) / fade + 0.5;
                              taps[n] *= position <= 0 ? early : std::lerp (early, late, halfCosine (position));
                          });
    }

    Geometry geometry;
    double rt60;
};
} // namespace

std::shared_ptr<const Source> shoeboxSource (const Settings& settings)
{
    return std::make_shared<const Shoebox> (settings);
}
} // namespace faltung
