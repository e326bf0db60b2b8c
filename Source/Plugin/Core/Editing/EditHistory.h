#pragma once

#include "Plugin/Core/Editing/UndoStack.h"
#include "Plugin/Core/Patch/SharedPatch.h"

#include <functional>

namespace faltung
{
/** What stands around the patch that plays: the other side of A/B, each side's history, and the lock on Mix. Every
   replacement of the patch goes through it, so a project is never saved with half of one.

    For any thread but a real-time audio thread. What changes the patch returns the parameters that have changed.
*/
class EditHistory
{
public:
    using Changed = std::vector<Param>;

    explicit EditHistory (SharedPatch& playing) : patch (playing) {}

    Project project() const;

    /** Forgets the histories, unless it is the project that is open. */
    Changed restore (Project);

    /** Each of these makes one undo step. A loaded preset leaves Mix and Keep dry alone if Mix is locked. */
    Changed load (Patch next, SharedPatch::Scope);
    Changed edit (const std::function<void (Patch&)>&);

    /** Overlapping gestures make one undo step, from the beginning of the first to the end of the last. */
    void beginGesture (Param);
    void endGesture();

    Changed undo();
    Changed redo();

    /** The other side begins as a copy of this one. */
    Changed selectSide (bool isB);
    Changed copyToOtherSide();

    void lockMix (bool);

    struct Status
    {
        bool canUndo = false, canRedo = false, isSideB = false, isMixLocked = false;

        bool operator== (const Status&) const = default;
    };

    Status status() const;

private:
    Changed replace (Patch next, SharedPatch::Scope);

    SharedPatch& patch;
    mutable std::mutex mutex;
    std::optional<Patch> otherSide;
    UndoStack undoStack, otherUndoStack;
    bool isSideB = false, isMixLocked = false;

    std::vector<std::pair<Param, float>> beforeGestures;
    int openGestures = 0;
};
} // namespace faltung
