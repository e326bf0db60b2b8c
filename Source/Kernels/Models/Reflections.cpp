#include "Kernels/Models/Reflections.h"

#include "Base/Checkpoint.h"
#include "Base/Random.h"
#include "Kernels/Models/Damping.h"
#include "Kernels/Models/Pulses.h"

#include <algorithm>

namespace faltung
{
namespace
{
/** The mirror images are whole for the first time after the direct sound, and fade over the second. Both grow with the
    room. */
constexpr double wholeSeconds = 0.032, fadeSeconds = 0.016;

/** At full scatter an image moves by up to this many meters for each reflection, which breaks up the regular echoes. */
constexpr double shiftPerReflection = 0.1;

/** Furniture and rough walls give a real room so many times the echoes of an empty box. */
constexpr double echoesPerImage = 400;

/** The share of the tail's pulses that sound at first, and that from which all are alike. */
constexpr double leastShare = 0.05, fullShare = 2;

constexpr double closestMic = 0.01, onsetSeconds = 0.004;

/** An image of the source along one axis. */
struct AxisImage
{
    double offset; ///< From the listener.
    int number;    ///< It is reflected so many times, and lies on the side of that sign.
};

std::vector<AxisImage> imagesAlong (double length, double source, double listener, double radius)
{
    const auto most = static_cast<int> (radius / length) + 1;
    std::vector<AxisImage> images;

    for (auto number = -most; number <= most; ++number)
        if (const auto offset = number * length + (number % 2 == 0 ? source : length - source) - listener;
            std::abs (offset) <= radius)
            images.push_back ({ offset, number });

    return images;
}

/** Writes the arrivals of sound from single points. */
class Arrivals
{
public:
    Arrivals (const SourceInRoom& of, std::span<Taps* const> channels)
        : source (of), taps (channels), gains (of.mics.size())
    {
        for (std::size_t mic = 0; mic < gains.size(); ++mic)
            directTimes.push_back (source.directTime (mic));
    }

    /** `offset` is from the listener. */
    void add (const Point& offset, double gain)
    {
        source.mics.gainsFor (offset * (1 / std::max (offset.length(), 1e-9)), gains);

        for (std::size_t mic = 0; mic < gains.size(); ++mic)
        {
            if (taps[mic] == nullptr)
                continue;

            const auto distance = (offset - source.mics.offsetOf (mic)).length(), time = distance / speedOfSound;
            const auto weight =
                gain * gains[mic] * source.mirrorWeight (time - directTimes[mic]) / std::max (distance, closestMic);
            writer.add (*taps[mic], std::max (0.0, time - source.timeOfTapZero) * source.rate, weight);
        }
    }

