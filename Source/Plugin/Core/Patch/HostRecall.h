#pragma once

#include "Plugin/Core/Patch/SharedPatch.h"

#include <thread>

/** Telling a host's recall of a snapshot from ordinary automation.

    A host recalls a snapshot by setting the parameters one after another, and does not say that they belong together.
    In between lies a sound that nobody asked for, such as the new gain on the old kernel. These three tests keep it
    from being heard.
*/
namespace faltung
{
/** SharedPatch begins a new generation when a kernel's parameter jumps. Every step of a switch or a choice is a jump.
 */
inline bool isJump (float normalizedStep) noexcept
{
    return normalizedStep > 0.1F;
}

/** The audio thread delays a rise of the wet gain by over 1 dB for one block, since its kernel may be yet to come. */
inline bool isLeap (const Gains& from, const Gains& to) noexcept
{
    return to.wet > 1.12 * from.wet;
}

/** The builder waits, for 5 ms at most, until no parameter has jumped for a millisecond. */
inline SharedPatch::Snapshot settledSnapshot (const SharedPatch& patch)
{
    auto snapshot = patch.snapshot();

    for (int look = 0; look < 5; ++look, snapshot = patch.snapshot())
    {
        std::this_thread::sleep_for (std::chrono::milliseconds (1));

        if (patch.generation() == snapshot.generation)
            break;
    }

    return snapshot;
}
} // namespace faltung
