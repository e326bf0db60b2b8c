#pragma once

#include <cstddef>
#include <vector>

namespace faltung
{
inline constexpr std::size_t hugePageBytes = std::size_t { 2 } << 20;

/** Asks for the whole huge pages in a stretch of memory that is not yet used. Taking one costs a small part of what its
    512 small pages do, and so does finding it again. Only Linux gives them without a privilege.
*/
void preferHugePages (void* memory, std::size_t bytes) noexcept;

template <typename T>
void reserveLarge (std::vector<T>& empty, std::size_t count)
{
    empty.reserve (count);
    preferHugePages (empty.data(), count * sizeof (T));
}
} // namespace faltung
