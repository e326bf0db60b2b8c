#pragma once

#include "Base/Pages.h"

#include <algorithm>
#include <cstddef>
#include <memory>
#include <utility>

namespace faltung
{
constexpr std::size_t divideRoundingUp (std::size_t value, std::size_t unit) noexcept
{
    return (value + unit - 1) / unit;
}

constexpr std::size_t roundUp (std::size_t value, std::size_t unit) noexcept
{
    return divideRoundingUp (value, unit) * unit;
}

/** One allocation for all the buffers of a convolver, so that they share their pages.
    It has to outlive them.
*/
class Slab
{
public:
    static constexpr std::size_t alignment = 64;

    explicit Slab (std::size_t bytes) : storage (allocatePaged (bytes + alignment)), next (storage.get()), left (bytes)
    {
        auto space = bytes + alignment;
        std::align (alignment, bytes, next, space);
    }

    /** Null if there is no room. */
    void* take (std::size_t bytes) noexcept
    {
        bytes = roundUp (bytes, alignment);

        if (bytes > left)
            return nullptr;

        left -= bytes;
        return std::exchange (next, static_cast<std::byte*> (next) + bytes);
    }

private:
    PagedMemory storage;
    void* next;
    std::size_t left;
};

/** A fixed run of numbers that starts on a cache line. */
template <typename T>
class AlignedBuffer
{
public:
    AlignedBuffer() = default;

    /** Leaves the contents unset, so that pages which are never used are never taken from the system. It lies in the
        slab if one is given and has room.
    */
    explicit AlignedBuffer (std::size_t count, Slab* slab = nullptr)
        : first (slab != nullptr ? static_cast<T*> (slab->take (count * sizeof (T))) : nullptr), length (count)
    {
        if (first != nullptr)
            return;

        // glibc's aligned allocation cannot use a freed block of the same size again, so a batch would fragment the
        // heap.
        auto space = count * sizeof (T) + Slab::alignment;
        owned = allocatePaged (space);
        void* start = owned.get();
        first = static_cast<T*> (std::align (Slab::alignment, count * sizeof (T), start, space));
    }

    /** Writes every page as well, which spares the audio thread the page faults. */
    static AlignedBuffer zeros (std::size_t count, Slab* slab = nullptr)
    {
        AlignedBuffer buffer (count, slab);
        std::fill_n (buffer.data(), count, T {});
        return buffer;
    }

    T* data() noexcept { return first; }
    const T* data() const noexcept { return first; }
    std::size_t size() const noexcept { return length; }

private:
    T* first = nullptr;
    std::size_t length = 0;
    PagedMemory owned;
};
} // namespace faltung
