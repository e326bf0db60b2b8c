#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <new>

namespace faltung
{
/** A fixed run of numbers that starts on a cache line. */
template <typename T>
class AlignedBuffer
{
public:
    AlignedBuffer() = default;

    /** Leaves the contents unset, so that pages which are never used are never taken from the system. */
    explicit AlignedBuffer (std::size_t count)
        : storage (static_cast<T*> (::operator new (count * sizeof (T), alignment))), length (count)
    {}

    /** Writes every page as well, which spares the audio thread the page faults. */
    static AlignedBuffer zeros (std::size_t count)
    {
        AlignedBuffer buffer (count);
        std::fill_n (buffer.data(), count, T {});
        return buffer;
    }

    T* data() noexcept { return storage.get(); }
    const T* data() const noexcept { return storage.get(); }
    std::size_t size() const noexcept { return length; }

private:
    static constexpr std::align_val_t alignment { 64 };

    struct Release
    {
        void operator() (T* memory) const noexcept { ::operator delete (memory, alignment); }
    };

    std::unique_ptr<T, Release> storage;
    std::size_t length = 0;
};

constexpr std::size_t divideRoundingUp (std::size_t value, std::size_t unit) noexcept
{
    return (value + unit - 1) / unit;
}

constexpr std::size_t roundUp (std::size_t value, std::size_t unit) noexcept
{
    return divideRoundingUp (value, unit) * unit;
}
} // namespace faltung
