#pragma once

#include "Base/InstructionSet.h"
#include "Support/Catch.h"

#include <type_traits>

namespace faltung::test
{
template <typename Action>
void onEveryInstructionSet (Action&& action)
{
    for (const auto& set : availableInstructionSets())
    {
        INFO ("on " << set.name);
        const ScopedInstructionSet scope (set);
        action();
    }
}

/** The promised bound on the error, in dB. */
template <typename T>
inline constexpr double promisedDb = std::is_same_v<T, float> ? -125 : -280;
} // namespace faltung::test