    double lastDirectTime() const { return *std::max_element (directTimes.begin(), directTimes.end()); }

private:
    const SourceInRoom& source;
    std::span<Taps* const> taps;
    std::vector<double> gains, directTimes;
    PulseWriter writer;
};

/** The gain of a pulse of that rank, from 0 to 1, where about `share` of all pulses sound. Its mean square is 1. It has
   no step, so neither has a pulse when the room changes.
*/
double thinning (double rank, double share)
{
    const auto rate = std::max (0.0, 1 / share - 1 / fullShare);
    return rate > 1e-9 ? std::sqrt (rate * std::exp (-rate * rank) / -std::expm1 (-rate)) : 1;
}

/** Marsaglia's method, which needs no sines. */
Point randomDirection (KeyedRandom& random)
{
    while (true)
        if (const auto a = random.centered(), b = random.centered(), square = a * a + b * b; square < 1)
            return { 2 * a * std::sqrt (1 - square), 2 * b * std::sqrt (1 - square), 1 - 2 * square };
}

double firstReflectionTime (const SourceInRoom& source, std::size_t mic)
{
    const auto at = source.room.listener() + source.mics.offsetOf (mic);
    auto shortest = HUGE_VAL;

    for (const auto axis : axesOfPoint)
    {
        for (const auto wall : { 0.0, source.room.size.*axis })
        {
            auto image = source.place;
            image.*axis = 2 * wall - image.*axis;
            shortest = std::min (shortest, (image - at).length());
        }
    }

    return std::max (shortest / speedOfSound, source.directTime (mic));
}
} // namespace

double SourceInRoom::directTime (std::size_t mic) const noexcept
{
    return (place - room.listener() - mics.offsetOf (mic)).length() / speedOfSound;
}

double SourceInRoom::mirrorSeconds() const noexcept
{
    return wholeSeconds + fadeSeconds + 2 * room.meanFreeSeconds();
}

double SourceInRoom::mirrorWeight (double seconds) const noexcept
{
    if (seconds <= wholeSeconds)
        return 1;

    const auto freeTime = room.meanFreeSeconds();
    return 1 - halfCosine (std::max (0.0, seconds - wholeSeconds - freeTime / 2) / (fadeSeconds + 1.5 * freeTime));
}

void addDirectSound (const SourceInRoom& source, double gain, std::span<Taps* const> taps)
{
    Arrivals (source, taps).add (source.place - source.room.listener(), gain);
}

void addMirrorImages (const SourceInRoom& source, std::span<Taps* const> taps)
{
    Arrivals arrivals (source, taps);
    const auto& room = source.room;
    const auto listener = room.listener();
    double spread = 0;

    for (std::size_t mic = 0; mic < source.mics.size(); ++mic)
        spread = std::max (spread, source.mics.offsetOf (mic).length());

    // Eyring: in the mean time between two reflections, the walls take as much as the decay does.
    const auto reflectance =
        std::exp (-nepersPerRt60 * room.meanFreeSeconds() / source.rt60) * std::sqrt (1 - source.scatter);
    const auto radius = speedOfSound * (arrivals.lastDirectTime() + source.mirrorSeconds()) + spread;
    const auto along = [&] (double Point::*axis)
    { return imagesAlong (room.size.*axis, source.place.*axis, listener.*axis, radius); };
    const auto xs = along (&Point::x), ys = along (&Point::y), zs = along (&Point::z);

    for (const auto& x : xs)
    {
        for (const auto& y : ys)
        {
            checkpoint();

            for (const auto& z : zs)
            {
                const Point offset { x.offset, y.offset, z.offset };
                const auto order = std::abs (x.number) + std::abs (y.number) + std::abs (z.number);

                if (order == 0 || offset.dot (offset) > radius * radius)
                    continue;

                const auto key = [] (int number) { return static_cast<std::uint64_t> (number); };
                KeyedRandom random ({ source.seed, source.index, key (x.number), key (y.number), key (z.number) });
                const Point shift { random.centered(), random.centered(), random.centered() };
                arrivals.add (offset + shift * (shiftPerReflection * source.scatter * order),
                              std::pow (reflectance, order));
            }
        }
    }
}

// A pulse's time, direction and strength follow from its number alone. So a change of the room or its decay changes the
// tail's envelope, and not its noise.
void addDiffuseNoise (const SourceInRoom& source, std::span<Taps* const> taps)
{
    const auto direct = (source.place - source.room.listener()).length() / speedOfSound;
    const auto framesPerPulse = source.rate / pulsesPerSecond,
               firstFrame = (direct - source.timeOfTapZero) * source.rate;
    const auto frames = static_cast<double> ((*std::find_if (taps.begin(), taps.end(), std::identity()))->size());
    const auto growth =
        echoesPerImage * 4 * std::numbers::pi * std::pow (speedOfSound, 3) / source.room.volume() / pulsesPerSecond;
    const auto framesPerMeter = source.rate / speedOfSound, strength = 1 / std::sqrt (pulsesPerSecond);
    const PulseWriter writer;
    KeyedRandom random ({ source.seed, source.index, 1 });
    std::vector<double> gains (source.mics.size());

    forEachIndex (static_cast<std::size_t> (std::max (0.0, frames - firstFrame) / framesPerPulse),
                  [&] (std::size_t pulse)
                  {
                      const auto place = static_cast<double> (pulse) + random.uniform(), rank = random.uniform();
                      const auto direction = randomDirection (random);
                      const auto draw = random.centered();
                      auto value =
                          strength
                          * (std::copysign (0.637, draw) + 0.686 * draw); // Its mean square is that of `strength`.

                      // While echoes are few, only the pulses of low rank sound, and carry the energy of all.
                      const auto time = direct + place / pulsesPerSecond;

                      if (const auto share = growth * time * time + leastShare; share < fullShare)
                          value *= thinning (rank, share);

                      source.mics.gainsFor (direction, gains);

                      for (std::size_t mic = 0; mic < gains.size(); ++mic)
                          if (taps[mic] != nullptr)
                              writer.add (*taps[mic],
                                          firstFrame + place * framesPerPulse
                                              - framesPerMeter * direction.dot (source.mics.offsetOf (mic)),
                                          value * gains[mic]);
                  });
}

void shapeTail (const SourceInRoom& source, std::size_t mic, Taps& taps)
{
    // The image sources in a shell of one second's thickness have this energy together, before the walls absorb any.
    const auto energyPerSecond = 4 * std::numbers::pi * speedOfSound / source.room.volume();
    applyDecay (taps, std::sqrt (energyPerSecond) * std::exp (-nepersPerRt60 * source.timeOfTapZero / source.rt60),
                source.rt60 * source.rate);

    const auto direct = source.directTime (mic), onset = firstReflectionTime (source, mic),
               freeTime = source.room.meanFreeSeconds();
    const auto end = std::max (direct + source.mirrorSeconds(), onset + onsetSeconds) - source.timeOfTapZero;
    const auto logMirrored = std::log (std::max (1 - source.scatter, 1e-30));

    forEachIndex (std::min (taps.size(), static_cast<std::size_t> (end * source.rate) + 1),
                  [&] (std::size_t n)
                  {
                      const auto time = source.timeOfTapZero + static_cast<double> (n) / source.rate,
                                 weight = source.mirrorWeight (time - direct);
                      const auto mirrored = weight * weight * std::exp (logMirrored * time / freeTime);
                      taps[n] *= std::sqrt (1 - mirrored) * halfCosine (std::max (0.0, time - onset) / onsetSeconds);
                  });
}
} // namespace faltung
