#include "Mixing/Ducker.h"

#include <numbers>

namespace faltung
{
namespace
{
constexpr double holdSeconds = 0.04, smoothingSeconds = 0.003;
constexpr double kneeDb = 10; ///< Ducking is full from this far above the threshold.

/** A filter jumps the last step to its goal, so that the gain comes to rest. That takes `settlingSeconds` at most. */
constexpr double lastStepDb = 1e-9, settlingSeconds = 40 * smoothingSeconds;

double approach (double value, double goal, double smoothing) noexcept
{
    return std::abs (goal - value) < lastStepDb ? goal : value + smoothing * (goal - value);
}
} // namespace

std::size_t Ducking::memoryFrames (double rate) const noexcept
{
    return isOn() ? static_cast<std::size_t> (releaseFrames + (holdSeconds + settlingSeconds) * rate) + 2 : 0;
}

Ducker::Ducker (double rate)
    : window (static_cast<std::size_t> (holdSeconds * rate) + 2),
      smoothing (-std::expm1 (-1 / (smoothingSeconds * rate)))
{}

void Ducker::reset() noexcept
{
    if (isRunning)
        std::fill (window.begin(), window.end(), 0.0F);

    state = {};
    isRunning = false;
}

bool Ducker::follow (const Ducking& ducking) noexcept
{
    if (! ducking.isOn() && state.roundedDb == 0 && state.reductionDb == 0)
    {
        reset();
        return false;
    }

    state.level = ducking == settings ? state.level : -1;
    settings = ducking;
    releaseStep = 1 / std::max (1.0, ducking.releaseFrames);
    isRunning = true;
    return true;
}

// This is van Herk's running maximum, which takes three comparisons a frame for a window of any length.
float Ducker::nextLevel (float peak) noexcept
{
    window[state.position++] = peak;
    state.blockPeak = std::max (state.blockPeak, peak);
    const auto level = std::max (state.blockPeak, window[state.position]);

    if (state.position + 1 == window.size())
    {
        for (; state.position > 0; --state.position)
            window[state.position - 1] = std::max (window[state.position - 1], window[state.position]);

        state.blockPeak = 0;
    }

    return level;
}

double Ducker::nextGain (float level) noexcept
{
    if (level != state.level)
    {
        state.level = level;
        state.target =
            std::clamp ((toDecibels (static_cast<double> (level)) - settings.thresholdDb) / kneeDb, 0.0, 1.0);
    }

    state.amount = std::max (state.target, state.amount - releaseStep);
    state.roundedDb = approach (state.roundedDb, settings.depthDb * state.amount, smoothing);

    if (state.reductionDb != state.roundedDb)
    {
        state.reductionDb = approach (state.reductionDb, state.roundedDb, smoothing);
        state.gain = std::exp (-std::numbers::ln10 / 20 * state.reductionDb);
    }

    return state.gain;
}
} // namespace faltung
