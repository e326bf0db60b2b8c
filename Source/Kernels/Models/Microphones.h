#pragma once

#include "Kernels/Models/Geometry.h"
#include "Kernels/Routing/ChannelLayout.h"

#include <span>

namespace faltung
{
/** The direction of a channel's speaker, in degrees. Discrete channels are pairs around the listener. */
struct SpeakerAngles
{
    SpeakerAngles (const ChannelLayout&, std::size_t channel);

    double azimuth = 0, elevation = 0;
};

/** The microphones in a room, one for each output channel. They face along x. */
class Microphones
{
public:
    Microphones (Mics, const Geometry&, const ChannelLayout& output);

    /** A microphone's place, from the listener. */
    const Point& offsetOf (std::size_t channel) const noexcept { return capsules[channel].offset; }

    /** Its power in a diffuse field, relative to an omni's. */
    double diffusePowerOf (std::size_t channel) const noexcept { return capsules[channel].diffusePower; }

    /** Each microphone's gain for sound that comes from a direction of length 1. */
    void gainsFor (const Point& direction, std::span<double> gains) const noexcept
    {
        if (isAmbisonic)
            return harmonicsOf (direction, gains);

        for (std::size_t c = 0; c < gains.size(); ++c)
            gains[c] = capsules[c].pressure + capsules[c].velocity.dot (direction);
    }

    std::size_t size() const noexcept { return capsules.size(); }

private:
    /** A first-order pattern. In ambisonics, `pressure` is the weight of the spherical harmonic with that number. */
    struct Capsule
    {
        Point offset;
        double pressure = 1;
        Point velocity;
        double diffusePower = 1;
        std::size_t harmonic = 0;
    };

    void addCardioid (const Point& offset, const Point& axis);
    void addHarmonics (const ChannelLayout&);
    void harmonicsOf (const Point& direction, std::span<double> gains) const noexcept;

    std::vector<Capsule> capsules;
    bool isAmbisonic;
    std::size_t order = 0;
};
} // namespace faltung
