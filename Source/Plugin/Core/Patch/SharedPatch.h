#pragma once

#include "Plugin/Core/Patch/Patch.h"

#include <mutex>

namespace faltung
{
/** The plugin's sound as it is now. The audio thread reads the positions; the rest takes a short lock. */
class SharedPatch
{
public:
    SharedPositions positions;

    /** Counts the calls of replace(), each before it sets anything. */
    std::atomic<std::uint64_t> replacements { 0 };

    /** Never half of one replace() and half of another. */
    Patch patch() const
    {
        const std::lock_guard lock (mutex);
        return { positions.snapshot(), details };
    }

    /** Sets the extras, and those positions in which `next` differs from `base`, so that a knob which was turned since
        `base` was taken stays where it is. Without a base it sets them all. Returns the parameters that it set.
    */
    std::vector<Param> replace (Patch next, const Patch* base)
    {
        std::vector<Param> changed;
        const std::lock_guard lock (mutex);
        ++replacements;
        std::swap (details, next.details);

        for (const auto& spec : parameterSpecs())
            if (base == nullptr || base->positions[spec.param] != next.positions[spec.param])
                positions.set (changed.emplace_back (spec.param), next.positions[spec.param]);

        return changed;
    }

private:
    mutable std::mutex mutex;
    SourceDetails details;
};
} // namespace faltung
