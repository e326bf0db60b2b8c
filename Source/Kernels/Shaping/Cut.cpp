#include "Kernels/Shaping/Cut.h"

#include "Kernels/Measuring/Span.h"

#include <algorithm>

namespace faltung
{
namespace
{
constexpr double silenceBelowPeak = 1e-4, cutFadeSeconds = 0.005, longestLeadInSeconds = 0.25;

std::size_t millisecondBefore (std::size_t frame, double rate)
{
    return frame - std::min (frame, static_cast<std::size_t> (std::llround (0.001 * rate)));
}

/** Tells a sudden arrival from a swell, such as a reversed reverb, which is late by design. */
bool setsInAbruptly (const ImpulseResponse& ir, std::size_t arrival)
{
    const auto peakBetween = [&] (double fromSeconds, double toSeconds)
    {
        const auto frame = [&] (double seconds)
        {
            return static_cast<std::size_t> (
                std::clamp (static_cast<double> (arrival) + seconds * ir.rate, 0.0, static_cast<double> (ir.frames())));
        };

        double largest = 0;

        for (const auto& taps : ir.channels)
            largest =
                std::max (largest, largestTap ({ taps.data() + frame (fromSeconds), taps.data() + frame (toSeconds) }));

        return largest;
    };

    return peakBetween (0, 0.05) > 3 * peakBetween (-0.1, -0.02);
}

std::pair<std::size_t, std::size_t> trimmedExtent (const ImpulseResponse& ir, const Settings& settings)
{
    return settings.trimSilence ? ir.extentAbove (silenceBelowPeak * ir.peak())
                                : std::pair<std::size_t, std::size_t> (0, ir.frames());
}
} // namespace

std::pair<std::size_t, std::size_t> cutExtent (const ImpulseResponse& ir, const Settings& settings)
{
    auto [first, last] = trimmedExtent (ir, settings);
    const auto start =
        settings.start.unit == Unit::onset
            ? static_cast<double> (std::max (first, millisecondBefore (Landmarks (ir).onset, ir.rate)) - first)
            : settings.start.frames (ir.rate);

    if (const auto seconds = static_cast<double> (last - first) / ir.rate; start >= static_cast<double> (last - first))
        throw Error ("{}: `start` {} is past its end, at {:.4g} s; start earlier", ir.name, toText (settings.start),
                     seconds)
            .withFallback (
                { "start", toText ({ std::max (0.0, std::floor (seconds * 1000 - 1) / 1000), Unit::seconds }) });

    first += static_cast<std::size_t> (start);

    if (const auto length = std::max (1.0, settings.length.frames (ir.rate));
        settings.length.isSet() && length < static_cast<double> (last - first))
        last = first + static_cast<std::size_t> (length);

    return { first, last };
}

void cut (ImpulseResponse& ir, const Settings& settings)
{
    const auto [first, last] = cutExtent (ir, settings);
    const auto uncutEnd = ir.extentAbove (settings.trimSilence ? silenceBelowPeak * ir.peak() : 0).second;

    ir.resize (last);

    for (auto& taps : ir.channels)
        taps.erase (taps.begin(), taps.begin() + static_cast<std::ptrdiff_t> (first));

    if (last < uncutEnd)
        fadeOut (ir, std::min (static_cast<std::size_t> (cutFadeSeconds * ir.rate), (last - first) / 4));
}

std::optional<Diagnostic> checkCut (const ImpulseResponse& ir, const Settings& settings, Warnings& warnings)
{
    const auto [first, last] = cutExtent (ir, settings);
    const Landmarks marks (ir);
    const auto time = [&] (std::size_t frame) { return describeSeconds (static_cast<double> (frame) / ir.rate); };

    // Where the noise itself is within 20 dB of the peak, the onset is of no use, and the fix names a frame.
    const auto beforeSound = millisecondBefore (marks.arrival, ir.rate);
    const auto isOnsetInNoise = marks.onset < beforeSound;
    const auto start = beforeSound - std::min (beforeSound, trimmedExtent (ir, settings).first);
    const Fix startAtSound { "start", isOnsetInNoise ? std::to_string (start) : "onset", "begins with the sound",
                             static_cast<double> (start) / ir.rate };
    Warnings leadIn;

    if (marks.peakFrame < first || marks.peakFrame >= last)
        warnings
            .add ("{}: the cut keeps from {} to {}, and so drops the peak at {}", ir.name, time (first), time (last),
                  time (marks.peakFrame))
            .fixes = { startAtSound };
    else if (isOnsetInNoise && settings.start.unit == Unit::onset)
        warnings.add ("{}: its noise comes within 20 dB of the peak, so the onset lies in the noise", ir.name).fixes = {
            startAtSound
        };
    else if ((settings.minPhase || settings.smoothTone.isSet()) && last < trimmedExtent (ir, settings).second
             && beforeSound > first + (last - first) / 10)
        warnings
            .add ("{}: a lead-in takes {} of the {} that the cut keeps, which changes the tone", ir.name,
                  time (marks.arrival - first), time (last - first))
            .fixes = { startAtSound };
    else if (static_cast<double> (marks.arrival) > static_cast<double> (first) + longestLeadInSeconds * ir.rate
             && setsInAbruptly (ir, marks.arrival))
        leadIn.add ("{}: a lead-in of {} delays the wet signal", ir.name, time (marks.arrival - first)).fixes = {
            startAtSound, { "align", "peak", "takes out the delay of a linear-phase filter" }
        };

    return leadIn.empty() ? std::nullopt : std::optional (leadIn.front());
}
} // namespace faltung
