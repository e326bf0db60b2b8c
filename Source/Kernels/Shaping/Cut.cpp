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

/** A swell, such as a reversed reverb, is late by design. */
bool setsInAbruptly (const Response& response, std::size_t arrival)
{
    const auto peakBetween = [&] (double fromSeconds, double toSeconds)
    {
        const auto frame = [&] (double seconds)
        {
            return static_cast<std::size_t> (std::clamp (static_cast<double> (arrival) + seconds * response.rate, 0.0,
                                                         static_cast<double> (response.frames())));
        };

        double largest = 0;

        for (const auto& taps : response.channels)
            largest =
                std::max (largest, largestTap ({ taps.data() + frame (fromSeconds), taps.data() + frame (toSeconds) }));

        return largest;
    };

    return peakBetween (0, 0.05) > 3 * peakBetween (-0.1, -0.02);
}

bool leavesLeadIn (const Response& response, const Settings& settings, std::size_t first, std::size_t arrival)
{
    return ! settings.minPhase && ! settings.smoothTone.isSet() && ! settings.reverse && ! settings.align.isSet()
           && static_cast<double> (arrival) > static_cast<double> (first) + longestLeadInSeconds * response.rate
           && setsInAbruptly (response, arrival);
}
} // namespace

std::pair<std::size_t, std::size_t> cutExtent (const Response& response, const Settings& settings)
{
    auto [first, last] = settings.trimSilence ? response.extentAbove (silenceBelowPeak * response.peak())
                                              : std::pair<std::size_t, std::size_t> (0, response.frames());
    const auto start = settings.start.unit == Unit::onset ? static_cast<double> (
                           std::max (first, millisecondBefore (Landmarks (response).onset, response.rate)) - first)
                                                          : settings.start.frames (response.rate);

    if (start >= static_cast<double> (last - first))
        throw Error ("{}: --start {} is past its end, at {:.4g} s; start earlier", response.name,
                     toText (settings.start), static_cast<double> (last - first) / response.rate);

    first += static_cast<std::size_t> (start);

    if (const auto length = std::max (1.0, settings.length.frames (response.rate));
        settings.length.isSet() && length < static_cast<double> (last - first))
        last = first + static_cast<std::size_t> (length);

    return { first, last };
}

void cut (Response& response, const Settings& settings)
{
    const auto [first, last] = cutExtent (response, settings);
    const auto uncutEnd = response.extentAbove (settings.trimSilence ? silenceBelowPeak * response.peak() : 0).second;

    response.resize (last);

    for (auto& taps : response.channels)
        taps.erase (taps.begin(), taps.begin() + static_cast<std::ptrdiff_t> (first));

    if (last < uncutEnd)
        fadeOut (response, std::min (static_cast<std::size_t> (cutFadeSeconds * response.rate), (last - first) / 4));
}

std::optional<double> longLeadIn (const Response& response, const Settings& settings)
{
    const auto arrival = Landmarks (response).arrival;

    if (! leavesLeadIn (response, settings, cutExtent (response, settings).first, arrival))
        return std::nullopt;

    return static_cast<double> (millisecondBefore (arrival, response.rate)) / response.rate;
}

Warnings warningsOfCut (const Response& response, const Settings& settings)
{
    const auto [first, last] = cutExtent (response, settings);
    const Landmarks marks (response);
    const auto peak = marks.peakFrame, arrival = marks.arrival;
    const auto time = [&] (std::size_t frame) { return describeSeconds (static_cast<double> (frame) / response.rate); };

    // Where the noise itself is within 20 dB of the peak, the onset is of no use.
    const auto isOnsetInNoise = marks.onset < millisecondBefore (arrival, response.rate);
    const auto start = isOnsetInNoise ? fmt::format ("--start {}", millisecondBefore (arrival, response.rate))
                                      : std::string ("--start onset");

    if (peak < first || peak >= last)
        return { fmt::format ("{}: the cut keeps from {} to {}, and so drops the peak at {}; {} begins with the sound",
                              response.name, time (first), time (last), time (peak), start) };

    if (isOnsetInNoise && settings.start.unit == Unit::onset)
        return { fmt::format ("{}: its noise comes within 20 dB of the peak, so the onset lies in the noise; give {}",
                              response.name, start) };

    if (leavesLeadIn (response, settings, first, arrival))
        return { fmt::format (
            "{}: a lead-in of {} delays the wet signal; {} cuts it off, and --align peak takes out the "
            "delay of a linear-phase filter",
            response.name, time (arrival - first), start) };

    return {};
}
} // namespace faltung
