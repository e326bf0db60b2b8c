#include "Plugin/Core/Editing/EditHistory.h"

#include <utility>

namespace faltung
{
using Scope = SharedPatch::Scope;

namespace
{
/** A preset's Gain may be meant for a faint kernel alone, and must not make the dry signal louder than it would. */
void keepMix (ParameterSet& parameters, const ParameterSet& locked)
{
    const auto mostDry = std::max (1.0, parameters.gains().dry);

    for (const auto param : { Param::mix, Param::keepDry })
        parameters[param] = locked[param];

    if (const auto excess = parameters.gains().dry / mostDry; excess > 1)
        parameters.setValue (Param::gain, parameters.value (Param::gain) - toDecibels (excess));
}

/** Hosts restore for undo too, and then the IRs are mostly those that are there. */
void shareIrs (Patch& restored, const Patch& old)
{
    for (auto* embedded : { &restored.details.file, &restored.details.second })
        for (const auto slot : { IrSlot::first, IrSlot::second })
            if (const auto& own = old.details.in (slot); own && *embedded && *own == **embedded)
                *embedded = own;
}
} // namespace

Project EditHistory::project() const
{
    const std::lock_guard lock (mutex);
    return { patch.get(), otherSide, isSideB, isMixLocked };
}

EditHistory::Changed EditHistory::restore (Project restored)
{
    const std::lock_guard lock (mutex);
    const auto playing = patch.get();

    shareIrs (restored.patch, playing);

    if (restored.otherSide && otherSide)
        shareIrs (*restored.otherSide, *otherSide);

    if (restored.otherSide != otherSide)
        otherUndoStack = {};

    if (restored.patch != playing || restored.isSideB != isSideB)
        undoStack = otherUndoStack = {};

    otherSide = std::move (restored.otherSide);
    isSideB = restored.isSideB;
    isMixLocked = restored.isMixLocked;
    beforeGestures.clear();
    return patch.replace (std::move (restored.patch), Scope::all);
}

EditHistory::Changed EditHistory::replace (Patch next, Scope scope)
{
    const auto before = patch.get();
    auto after = before;
    after.details = next.details;
    auto changed = patch.replace (std::move (next), scope);

    for (const auto param : changed)
        after.parameters[param] = patch.normalized (param);

    undoStack.add (before, after);
    return changed;
}

EditHistory::Changed EditHistory::load (Patch next, Scope scope)
{
    const std::lock_guard lock (mutex);

    if (isMixLocked)
        keepMix (next.parameters, patch.parameters());

    return replace (std::move (next), scope);
}

EditHistory::Changed EditHistory::edit (const std::function<void (Patch&)>& change)
{
    const std::lock_guard lock (mutex);
    auto next = patch.get();
    change (next);
    return replace (std::move (next), Scope::preset);
}

void EditHistory::beginGesture (Param param)
{
    const std::lock_guard lock (mutex);
    ++openGestures;

    if (param != Param::bypass
        && std::none_of (beforeGestures.begin(), beforeGestures.end(),
                         [param] (const auto& known) { return known.first == param; }))
        beforeGestures.emplace_back (param, patch.normalized (param));
}

void EditHistory::endGesture()
{
    const std::lock_guard lock (mutex);
    openGestures = std::max (0, openGestures - 1);

    if (openGestures > 0)
        return;

    const auto after = patch.get();
    auto before = after;

    for (const auto& [param, normalized] : std::exchange (beforeGestures, {}))
        before.parameters[param] = normalized;

    undoStack.add (before, after);
}

EditHistory::Changed EditHistory::undo()
{
    const std::lock_guard lock (mutex);
    return undoStack.canUndo() ? patch.replace (undoStack.undo (patch.get()), Scope::preset) : Changed {};
}

EditHistory::Changed EditHistory::redo()
{
    const std::lock_guard lock (mutex);
    return undoStack.canRedo() ? patch.replace (undoStack.redo (patch.get()), Scope::preset) : Changed {};
}

EditHistory::Changed EditHistory::selectSide (bool isB)
{
    const std::lock_guard lock (mutex);

    if (std::exchange (isSideB, isB) == isB)
        return {};

    const auto playing = patch.get();
    auto next = std::exchange (otherSide, playing).value_or (playing);
    std::swap (undoStack, otherUndoStack);

    // Looking at the same sound on the other side is no edit, for which an UnreadState would be given up.
    return next == playing ? Changed {} : patch.replace (std::move (next), Scope::preset);
}

EditHistory::Changed EditHistory::copyToOtherSide()
{
    const std::lock_guard lock (mutex);
    auto copy = patch.get();

    if (otherSide)
        otherUndoStack.add (*otherSide, copy);

    otherSide = std::move (copy);
    return {};
}

void EditHistory::lockMix (bool isLocked)
{
    const std::lock_guard lock (mutex);
    isMixLocked = isLocked;
}

EditHistory::Status EditHistory::status() const
{
    const std::lock_guard lock (mutex);
    return { undoStack.canUndo(), undoStack.canRedo(), isSideB, isMixLocked };
}
} // namespace faltung
