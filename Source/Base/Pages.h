#pragma once

#include <cstddef>
#include <memory>
#include <vector>

/** Huge pages, which only Linux gives without a privilege.

    Taking one costs a small part of what its 512 small pages do, so they pay in a short job that is mostly fresh
    memory. A live convolver plays only 3% faster in them, and takes five times as long to construct on a virtual
    machine that has to back them first. So only the command has them.
*/
namespace faltung
{
inline constexpr std::size_t hugePageBytes = std::size_t { 2 } << 20;

/** The advice to use huge pages outlasts a free(). So it is given on the heap only in a program that has called this,
    and never on the heap of a host.
*/
void allowHugePagesOnHeap() noexcept;

/** Asks for the whole huge pages in a stretch of the heap that is not yet used, if that is allowed. */
void preferHugePages (void* memory, std::size_t bytes) noexcept;

template <typename T>
void reserveLarge (std::vector<T>& empty, std::size_t count)
{
    empty.reserve (count);
    preferHugePages (empty.data(), count * sizeof (T));
}

struct ReleaseMemory
{
    void operator() (void* start) const noexcept { ::operator delete (start); }
};

using PagedMemory = std::unique_ptr<void, ReleaseMemory>;

/** Memory that is not initialized, in huge pages if it is large and they are allowed. */
PagedMemory allocatePaged (std::size_t bytes);
} // namespace faltung
