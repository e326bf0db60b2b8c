#include "Plugin/Core/Patch/SharedPatch.h"

namespace faltung
{
namespace
{
/** Of a parameter's range, in one step. Every step of a switch or a choice is more. */
constexpr float leastJump = 0.1F;
} // namespace

SharedPatch::SharedPatch()
{
    replace ({}, Scope::all);
}

float SharedPatch::position (Param param) const noexcept
{
    return all[static_cast<std::size_t> (param)];
}

void SharedPatch::setPosition (Param param, float position) noexcept
{
    position = position > 0 ? std::min (position, 1.0F) : 0;
    const auto step = std::abs (position - all[static_cast<std::size_t> (param)].exchange (position));

    if (step > 0 && param != Param::bypass)
        ++moveCount;

    // After the position, so that no snapshot has a new count with the old position.
    if (step > 0 && specOf (param).shapesKernel())
    {
        editionCount += step > leastJump ? 1 : 0;
        ++revisionCount;
    }
}

Positions SharedPatch::positions() const noexcept
{
    Positions copy;
    std::copy (all.begin(), all.end(), copy.all.begin());
    return copy;
}

SharedPatch::Snapshot SharedPatch::snapshot() const
{
    const std::lock_guard lock (mutex);
    return { revisionCount, editionCount, { positions(), details } };
}

std::vector<Param> SharedPatch::replace (Patch next, Scope scope)
{
    std::vector<Param> changed;
    changed.reserve (parameterCount);
    const std::lock_guard lock (mutex);

    // The audio thread takes no lock. What it reads between the two steps belongs to an edition that no kernel has.
    ++editionCount;
    std::swap (details, next.details);

    for (const auto& spec : parameterSpecs())
    {
        const auto param = spec.param;
        const auto isSet =
            scope == Scope::source ? param == Param::source : scope == Scope::all || param != Param::bypass;

        if (isSet && all[static_cast<std::size_t> (param)].exchange (next.positions[param]) != next.positions[param])
            changed.push_back (param);
    }

    ++editionCount;
    ++replacementCount;
    ++revisionCount;
    return changed;
}
} // namespace faltung
