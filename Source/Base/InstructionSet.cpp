#include "Base/InstructionSet.h"

#include <hwy/targets.h>

namespace faltung
{
namespace
{
std::string nameOf (std::int64_t target)
{
    std::string name = hwy::TargetName (target);

    if (name.starts_with ("AVX3"))
        return "AVX-512" + name.substr (4);

    return name == "SCALAR" || name == "EMU128" ? "scalar" : name;
}

void restrictTo ([[maybe_unused]] std::int64_t target)
{
#ifndef HWY_COMPILE_ONLY_STATIC
    hwy::SetSupportedTargetsForTest (target);
#endif
}
} // namespace

std::vector<InstructionSet> availableInstructionSets()
{
    std::vector<InstructionSet> sets;

    // Highway gives the better sets the lower bits.
    for (std::int64_t targets = (HWY_SUPPORTED_TARGETS) & (HWY_TARGETS); targets != 0; targets &= targets - 1)
        sets.push_back ({ targets & -targets, nameOf (targets & -targets) });

    return sets;
}

ScopedInstructionSet::ScopedInstructionSet (const InstructionSet& set)
{
    restrictTo (set.id);
}

ScopedInstructionSet::~ScopedInstructionSet()
{
    restrictTo (0);
}
} // namespace faltung
