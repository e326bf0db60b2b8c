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

void adviseHugePages ([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) noexcept
{
#ifdef MADV_HUGEPAGE
    if (std::align (hugePageBytes, hugePageBytes, memory, bytes) != nullptr)
        ::madvise (memory, bytes / hugePageBytes * hugePageBytes, MADV_HUGEPAGE);
#endif
}
} // namespace

void allowHugePagesOnHeap() noexcept
{
    isHeapOurs = true;
}

void preferHugePages (void* memory, std::size_t bytes) noexcept
{
    if (isHeapOurs)
        adviseHugePages (memory, bytes);
}

PagedMemory::PagedMemory (std::size_t bytes)
{
#if defined(MADV_HUGEPAGE) && ! defined(FALTUNG_SANITIZED)
    if (bytes >= 2 * hugePageBytes && ! isHeapOurs)
    {
        auto* mapped = ::mmap (nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

        if (mapped == MAP_FAILED) // NOLINT(performance-no-int-to-ptr)
            throw std::bad_alloc();

        memory = { static_cast<std::byte*> (mapped), Release { bytes } };
        adviseHugePages (mapped, bytes);
        return;
    }
#endif

    memory.reset (static_cast<std::byte*> (::operator new (bytes)));
    preferHugePages (get(), bytes);
}

void PagedMemory::Release::operator() (std::byte* start) const noexcept
{
#ifdef MADV_HUGEPAGE
    if (mappedBytes > 0)
        return static_cast<void> (::munmap (start, mappedBytes));
#endif

    ::operator delete (start);
}
} // namespace faltung
