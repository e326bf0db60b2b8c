#pragma once

#include "Kernels/ImpulseResponse.h"
#include "Kernels/Models/Microphones.h"

/** How the sound of one source reaches the microphones of a room: directly, by the mirror images of the source in the
    walls (Allen and Berkley), and as a diffuse tail.
*/
namespace faltung
{
/** One source in the room. Times are in seconds since it gave its impulse. */
struct SourceInRoom
{
    const Geometry& room;
    const Microphones& mics;
    Point place;
    double rt60 = 0, scatter = 0;
    std::uint64_t seed = 0, index = 0;
    double rate = 0, timeOfTapZero = 0;

    double directTime (std::size_t mic) const noexcept;

    /** The weight of a mirror image that long after the direct sound. It falls as the tail takes over. */
    double mirrorWeight (double seconds) const noexcept;
    double mirrorSeconds() const noexcept;
};

/** These add to the taps of each microphone. Those that are null are left out. */
void addDirectSound (const SourceInRoom&, double gain, std::span<Taps* const>);
void addMirrorImages (const SourceInRoom&, std::span<Taps* const>);

/** Adds steady noise that comes from all directions alike, with an energy of 1 in a second at an omni. It starts as
    separate echoes, and grows denser with the square of time.
*/
void addDiffuseNoise (const SourceInRoom&, std::span<Taps* const>);

/** Turns that noise into the tail: what the room's energy has beyond that of the mirror images. */
void shapeTail (const SourceInRoom&, std::size_t mic, Taps&);
} // namespace faltung
