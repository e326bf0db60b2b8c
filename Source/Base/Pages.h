#pragma once

#include <cstddef>
#include <memory>
#include <vector>

/** Huge pages. Taking one costs a small part of what its 512 small pages do, and so does finding it again. Only Linux
    gives them without a privilege.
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

/** Memory that is not initialized, in huge pages if it is large. Where the heap may not have those, it has a mapping of
    its own.
*/
class PagedMemory
{
public:
    PagedMemory() = default;
    explicit PagedMemory (std::size_t bytes);

    std::byte* get() const noexcept { return memory.get(); }

private:
    struct Release
    {
        void operator() (std::byte*) const noexcept;

        std::size_t mappedBytes; ///< 0 for the heap.
    };

    std::unique_ptr<std::byte, Release> memory { nullptr, Release { 0 } };
};
} // namespace faltung
