#include "Render/Finishing/Finish.h"

#include "Render/Finishing/Meters.h"

namespace faltung
{
namespace
{
constexpr double fadeSeconds = 0.02;

template <typename Meter>
std::optional<double> gainDbBy (Meter meter, Take& take, double target)
{
    take.play ([&] (const double* samples, std::size_t frames) { meter.add (samples, frames); });
    return take.input().isSilence ? std::nullopt : meter.gainDbFor (target);
}
} // namespace

void trimTail (Take& take, double decibels, double rate)
{
    const auto share = Quantity { decibels, Unit::decibels }.factor();
    double peak = 0;
    std::uint64_t position = 0, quietFrom = 0;

    // The peak so far will do: whatever comes before a higher one is not the last that is loud.
    take.play (
        [&] (const double* samples, std::size_t frames)
        {
            const std::span piece (samples, frames * take.channels());
            peak = std::max (peak, largestTap (piece));

            if (const auto last = std::find_if (piece.rbegin(), piece.rend(),
                                                [&] (double sample) { return std::abs (sample) > share * peak; });
                last != piece.rend())
                quietFrom =
                    position + divideRoundingUp (static_cast<std::size_t> (piece.rend() - last), take.channels());

            position += frames;
        });

    const auto fade = static_cast<std::size_t> (std::ceil (fadeSeconds * rate));

    if (const auto end = std::max (take.input().frames, peak > 0 ? quietFrom + fade : 0); end < take.frames())
        take.cut (end, static_cast<std::size_t> (std::min<std::uint64_t> (fade, end)));
}

std::optional<double> levelGainDb (Take& take, const LevelTarget& target, const AudioFormat& format,
                                   const SpeakerLayout& layout)
{
    if (target.measure == LevelTarget::Measure::loudness)
        return gainDbBy (LoudnessMeter (format, layout), take, target.decibels);

    if (target.measure == LevelTarget::Measure::truePeak)
        return gainDbBy (TruePeakMeter (format), take, target.decibels);

    double energy = 0;
    take.play ([&] (const double* samples, std::size_t frames)
               { energy += Samples<double>::get().sumOfSquares (samples, frames * take.channels()); });
    return energy > 0 ? std::optional (toDecibels (take.input().energy / energy) / 2) : std::nullopt;
}
} // namespace faltung
