#pragma once

#include "Engine/faltung/Kernel.h"
#include "Kernels/Chain.h"

namespace faltung
{
struct PreparedKernel
{
    Kernel kernel { 1, 1 };
    RoutePlan plan;
    double rate = 0;
    Findings found;
    std::string name; ///< The IR's name, for messages.

    /** All warnings. Some hold only while the dry signal is heard. */
    Warnings warnings (bool hasDry) const;

    /** One channel for each distinct path. */
    ImpulseResponse toIr() const;

    /** The channels that a file needs. A list of paths becomes parallel channels, or else the whole matrix. */
    ImpulseResponse toFileChannels() const;
};

/** The one way from settings to a kernel, for audio of this rate and these channels. The kernel holds every setting
    except those of Group::output. Throws Error. See runChain() for the cache, and ChainInput for `maskLatency`.
*/
PreparedKernel makeKernel (const Settings&, const Sources&, double rate, const Buses&, ChainCache* = nullptr,
                           std::size_t maskLatency = 0);

/** The route plan that makeKernel() would follow. */
RoutePlan planKernel (const Settings&, const Sources&, const Buses&);

/** What makeKernel() has after the step of that name. After "blend" it is the IR just before it is cut. */
ChainState stateAfter (std::string_view step, const Settings&, const Sources&, double rate, const Buses&,
                       ChainCache* = nullptr, std::size_t maskLatency = 0);

/** Makes a kernel when there is no audio. By default it has the IR's own rate, or 48 kHz, and the inputs that the IR is
    most likely meant for.
*/
PreparedKernel makeKernelAlone (const Settings&, const Sources&, std::optional<double> rate = {},
                                std::optional<std::size_t> inputs = {});
} // namespace faltung
