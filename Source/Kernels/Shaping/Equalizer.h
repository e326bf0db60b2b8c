#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Kernels/ImpulseResponse.h"
#include "Kernels/Measuring/Curve.h"

#include <variant>

namespace faltung
{
/** A biquad of the Audio EQ Cookbook. */
struct EqBand
{
    enum class Kind : std::uint8_t
    {
        peak,
        lowShelf,
        highShelf,
        lowPass,
        highPass,
        bandPass,
        notch,
        allPass
    };

    Kind kind = Kind::peak;
    double hertz = 0, gainDb = 0, q = 0;
    double octaves = 0; ///< The bandwidth, if that is given in place of `q`.
};

/** Filters in series, described for any sample rate. */
struct Equalizer
{
    static constexpr std::uint64_t allChannels = UINT64_MAX;

    struct Filter
    {
        std::variant<double, EqBand, Curve> shape; ///< A number is a gain in decibels.
        std::uint64_t channels = allChannels;      ///< A bit for each output that it applies to.
    };

    /** The outputs that it needs: 1 if it treats all alike. */
    std::size_t leastOutputs() const;

    /** Filters each channel of the IR at the IR's rate, as the output that `paths` has for it asks. */
    void apply (ImpulseResponse&, const std::vector<Path>& paths, Warnings&) const;

    /** An upper bound on the frames that apply() adds. */
    double ringFrames (double rate) const;

    /** Its own IR, with a channel for each of leastOutputs(). */
    ImpulseResponse toIr (double rate, Warnings&) const;

    std::string name;
    std::vector<Filter> filters;
};

/** The minimum-phase filter that follows the sum of the curves. */
Taps filterFor (const std::vector<const Curve*>&, double rate);
} // namespace faltung
