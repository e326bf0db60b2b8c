#include "Kernels/Models/Microphones.h"

#include "Engine/faltung/Kernel.h"
#include "Kernels/Routing/DiffuseRoute.h"

#include <algorithm>
#include <utility>

namespace faltung
{
namespace
{
constexpr double ringRadius = 0.3, ortfSpacing = 0.17, omniSpacing = 0.6;

/** The SN3D factor of each ambisonic channel, in AmbiX's order. */
const std::array<double, Kernel::maxChannels>& sn3dFactors()
{
    static const auto factors = []
    {
        std::array<double, Kernel::maxChannels> all {};

        for (std::size_t channel = 0; channel < all.size(); ++channel)
        {
            const auto n = orderOfChannel (channel), middle = n * n + n,
                       m = std::max (channel, middle) - std::min (channel, middle);
            double square = m == 0 ? 1 : 2;

            for (auto k = n - m + 1; k <= n + m; ++k)
                square /= static_cast<double> (k);

            all[channel] = std::sqrt (square);
        }

        return all;
    }();

    return factors;
}
} // namespace

SpeakerAngles::SpeakerAngles (const ChannelLayout& layout, std::size_t channel)
{
    // In the order of Speaker, after ITU-R BS.2051.
    constexpr std::array<double, 20> azimuths { 30,  -30, 0,  0, 135, -135, 15,  -15,  180, 90,
                                                -90, 0,   45, 0, -45, 135,  180, -135, 90,  -90 };

    if (const auto speaker = layout.speakerAt (channel); speaker && layout.channels > 1)
    {
        azimuth = azimuths[static_cast<std::size_t> (*speaker)];
        elevation = speaker == Speaker::top ? 90 : (speaker > Speaker::top ? 45 : 0);
    }
    else if (layout.channels > 1 && ! layout.isAmbisonic())
    {
        const auto pair = channel / 2, pairs = (layout.channels + 1) / 2;
        azimuth = (channel % 2 == 0 ? 1 : -1) * (30 + 150 * static_cast<double> (pair) / static_cast<double> (pairs));
    }
}

Microphones::Microphones (Mics mics, const Geometry& geometry, const ChannelLayout& output)
    : isAmbisonic (output.isAmbisonic())
{
    if (isAmbisonic)
        addHarmonics (output);

    for (std::size_t c = 0; c < output.channels && ! isAmbisonic; ++c)
    {
        const double side = c == 0 ? 1 : -1;
        const SpeakerAngles speaker (output, c);

        if (mics == Mics::omni)
            capsules.push_back ({ geometry.mics[c] - geometry.listener() });
        else if (mics == Mics::spaced)
            capsules.push_back ({ { 0, side * omniSpacing / 2, 0 } });
        else if (mics == Mics::xy)
            addCardioid ({}, Point::toward (side * 45));
        else if (const auto axis = Point::toward (speaker.azimuth, speaker.elevation); output.isWide())
            addCardioid (axis * ringRadius, axis);
        else
            addCardioid ({ 0, side * ortfSpacing / 2, 0 }, Point::toward (side * 55));
    }

    // Beyond a wall, a microphone of a pair or a ring would hear that wall's reflection before the direct sound.
    const auto center = geometry.listener();

    for (auto& capsule : capsules)
        for (const auto axis : axesOfPoint)
            capsule.offset.*axis =
                std::clamp (capsule.offset.*axis, -(center.*axis), geometry.size.*axis - center.*axis);
}

void Microphones::addCardioid (const Point& offset, const Point& axis)
{
    capsules.push_back ({ offset, 0.5, axis * 0.5, 1.0 / 3 });
}

// W has a gain of 1 in FuMa too, since the input's W is already 3 dB down.
void Microphones::addHarmonics (const ChannelLayout& layout)
{
    constexpr std::array<std::size_t, 16> fumaToAmbix { 0, 3, 1, 2, 6, 7, 5, 8, 4, 12, 13, 11, 14, 10, 15, 9 };

    for (std::size_t c = 0; c < layout.channels; ++c)
    {
        const auto harmonic = layout.kind == ChannelLayout::Kind::fuma && c < fumaToAmbix.size() ? fumaToAmbix[c] : c;
        const auto power = diffusePower (layout, c);
        order = orderOfChannel (c);
        capsules.push_back ({ {},
                              sn3dFactors()[harmonic] * std::sqrt (power * static_cast<double> (2 * order + 1)),
                              {},
                              power,
                              harmonic });
    }
}

// The associated Legendre functions by their recurrence, with the powers of (x + iy) for the sines and cosines.
void Microphones::harmonicsOf (const Point& direction, std::span<double> gains) const noexcept
{
    std::array<double, Kernel::maxChannels> harmonics; // NOLINT(*-member-init): only what is set is read
    double cosine = 1, sine = 0, first = 1;

    for (std::size_t m = 0; m <= order; ++m)
    {
        double legendre = first, before = 0;

        for (auto n = m; n <= order; ++n)
        {
            harmonics[n * n + n - m] = legendre * sine;
            harmonics[n * n + n + m] = legendre * cosine;

            const auto next =
                (static_cast<double> (2 * n + 1) * direction.z * legendre - static_cast<double> (n + m) * before)
                / static_cast<double> (n + 1 - m);
            before = std::exchange (legendre, next);
        }

        const auto lastCosine = std::exchange (cosine, cosine * direction.x - sine * direction.y);
        sine = sine * direction.x + lastCosine * direction.y;
        first *= static_cast<double> (2 * m + 1);
    }

    for (std::size_t c = 0; c < gains.size(); ++c)
        gains[c] = capsules[c].pressure * harmonics[capsules[c].harmonic];
}
} // namespace faltung
