#include "Base/Pages.h"

#include <memory>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace faltung
{
void preferHugePages ([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) noexcept
{
#ifdef MADV_HUGEPAGE
    if (std::align (hugePageBytes, hugePageBytes, memory, bytes) != nullptr)
        ::madvise (memory, bytes / hugePageBytes * hugePageBytes, MADV_HUGEPAGE);
#endif
}
} // namespace faltung
