#include "Plugin/Core/Editing/UndoStack.h"

#include <set>

namespace faltung
{
namespace
{
constexpr std::size_t mostSteps = 200, mostBytes = std::size_t { 256 } << 20; // browsing loads an IR with each step
constexpr auto longestPause = std::chrono::milliseconds (400);

std::vector<Param> differing (const Patch& a, const Patch& b)
{
    std::vector<Param> params;

    for (const auto& spec : parameterSpecs())
        if (a.parameters[spec.param] != b.parameters[spec.param])
            params.push_back (spec.param);

    return params;
}

Patch withChange (Patch patch, const Patch& from, const Patch& to)
{
    for (const auto param : differing (from, to))
        patch.parameters[param] = to.parameters[param];

    if (from.details != to.details)
        patch.details = to.details;

    return patch;
}
} // namespace

void UndoStack::add (const Patch& before, const Patch& after)
{
    const auto params = differing (before, after);
    const auto now = std::chrono::steady_clock::now();

    if (params.empty() && before.details == after.details)
        return;

    const auto turnsOneKnob =
        params.size() == 1 && specOf (params.front()).choices.empty() && before.details == after.details;

    if (turnsOneKnob && canUndo() && ! canRedo() && now < steps.back().time + longestPause
        && steps.back().before.details == after.details
        && differing (steps.back().before, steps.back().after) == params)
    {
        steps.back().after.parameters[params.front()] = after.parameters[params.front()];
        steps.back().time = now;
        return;
    }

    steps.resize (done);
    steps.push_back ({ before, after, now });

    while (steps.size() > mostSteps || (steps.size() > 1 && embeddedBytes() > mostBytes))
        steps.pop_front();

    done = steps.size();
}

Patch UndoStack::undo (Patch now)
{
    const auto& step = steps[--done];
    return withChange (std::move (now), step.after, step.before);
}

Patch UndoStack::redo (Patch now)
{
    const auto& step = steps[done++];
    return withChange (std::move (now), step.before, step.after);
}

std::size_t UndoStack::embeddedBytes() const
{
    std::set<const EmbeddedIr*> seen { nullptr };
    std::size_t bytes = 0;

    for (const auto& step : steps)
        for (const auto slot : { IrSlot::first, IrSlot::second })
            if (const auto* embedded = step.before.details.in (slot).get(); seen.insert (embedded).second)
                bytes +=
                    embedded->packed.size() + embedded->ir.channels.size() * embedded->ir.frames() * sizeof (double);

    return bytes;
}
} // namespace faltung
