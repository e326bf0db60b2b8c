#include "Base/Checkpoint.h"

#include <utility>

namespace faltung
{
namespace
{
thread_local const ScopedCheck* innermost = nullptr;
}

ScopedCheck::ScopedCheck (std::function<void()> toCall)
    : check (std::move (toCall)), outer (std::exchange (innermost, this))
{}

ScopedCheck::~ScopedCheck()
{
    innermost = outer;
}

void checkpoint()
{
    for (const auto* scope = innermost; scope != nullptr; scope = scope->outer)
        scope->check();
}
} // namespace faltung
