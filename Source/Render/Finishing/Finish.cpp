#include "Render/Finishing/Finish.h"

#include "Base/ArrayMath.h"
#include "Render/Finishing/Meters.h"

namespace faltung
{
namespace
{
constexpr double fadeSeconds = 0.02;

template <typename Meter>
std::optional<double> gainDbBy (Meter meter, MeasuredRender& render, double target)
{
    render.play ([&] (const double* samples, std::size_t frames) { meter.add (samples, frames); });
    const auto gain = render.input().isSilence || render.isRoundingNoise() ? std::nullopt : meter.gainDbFor (target);

    // A meter leaves out some of the sound, such as LFE, and all that it has heard may be rounding noise.
    const auto roundingDb = toDecibels (render.roundingEnergy() / static_cast<double> (render.frames())) / 2;
    return gain && target - *gain > roundingDb ? gain : std::nullopt;
}
} // namespace

void trimTail (MeasuredRender& render, double decibels, double rate)
{
    const auto ratio = Quantity { decibels, Unit::decibels }.factor();
    double peak = 0;
    std::uint64_t position = 0, quietFrom = 0;

    // The peak so far will do: whatever comes before a higher one is not the last that is loud.
    render.play (
        [&] (const double* samples, std::size_t frames)
        {
            const std::span piece (samples, frames * render.channels());
            peak = std::max (peak, largestTap (piece));

            if (const auto last = std::find_if (piece.rbegin(), piece.rend(),
                                                [&] (double sample) { return std::abs (sample) > ratio * peak; });
                last != piece.rend())
                quietFrom =
                    position + divideRoundingUp (static_cast<std::size_t> (piece.rend() - last), render.channels());

            position += frames;
        });

    const auto fade = static_cast<std::size_t> (std::ceil (fadeSeconds * rate));

    if (const auto end = std::max (render.input().frames, peak > 0 ? quietFrom + fade : 0); end < render.frames())
        render.cut (end, static_cast<std::size_t> (std::min<std::uint64_t> (fade, end)));
}

std::optional<double> gainDbForLevel (MeasuredRender& render, const LevelTarget& target, std::uint32_t rate,
                                      const ChannelLayout& layout)
{
    if (target.measure == LevelTarget::Measure::loudness)
        return gainDbBy (LoudnessMeter (rate, layout), render, target.decibels);

    if (target.measure == LevelTarget::Measure::truePeak)
        return gainDbBy (TruePeakMeter (rate, layout.channels), render, target.decibels);

    double energy = 0;
    render.play ([&] (const double* samples, std::size_t frames)
                 { energy += ArrayMath<double>::get().sumOfSquares (samples, frames * render.channels()); });
    return energy > 0 && ! render.isRoundingNoise() ? std::optional (toDecibels (render.input().energy / energy) / 2)
                                                    : std::nullopt;
}
} // namespace faltung
