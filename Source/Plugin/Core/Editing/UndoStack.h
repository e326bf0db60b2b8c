#pragma once

#include "Plugin/Core/Patch/Patch.h"

#include <chrono>
#include <deque>

namespace faltung
{
/** The user's edits of one sound. Undoing one puts back only what it changed, so what the host has automated meanwhile
    stays. */
class UndoStack
{
public:
    /** Nothing is added if they are the same. Quick steps of one knob, as a wheel or a key makes them, count as one. */
    void add (const Patch& before, const Patch& after);

    bool canUndo() const noexcept { return done > 0; }
    bool canRedo() const noexcept { return done < steps.size(); }

    /** Call these only if canUndo() or canRedo(). */
    Patch undo (Patch now);
    Patch redo (Patch now);

private:
    struct Step
    {
        Patch before, after;
        std::chrono::steady_clock::time_point time;
    };

    std::size_t embeddedBytes() const;

    std::deque<Step> steps;
    std::size_t done = 0;
};
} // namespace faltung
