#include "Kernels/KernelStages.h"

namespace faltung
{
namespace
{
using S = Settings;

/** A setting that is not named here counts for every stage, which can cost time but never give a stale result. */
StageInput ignoring (StageInput input, auto... members)
{
    const Settings defaults;
    ((input.settings.*members = defaults.*members), ...);
    return input;
}
} // namespace

// --decay also reaches the second of a room and a second, but then it changes the source as well.
StageInputs::StageInputs (const StageInput& all)
    : shaped (ignoring (all, &S::mix, &S::gain, &S::width, &S::edge, &S::gaussian, &S::radius, &S::order, &S::residual,
                        &S::mask, &S::predelay)),
      tone (ignoring (shaped, &S::bass, &S::mid, &S::midFrequency, &S::treble, &S::lowCut, &S::highCut, &S::cutSlope,
                      &S::normalize, &S::align)),
      decay (ignoring (tone, &S::direct, &S::early, &S::late, &S::earlyTime, &S::reverse, &S::fadeIn, &S::smoothTone,
                       &S::flatten)),
      octaves (ignoring (decay, &S::decayLow, &S::decayHigh)),
      time (ignoring (octaves, &S::decay, &S::lowCrossover, &S::highCrossover)),
      reverberation (ignoring (time, &S::trimSilence, &S::start, &S::length, &S::minPhase)),
      wired (ignoring (reverberation, &S::stretch, &S::blend))
{}

ImpulseResponse copyOf (const ImpulseResponse& ir)
{
    return ir.copy (ImpulseResponse::ringingFrames);
}

WiredSources copyOf (const WiredSources& wired)
{
    return { copyOf (wired.first), wired.second.copy(), wired.wiring, wired.warnings };
}

ShapedIr copyOf (const ShapedIr& shaped)
{
    return { shaped.ir.copy(), shaped.gainDb, shaped.warnings, shaped.timeZero, shaped.framesLate, shaped.peakFrame };
}

Reverberation copyOf (const Reverberation& measured)
{
    return measured;
}
} // namespace faltung
