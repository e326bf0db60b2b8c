#pragma once

#include "Kernels/ImpulseResponse.h"
#include "Settings/Settings.h"

namespace faltung
{
/** How much a mask smooths. For a derivative or a residual it describes the smoothing that they are taken of. */
struct MaskShape
{
    /** `weights` are the contents of the mask's file, if the settings name one. */
    MaskShape (Settings, const Taps& weights, double rate);

    /** The Gaussian's own, or else the standard deviation of the weights. Nothing if any is negative. */
    std::optional<double> sigmaFrames;

    /** Where the gain is first 3 dB below that at 0 Hz. Nothing if it never is. */
    std::optional<double> cutoffHz;
};
} // namespace faltung
