#include "Plugin/Core/Patch/History.h"

#include <set>

namespace faltung
{
namespace
{
constexpr std::size_t mostSteps = 200,
                      mostBytes = std::size_t { 256 } << 20; // browsing loads a response with each step
constexpr auto longestPause = std::chrono::milliseconds (400);

std::vector<Param> differing (const Patch& a, const Patch& b)
{
    std::vector<Param> params;

    for (const auto& spec : parameterSpecs())
        if (a.positions[spec.param] != b.positions[spec.param])
            params.push_back (spec.param);

    return params;
}

Patch withChange (Patch patch, const Patch& from, const Patch& to)
{
    for (const auto param : differing (from, to))
        patch.positions[param] = to.positions[param];

    if (from.details != to.details)
        patch.details = to.details;

    return patch;
}
} // namespace

void History::add (const Patch& before, const Patch& after)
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
        steps.back().after.positions[params.front()] = after.positions[params.front()];
        steps.back().time = now;
        return;
    }

    steps.resize (done);
    steps.push_back ({ before, after, now });

    while (steps.size() > mostSteps || (steps.size() > 1 && bytesHeld() > mostBytes))
        steps.pop_front();

    done = steps.size();
}

Patch History::undo (Patch now)
{
    const auto& step = steps[--done];
    return withChange (std::move (now), step.after, step.before);
}

Patch History::redo (Patch now)
{
    const auto& step = steps[done++];
    return withChange (std::move (now), step.before, step.after);
}

std::size_t History::bytesHeld() const
{
    std::set<const HeldResponse*> seen { nullptr };
    std::size_t bytes = 0;

    for (const auto& step : steps)
        for (const auto slot : { Slot::first, Slot::second })
            if (const auto* held = step.before.details.in (slot).get(); seen.insert (held).second)
                bytes +=
                    held->packed.size() + held->response.channels.size() * held->response.frames() * sizeof (double);

    return bytes;
}
} // namespace faltung
