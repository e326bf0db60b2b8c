#pragma once

#include "Plugin/Core/Patch/Patch.h"

namespace faltung
{
/** The kernel of a sound, and what it was made from. Immutable. */
struct BuiltKernel
{
    Layout layout;
    Settings settings; ///< Without mix, gain and width, which are no part of a kernel.
    std::shared_ptr<const Response> source;
    PreparedKernel prepared; ///< Its time zero is the plugin's latency.
    std::string problem;     ///< If there is one, the kernel is silent.
};

/** In words for the editor. */
std::string describeProblem (const std::exception&);

/** Makes kernels, and keeps the last one and the last room for as long as they serve. For one thread at a time. */
class KernelMaker
{
public:
    /** Gives the last result again if it would be the same. */
    std::shared_ptr<const BuiltKernel> build (const Patch&, const Layout&);

private:
    std::shared_ptr<const Response> sourceFor (const Patch&, const Settings&);

    std::shared_ptr<const BuiltKernel> last;
    std::shared_ptr<const Response> room;
    std::array<double, 3> roomKey {};
};
} // namespace faltung
