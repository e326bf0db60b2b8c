#include "Base/Pages.h"

#include <atomic>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace faltung
{
namespace
{
std::atomic<bool> isHeapOurs { false };
} // namespace

void allowHugePagesOnHeap() noexcept
{
    isHeapOurs = true;
}

void preferHugePages ([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) noexcept
{
#ifdef MADV_HUGEPAGE
    if (isHeapOurs && std::align (hugePageBytes, hugePageBytes, memory, bytes) != nullptr)
        ::madvise (memory, bytes / hugePageBytes * hugePageBytes, MADV_HUGEPAGE);
#endif
}

PagedMemory allocatePaged (std::size_t bytes)
{
    PagedMemory memory (::operator new (bytes));
    preferHugePages (memory.get(), bytes);
    return memory;
}
} // namespace faltung
