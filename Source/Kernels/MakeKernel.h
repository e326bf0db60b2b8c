#pragma once

#include "Engine/faltung/Kernel.h"
#include "Kernels/KernelStages.h"

namespace faltung
{
/** What the files that some settings name hold, or the room that they describe. It does not depend on the audio. */
struct Sources
{
    std::shared_ptr<const ImpulseResponse> ir; ///< Null for a mask alone.
    Taps mask;                                 ///< The weights of --mask.
    std::shared_ptr<const ImpulseResponse> second;
};

/** The room of settings that have one. */
std::shared_ptr<const ImpulseResponse> makeRoom (const Settings&);

struct PreparedKernel
{
    Kernel kernel { 1, 1 };
    Wiring wiring;
    double rate = 0;
    double gainDb = 0; ///< What --normalize applied.
    Warnings warnings;
    std::size_t alignedFrames = 0; ///< The part of the kernel's time zero that --align gives.

    /** The different paths that the IR makes. */
    ImpulseResponse toIr() const;

    /** As a file has to hold it, which for a list of paths is channel by channel or else the whole matrix. */
    ImpulseResponse toFileChannels() const;
};

/** The one way from settings to a kernel, for audio of this rate and these channels. Everything but mix, gain, width
   and edge is in it. Throws Error, and does so before taking the memory if a limit would be passed. The taps are the
   same with `kept` stages and without.
*/
PreparedKernel makeKernel (const Settings&, const Sources&, double rate, const Buses&, KernelStages* kept = nullptr);

/** The IR as makeKernel() has it just before it is cut: wired, extended and blended. There has to be one. */
ImpulseResponse uncutIr (const Settings&, const Sources&, double rate, const Buses&, KernelStages* kept = nullptr);

/** For when there is no audio: at the IR's own rate, else 48 kHz, and for the input that it is likely meant for.
 */
PreparedKernel makeKernelAlone (const Settings&, const Sources&, std::optional<double> rate = {},
                                std::optional<std::size_t> inputs = {});
} // namespace faltung
