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
    /** `uncut` is the IR before it is cut, and is empty without one or after an error. */
    PlotData (const BuiltKernel&, ImpulseResponse uncut);

    void measureBands (const BuiltKernel&);

    struct Trace
    {
        double from = 0, to = 0;
        std::vector<std::vector<double>> channels; ///< Evenly spread over that time.
    };

    static constexpr Scale hertz { 20, 24000, true };

    bool hasIr = false, isMaskAlone = false, hasFailed = false;
    Trace source;                 ///< The uncut source's envelope, in decibels below its peak.
    Trace kernel;                 ///< The kernel's likewise; for a mask alone its taps, with the largest at 1.
    Scale head;                   ///< From just before the direct sound until well after the early part.
    Trace sourceHead, kernelHead; ///< The source and the kernel within `head`, at a finer resolution.
    double uncutEnd = 0, directPeak = 0;
    double kernelZero = 0;   ///< The time on this axis that stands for no delay.
    double sourceOffset = 0; ///< The time that trimming silence cut from the source's start.
    double stretch = 1;

    /** Up to stereo, the traces and the magnitudes have a channel for each path or output, and c is on the side c % 2.
        A wide kernel would be a tangle. Its traces are the highest of all paths, and its magnitudes those of the
        loudest output, the mean and the quietest.
    */
    bool isWide = false;

    HostLayout layout;
    std::vector<double>
        paths; ///< The energy from input i to output o of the layout, at i * outputs + o. The most is 1.

    std::vector<std::vector<double>> magnitudes; ///< Decibels over `hertz`.
    std::vector<double> filterShape;             ///< The filters and the Gaussian alone; empty without any.
    std::vector<BandAcoustics> bands;

    std::string routing;
    double seconds = 0, sourceRate = 0, gainDb = 0, latencySeconds = 0;
    std::optional<double> rt60;
};
} // namespace faltung
