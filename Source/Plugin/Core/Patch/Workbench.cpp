#include "Plugin/Core/Patch/Workbench.h"

#include "Plugin/Core/Patch/Gains.h"

#include <utility>

namespace faltung
{
using Scope = SharedPatch::Scope;

namespace
{
/** A preset's Gain may be meant for a faint kernel alone, and must not make the dry signal louder than it would. */
void keepMix (Positions& positions, float mix)
{
    const auto mostDry = std::max (1.0F, Gains::of (positions).dry);
    positions[Param::mix] = mix;

    if (const auto excess = static_cast<double> (Gains::of (positions).dry / mostDry); excess > 1)
        positions.setValue (Param::gain, positions.value (Param::gain) - toDecibels (excess));
}

/** Hosts restore for undo too, and then the responses are mostly those that are there. */
void shareResponses (Patch& restored, const Patch& old)
{
    for (auto* held : { &restored.details.file, &restored.details.second })
        for (const auto slot : { Slot::first, Slot::second })
            if (const auto& own = old.details.in (slot); own && *held && *own == **held)
                *held = own;
}
} // namespace

Project Workbench::project() const
{
    const std::lock_guard lock (mutex);
    return { patch.get(), otherSide, isSideB, isMixLocked };
}

Workbench::Changed Workbench::restore (Project restored)
{
    const std::lock_guard lock (mutex);
    const auto playing = patch.get();

    shareResponses (restored.patch, playing);

    if (restored.otherSide && otherSide)
        shareResponses (*restored.otherSide, *otherSide);

    if (restored.otherSide != otherSide)
        otherHistory = {};

    if (restored.patch != playing || restored.isSideB != isSideB)
        history = otherHistory = {};

    otherSide = std::move (restored.otherSide);
    isSideB = restored.isSideB;
    isMixLocked = restored.isMixLocked;
    beforeGestures.clear();
    return patch.replace (std::move (restored.patch), Scope::all);
}

Workbench::Changed Workbench::replace (Patch next, Scope scope)
{
    const auto before = patch.get();
    auto after = before;
    after.details = next.details;
    auto changed = patch.replace (std::move (next), scope);

    for (const auto param : changed)
        after.positions[param] = patch.position (param);

    history.add (before, after);
    return changed;
}

Workbench::Changed Workbench::load (Patch next, Scope scope)
{
    const std::lock_guard lock (mutex);

    if (isMixLocked)
        keepMix (next.positions, patch.position (Param::mix));

    return replace (std::move (next), scope);
}

Workbench::Changed Workbench::edit (const std::function<void (Patch&)>& change)
{
    const std::lock_guard lock (mutex);
    auto next = patch.get();
    change (next);
    return replace (std::move (next), Scope::preset);
}

void Workbench::beginGesture (Param param)
{
    const std::lock_guard lock (mutex);
    ++openGestures;

    if (param != Param::bypass
        && std::none_of (beforeGestures.begin(), beforeGestures.end(),
                         [param] (const auto& known) { return known.first == param; }))
        beforeGestures.emplace_back (param, patch.position (param));
}

void Workbench::endGesture()
{
    const std::lock_guard lock (mutex);
    openGestures = std::max (0, openGestures - 1);

    if (openGestures > 0)
        return;

    const auto after = patch.get();
    auto before = after;

    for (const auto& [param, position] : std::exchange (beforeGestures, {}))
        before.positions[param] = position;

    history.add (before, after);
}

Workbench::Changed Workbench::undo()
{
    const std::lock_guard lock (mutex);
    return history.canUndo() ? patch.replace (history.undo (patch.get()), Scope::preset) : Changed {};
}

Workbench::Changed Workbench::redo()
{
    const std::lock_guard lock (mutex);
    return history.canRedo() ? patch.replace (history.redo (patch.get()), Scope::preset) : Changed {};
}

Workbench::Changed Workbench::selectSide (bool isB)
{
    const std::lock_guard lock (mutex);

    if (std::exchange (isSideB, isB) == isB)
        return {};

    const auto playing = patch.get();
    auto next = std::exchange (otherSide, playing).value_or (playing);
    std::swap (history, otherHistory);

    // Looking at the same sound on the other side is no edit, for which an UnreadState would be given up.
    return next == playing ? Changed {} : patch.replace (std::move (next), Scope::preset);
}

Workbench::Changed Workbench::copyToOtherSide()
{
    const std::lock_guard lock (mutex);
    auto copy = patch.get();

    if (otherSide)
        otherHistory.add (*otherSide, copy);

    otherSide = std::move (copy);
    return {};
}

void Workbench::lockMix (bool isLocked)
{
    const std::lock_guard lock (mutex);
    isMixLocked = isLocked;
}

Workbench::Status Workbench::status() const
{
    const std::lock_guard lock (mutex);
    return { history.canUndo(), history.canRedo(), isSideB, isMixLocked };
}
} // namespace faltung
