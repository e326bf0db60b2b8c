#pragma once

#include "Kernels/RoutePlan.h"
#include "Kernels/Shaping/Decays.h"
#include "Kernels/Shaping/LineUp.h"

#include <any>

/** The shaping chain: the steps that lead from the sources to a kernel's taps. Steps.cpp has the table of steps, and
    Chain.cpp the loop that runs it.
*/
namespace faltung
{
/** All that a run of the chain depends on. */
struct ChainInput
{
    Settings settings;
    Sources sources; ///< There is always a first source.
    double rate = 0; ///< The audio's rate.
    Buses buses;
    std::size_t maskLatency = 0; ///< The mask is delayed until its center is at least this many frames late.
};

/** What the steps find out, for later steps and for the caller. */
struct Findings
{
    Warnings warnings;
    std::optional<Diagnostic> leadIn;
    Reverberation reverberation;                  ///< The decay of the IR before it is cut and stretched.
    double decayRatio = 1;                        ///< What the step of `decay` applied.
    Shift lineUp;                                 ///< How the second IR was moved.
    std::optional<std::size_t> peakFrame;         ///< The peak before the parts' gains, which must not move time zero.
    std::size_t cutFrames = 0;                    ///< The length right after the cut.
    std::size_t alignedFrames = 0, maskDelay = 0; ///< The two parts of the kernel's time zero.
    std::size_t framesLate = 0;                   ///< The delay that resampling could not avoid.
    double roundingFloor = 0; ///< An IR with no tap above this is only the rounding error of the steps.
    double gainDb = 0;        ///< What normalizing applied.
};

/** What one step hands to the next. */
struct ChainState
{
    ImpulseResponse ir, second; ///< The second is empty once it has been combined with the first.
    Findings found;
};

/** One run of the chain, as a step sees it. */
struct ChainRun : ChainInput, ChainState
{
    RoutePlan plan;
    double irRate = 0; ///< The rate of all steps before the resampling.

    /** Where the running step may keep work for later runs. It is emptied when the step's input changes. */
    template <typename T>
    T& memo()
    {
        return currentMemo->has_value() ? std::any_cast<T&> (*currentMemo) : currentMemo->emplace<T>();
    }

    std::any* currentMemo = nullptr;
};

struct Step
{
    using Condition = bool (*) (const ChainRun&);

    /** Setting::step refers to it. A step may read only its own settings and those of earlier steps. */
    std::string_view name;

    Condition isActive; ///< It may depend on any setting, but not on the state.
    Condition isCached; ///< Whether its result is worth keeping, being slower to compute than to copy.
    void (*apply) (ChainRun&);

    /** An upper bound on its result's length, for a step after the cut that can lengthen the IR. */
    double (*lengthAfter) (const ChainRun&, double frames) = nullptr;
};

std::span<const Step> steps();

/** An IR with more taps than this, over all its channels, is too large to keep a spare copy of. They take 64 MB. */
inline constexpr std::size_t largeIrTaps = std::size_t { 1 } << 23;

/** The results of the slow steps, so that turning a knob repeats only the steps from its own on. For one thread at a
    time.
*/
struct ChainCache
{
    struct Entry
    {
        bool wasActive = false;
        std::optional<ChainState> result;
        std::any memo;
    };

    std::optional<ChainInput> input; ///< The input of the last run.
    std::vector<Entry> entries = std::vector<Entry> (steps().size());
};

/** The settings have left nothing of the IR. */
class SilentKernel : public Error
{
public:
    using Error::Error;
};

/** Runs the steps up to and including `lastStep`, or all of them. The result is the same with a cache and without.
    Throws Error, and does so before taking the memory if a limit would be passed.
*/
ChainRun runChain (ChainInput, ChainCache*, std::string_view lastStep = {});
} // namespace faltung
