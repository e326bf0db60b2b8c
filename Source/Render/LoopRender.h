#pragma once

#include "Render/RenderPass.h"

namespace faltung
{
/** Runs a pass that wraps its tail around a loop inside the input, and not around the whole input.

    The intro is rendered from silence, so that the attack is clean. The loop holds the steady state of playing it for
    ever, and the last 50 ms of the intro's wet signal fade into that. What follows the loop goes on from the steady
    state. The output is as long as the input.

    The pass has to pack doubles, and its reader has to be at its start and able to rewind. Its framing does not count.
*/
void runAroundLoop (const RenderPass&, Loop);
} // namespace faltung
