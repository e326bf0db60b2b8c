#pragma once

#include "Kernels/Combine.h"
#include "Kernels/Shaping/BandDecays.h"
#include "Kernels/Shaping/Decays.h"

#include <memory>

namespace faltung
{
/** All that a stage's result depends on. The settings of later stages are at their defaults. */
struct StageInput
{
    std::shared_ptr<const ImpulseResponse> source, second;
    Settings settings;
    double rate = 0;
    Buses buses;

    bool operator== (const StageInput&) const = default;
};

struct StageInputs
{
    explicit StageInputs (const StageInput& all);

    StageInput shaped, tone, decay, octaves, time, reverberation, wired; ///< From the last stage to the first.
};

/** An IR in its last stages, after which it is shaped, normalized and at the audio's rate. */
struct ShapedIr
{
    ImpulseResponse ir;
    double gainDb = 0;
    Warnings warnings;
    std::size_t timeZero = 0, framesLate = 0;
    std::optional<std::size_t> peakFrame; ///< Where it was before the parts' gains, which must not move --align peak.
};

/** The last results of the slow stages of makeKernel(), so that a knob repeats only what comes after it. A caller that
    makes one kernel after another keeps one of these, for one thread at a time.
*/
struct KernelStages
{
    template <typename Result>
    using Kept = std::optional<std::pair<StageInput, Result>>;

    Kept<WiredSources> wired;
    Kept<Reverberation> reverberation;
    Kept<ImpulseResponse> timeShaped, decayShaped;
    Kept<KeptOctaves> octaves;
    Kept<ShapedIr> toneShaped, shaped;
};

/** Unlike the copy constructors, these can be cancelled. */
ImpulseResponse copyOf (const ImpulseResponse&);
WiredSources copyOf (const WiredSources&);
ShapedIr copyOf (const ShapedIr&);
Reverberation copyOf (const Reverberation&);

/** For a stage that fills its place bit by bit: that place, emptied if the input has changed. */
template <typename Result>
Result* placeFor (KernelStages::Kept<Result>* kept, const StageInput& input)
{
    if (kept == nullptr)
        return nullptr;

    if (! *kept || (*kept)->first != input)
        kept->emplace (input, Result {});

    return &(*kept)->second;
}

/** What `make` gives, or gave the last time if its input was the same. With no place to keep it, nothing is copied. */
template <typename Result, typename Make>
Result runStage (KernelStages::Kept<Result>* kept, const StageInput& input, Make&& make)
{
    if (kept == nullptr)
        return make();

    if (! *kept || (*kept)->first != input)
    {
        kept->reset();
        kept->emplace (input, make());
    }

    return copyOf ((*kept)->second);
}
} // namespace faltung
