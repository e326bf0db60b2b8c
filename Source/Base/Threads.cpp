#include "Base/Threads.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace faltung
{
namespace
{
thread_local const ScopedThreads* allowance = nullptr;
}

ScopedThreads::ScopedThreads (std::size_t count) noexcept : threads (count), outer (std::exchange (allowance, this)) {}

ScopedThreads::~ScopedThreads()
{
    allowance = outer;
}

std::size_t ScopedThreads::allowed() noexcept
{
    return allowance != nullptr ? allowance->threads : 1;
}

void inParallel (std::size_t count, std::size_t mostThreads,
                 const std::function<void (std::size_t, std::size_t)>& action)
{
    const auto parts = std::max<std::size_t> (1, std::min ({ count, mostThreads, ScopedThreads::allowed() }));
    std::vector<std::future<void>> others;
    others.reserve (parts);

    for (std::size_t part = 1; part < parts; ++part)
        others.push_back (inBackground ([&, part] { action (part * count / parts, (part + 1) * count / parts); }));

    action (0, count / parts);

    for (auto& other : others)
        other.get();
}
} // namespace faltung
