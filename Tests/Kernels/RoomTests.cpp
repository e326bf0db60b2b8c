#include "Engine/faltung/Convolve.h"
#include "Kernels/Making.h"
#include "Kernels/Measuring/Decay.h"
#include "Support/Scratch.h"

namespace faltung::test
{
namespace
{
constexpr double roomRate = 48000;

ImpulseResponse roomOf (double rt60, double damping, unsigned seed)
{
    Settings settings;
    settings.room = { rt60, Unit::seconds };
    settings.damping.value = 100 * damping;
    settings.seed.value = seed;
    return stateAfter ("blend", settings, { modelSource (settings) }, roomRate, 1).ir;
}

/** Abel and Huang's echo density: the share of taps beyond one standard deviation, against that of Gaussian noise. */
double echoDensity (const Signal& taps, double seconds)
{
    const auto window = slice (taps, static_cast<std::size_t> (seconds * roomRate), 960);
    const auto deviation = std::sqrt (energyOf (window) / 960);
    return static_cast<double> (
               std::count_if (window.begin(), window.end(), [=] (double tap) { return std::abs (tap) > deviation; }))
           / 960 / 0.3173;
}

/** The largest normalized correlation at any lag but those within `spared` of zero. */
double likeness (const Signal& a, const Signal& b, std::size_t spared)
{
    auto correlation = convolve (a, { b.rbegin(), b.rend() });
    std::fill_n (correlation.data() + (b.size() - 1 - spared), spared == 0 ? 0 : 2 * spared + 1, 0.0);
    return peakOf (correlation) / std::sqrt (energyOf (a) * energyOf (b));
}
} // namespace

TEST_CASE ("A room is true to its reverberation time within 5%", "[kernels]")
{
    const auto rt60 = GENERATE (0.3, 1.0, 4.0), damping = GENERATE (0.0, 0.5, 1.0);
    const auto room = roomOf (rt60, damping, GENERATE (1U, 2U));

    for (const auto& taps : room.channels)
        CHECK_NEAR (plainT30 (taps, roomRate) / rt60, 1, 0.05);

    for (const auto& band : measureOctaves (room))
    {
        if (band.hertz == 500 || band.hertz == 1000 || (damping == 0 && band.hertz >= 500))
            CHECK_NEAR (band.t30.value_or (0) / rt60, 1, 0.05);
        else if (band.hertz == 8000)
            CHECK (band.t30.value_or (rt60) < 0.8 * rt60);
    }
}

TEST_CASE ("A room with a longer decay has all of its tail", "[kernels]")
{
    const auto settings = settingsOf ("room=0.5 decay=300");
    const auto taps = makeKernel (settings, { modelSource (settings) }, 48000, 1).kernel.path (0, 0);
    CHECK_NEAR (plainT30 (taps, 48000), 1.5, 0.075);
    CHECK (peakOf (slice (taps, taps.size() * 9 / 10)) < 1e-3 * peakOf (taps));
}

TEST_CASE ("A room thickens from sparse echoes into a tail that neither repeats nor matches the other channel",
           "[kernels]")
{
    const auto room = roomOf (2, 0.5, 1);
    const auto& left = room.channels[0];

    CHECK (echoDensity (left, 0.005) < 0.4);
    CHECK (echoDensity (left, 0.3) > 0.9);
    CHECK (likeness (left, room.channels[1], 0) < 0.15);
    CHECK (likeness (left, left, 48) < 0.15);
    CHECK ((roomOf (2, 0.5, 1).channels == room.channels));
    CHECK (likeness (left, roomOf (2, 0.5, 2).channels[0], 0) < 0.15);
}

TEST_CASE ("A room that a project stored by its settings stays the same room", "[kernels]")
{
    const auto room = roomOf (0.5, 0.3, 7);
    std::istringstream stored (contentsOf (fixture ("room-version-1.txt")));
    Signal taps, expected (6);

    for (std::size_t i = 0; i < expected.size(); ++i)
    {
        stored >> expected[i];
        taps.push_back (room.channels[i % 2][4800 + i / 2]);
    }

    CHECK (errorDb (taps, expected) < -200);
}
} // namespace faltung::test
