#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace faltung
{
struct InstructionSet
{
    std::int64_t id;
    std::string name;
};

/** The instruction sets that were compiled in and that this processor runs. The first is the one in use. */
std::vector<InstructionSet> availableInstructionSets();

/** For tests and benchmarks: objects made while this lives use the given instruction set, and keep it. */
class ScopedInstructionSet
{
public:
    explicit ScopedInstructionSet (const InstructionSet&);
    ~ScopedInstructionSet();

    ScopedInstructionSet (const ScopedInstructionSet&) = delete;
    ScopedInstructionSet& operator= (const ScopedInstructionSet&) = delete;
};
} // namespace faltung
