#pragma once

#include "Kernels/Shaping/Shaping.h"
#include "Settings/Error.h"

#include <memory>

namespace faltung
{
/** All that a stage's result depends on. The settings of later stages are at their defaults. */
struct StageInput
{
    std::shared_ptr<const Response> source;
    Settings settings;
    double rate = 0;
    std::size_t inputs = 0;

    bool operator== (const StageInput&) const = default;
};

/** A response that is shaped, normalized and at the audio's rate. */
struct ShapedResponse
{
    Response response;
    double gainDb = 0;
    Warnings warnings;
    std::size_t timeZero = 0, framesLate = 0;
};

/** The last results of the slow stages of makeKernel(), so that a knob repeats only what comes after it. A caller that
    makes one kernel after another keeps one of these, for one thread at a time.
*/
struct KernelStages
{
    template <typename Result>
    using Kept = std::optional<std::pair<StageInput, Result>>;

    Kept<Reverberation> reverberation;
    Kept<Response> timeShaped;
    Kept<ShapedResponse> shaped;
};
} // namespace faltung
