#include "Engine/faltung/RealtimeConvolver.h"

#include "Engine/StagedConvolver.h"

namespace faltung
{
class RealtimeConvolver::Implementation : public StagedConvolver
{
public:
    using StagedConvolver::StagedConvolver;
};

RealtimeConvolver::RealtimeConvolver (const Kernel& kernel) : RealtimeConvolver (kernel, 0) {}

RealtimeConvolver::RealtimeConvolver (const Kernel& kernel, std::size_t usualFrames)
{
    const auto shape = KernelShape::of (kernel);
    implementation =
        std::make_unique<Implementation> (kernel, RealtimePlan::choose (shape, tickFramesFor (shape, usualFrames)));
}

RealtimeConvolver::~RealtimeConvolver() = default;
RealtimeConvolver::RealtimeConvolver (RealtimeConvolver&&) noexcept = default;
RealtimeConvolver& RealtimeConvolver::operator= (RealtimeConvolver&&) noexcept = default;

void RealtimeConvolver::process (const float* const* in, float* const* out, std::size_t frames) noexcept
{
    implementation->process (in, out, frames);
}

void RealtimeConvolver::reset() noexcept
{
    implementation->reset();
}
} // namespace faltung
