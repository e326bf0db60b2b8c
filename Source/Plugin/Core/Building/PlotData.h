#pragma once

#include "Kernels/Measuring/Decay.h"
#include "Kernels/Measuring/Scale.h"
#include "Plugin/Core/Building/KernelMaker.h"

namespace faltung
{
/** What the editor shows of a kernel, measured from the taps that are being convolved.

    Times are seconds on one axis that stays put while the IR is cut: 0 is the first tap of the stretched source.
*/
struct PlotData
{
    /** The maker gives the IR as it was at earlier steps. */
    PlotData (const BuiltKernel&, KernelMaker&);

    void measureBands (const BuiltKernel&);

    /** An envelope, fine enough to zoom into. */
    struct Trace
    {
        /** The highest level of a channel between two times, in decibels below the peak. */
        double levelBetween (std::size_t channel, double early, double late) const;

        /** The last time at which a channel is above that level. */
        double endAbove (double levelDb) const;

        double from = 0, to = 0;
        std::vector<std::vector<double>> channels; ///< Amplitudes up to 1, evenly spread over that time.
    };

    using Curve = std::vector<double>; ///< Decibels over `hertz`.
    static constexpr Scale hertz { 20, 20000, true };

    bool hasIr = false, hasFailed = false;
    Trace source, kernel;
    double kernelPeakDb = 0; ///< Relative to the source's peak, before normalizing.
    double uncutEnd = 0, directPeak = 0;
    double kernelZero = 0;   ///< The time on this axis that stands for no delay.
    double sourceOffset = 0; ///< The time that trimming silence cut from the source's start.
    double cutStart = 0;
    double leadInSeconds = 0; ///< From there until a recording's sound arrives.
    double stretch = 1;

    /** Up to stereo, the traces and the magnitudes have a channel for each path or output, and c is on the side c % 2.
        A wide kernel would be a tangle. Its traces are the highest of all paths, and its magnitudes those of the
        loudest output, the mean and the quietest.
    */
    bool isWide = false;

    HostLayout layout;

    /** The energy from input i to output o of the layout, at i * outputs + o. The most is 1. */
    std::vector<double> paths;
    std::string routing;
    bool isRoutingPlain = true; ///< Mono, stereo or true stereo, with nothing decoded.

    std::vector<Curve> magnitudes;
    std::vector<Curve> slots; ///< What each of two short IRs gives to their blend. Empty for anything else.
    Curve filterShape;        ///< What the filters and the Gaussian do, with `makeUpDb`. Empty without any.
    double makeUpDb = 0;      ///< The gain by which normalizing makes up for the filters.
    Shift lineUp;

    struct Bands
    {
        std::vector<BandAcoustics> octaves;
        double lowPercent = 100, highPercent = 100; ///< The settings that they were measured with.
    } bands;

    double seconds = 0, latencySeconds = 0;
    std::optional<double> rt60;
    std::optional<double> fileRt60; ///< That of a file before it is shaped.

private:
    void traceEnvelopes (const BuiltKernel&, const ImpulseResponse& played, double delay, ImpulseResponse uncut);
    void measureTone (const BuiltKernel&, KernelMaker&);
};
} // namespace faltung
