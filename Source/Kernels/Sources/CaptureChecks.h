#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Kernels/ImpulseResponse.h"
#include "Kernels/Sources/SweptBand.h"

/** The signs that a captured IR cannot be trusted. */
namespace faltung
{
/** Warns of channels that are clipped or silent. */
Warnings warningsOfRecording (const ImpulseResponse&);

/** Whether its level keeps jumping, as that of speech or drums does. A sweep or noise is steady. */
bool comesInBursts (const Taps& played, double rate);

struct CaptureTimes
{
    double rate;
    std::size_t sweepFrames, overhang, keptFrames; ///< The second is by how much the recording outlasts the sweep.
};

/** `divided` is a recording divided by the sweep, with its negative times at its end. Says what is amiss and the way
   out if it has no one moment of arrival, or that is not among the frames that are kept.
*/
std::optional<std::string> doubtAboutArrival (const Taps& divided, const CaptureTimes&, const SweptBand&);
} // namespace faltung
