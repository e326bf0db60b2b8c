#pragma once

#include "Kernels/ImpulseResponse.h"
#include "Settings/Settings.h"

namespace faltung
{
/** Rooms are made at this rate and resampled like any IR, so a room is the same room at every rate. */
inline constexpr double roomRate = 48000;

/** All that a room's taps depend on. */
struct RoomShape
{
    /** Of settings that have a room. It is made with their longer decay, and lasts as their slowest band needs, since a
       tail that shaping would raise has to be there.
    */
    explicit RoomShape (const Settings&);

    double rt60, damping; ///< In seconds, and from 0 to 1.
    std::uint32_t seed;
    double frames = 0; ///< Up to where the decay has reached -78 dB.

    bool operator== (const RoomShape&) const = default;
};

/** A stereo room without the direct sound. */
ImpulseResponse makeRoom (const RoomShape&);

/** Up to so many in all, each unrelated to the others. */
void addRoomChannels (ImpulseResponse& room, const RoomShape&, std::size_t channels);
} // namespace faltung
