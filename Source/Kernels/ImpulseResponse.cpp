#include "Kernels/ImpulseResponse.h"

#include "Base/ArrayMath.h"
#include "Base/Checkpoint.h"
#include "Base/Messages/Diagnostic.h"
#include "Base/Threads.h"
#include "Engine/faltung/Kernel.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace faltung
{
double largestTap (std::span<const double> taps) noexcept
{
    return ArrayMath<double>::get().peak (taps.data(), taps.size());
}

double halfCosine (double position) noexcept
{
    return position >= 1 ? 1 : 0.5 - 0.5 * std::cos (std::numbers::pi * position);
}

double ImpulseResponse::peak() const noexcept
{
    double largest = 0;

    for (const auto& taps : channels)
        largest = std::max (largest, largestTap (taps));

    return largest;
}

std::size_t ImpulseResponse::peakFrame() const noexcept
{
    return firstAbove (std::nextafter (peak(), 0.0));
}

std::size_t ImpulseResponse::firstAbove (double level) const noexcept
{
    constexpr std::size_t piece = 1024;

    // The channels side by side, so that none is searched far past the answer.
    for (std::size_t first = 0; first < frames(); first += piece)
    {
        auto found = SIZE_MAX;

        for (const auto& taps : channels)
            if (const auto part = std::span (taps).subspan (first, std::min (piece, taps.size() - first));
                largestTap (part) > level)
                found = std::min (found, static_cast<std::size_t> (std::find_if (part.begin(), part.end(),
                                                                                 [level] (double tap)
                                                                                 { return std::abs (tap) > level; })
                                                                   - part.begin()));

        if (found != SIZE_MAX)
            return first + found;
    }

    return 0;
}

std::pair<std::size_t, std::size_t> ImpulseResponse::extentAbove (double level) const noexcept
{
    const auto isAbove = [level] (double tap) { return std::abs (tap) > level; };
    std::size_t last = 0;

    for (const auto& taps : channels)
        last = static_cast<std::size_t> (
            taps.rend() - std::find_if (taps.rbegin(), taps.rend() - static_cast<std::ptrdiff_t> (last), isAbove));

    return { firstAbove (level), last };
}

void ImpulseResponse::resize (std::size_t frames)
{
    for (auto& channel : channels)
        if (frames > channel.capacity())
            channel = padded (0, channel, frames - channel.size());
        else
            channel.resize (frames);
}

ImpulseResponse ImpulseResponse::copy (std::size_t spareFrames) const
{
    ImpulseResponse result { {}, rate, name, isCoefficients, layout, filterSet };

    for (const auto& taps : channels)
        result.channels.emplace_back (padded (0, taps, spareFrames)).resize (taps.size());

    return result;
}

ImpulseResponse ImpulseResponse::head (std::size_t count) const
{
    ImpulseResponse result { {}, rate, name, isCoefficients, layout, filterSet };

    for (const auto& taps : channels)
        result.channels.push_back (padded (0, taps.data(), taps.data() + std::min (count, taps.size()), 0));

    return result;
}

void ImpulseResponse::reverse()
{
    for (auto& taps : channels)
        std::reverse (taps.begin(), taps.end());
}

void ImpulseResponse::scale (double factor)
{
    for (auto& taps : channels)
        forEachIndex (taps.size(), [&taps, factor] (std::size_t n) { taps[n] *= factor; });
}

void ImpulseResponse::scaleFrame (std::size_t frame, double factor)
{
    if (frame % 65536 == 0)
        checkpoint();

    for (auto& taps : channels)
        taps[frame] *= factor;
}

void inChannelGroups (ImpulseResponse& ir, const std::function<void (std::span<Taps>)>& action)
{
    // Each group makes its own tables and buffers, which take the time of a path or two and the memory of many.
    constexpr std::size_t leastChannels = 4, mostGroups = 8;

    inParallel (ir.channels.size(), std::min (ir.channels.size() / leastChannels, mostGroups),
                [&] (std::size_t first, std::size_t last)
                { action (std::span (ir.channels).subspan (first, last - first)); });
}

void fadeIn (ImpulseResponse& ir, double frames)
{
    for (std::size_t n = 0; n < ir.frames() && static_cast<double> (n) < frames; ++n)
        ir.scaleFrame (n, halfCosine (static_cast<double> (n) / frames));
}

void fadeOut (ImpulseResponse& ir, std::size_t frames)
{
    for (std::size_t n = 1; n <= std::min (frames, ir.frames()); ++n)
        ir.scaleFrame (ir.frames() - n, halfCosine (static_cast<double> (n) / static_cast<double> (frames + 1)));
}

void requireSound (const ImpulseResponse& ir, const char* problem)
{
    checkpoint();
    const auto peak = ir.peak();

    if (peak < 1e-100)
        throw Error ("{}: {}", ir.name, problem);

    if (! (peak < 1e100))
        throw Error ("{}: its taps reach {:.3g}, which is no IR; check the file's format", ir.name, peak);
}

bool isWithinLimits (double taps, double paths) noexcept
{
    return taps <= static_cast<double> (Kernel::maxTapsPerPath)
           && taps * paths <= static_cast<double> (Kernel::maxTaps);
}

void requireWithinLimits (const std::string& subject, double taps, double paths, std::string_view cause)
{
    if (! (taps <= static_cast<double> (Kernel::maxTapsPerPath)))
        throw Error ("{}: {}{:.12g} taps are past the limit of 2^24 (16777216) taps a path; make it shorter", subject,
                     cause, taps);

    if (! isWithinLimits (taps, paths))
        throw Error (
            "{}: {}{} paths of {:.12g} taps are past the limit of 2^28 (268435456) taps in all; make it shorter "
            "or use fewer channels",
            subject, cause, paths, taps);
}
} // namespace faltung
