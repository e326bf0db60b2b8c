#pragma once

#include "Kernels/ImpulseResponse.h"

namespace faltung
{
/** An IR as its acoustics are measured for a user. Each channel is moved so that its own arrival lies at the first one,
    and noise outside the audible band is left out where it would hide the decay.
*/
struct MeasurableIr
{
    explicit MeasurableIr (const ImpulseResponse&);

    ImpulseResponse ir;
    bool isAudibleBand = false;
};
} // namespace faltung
