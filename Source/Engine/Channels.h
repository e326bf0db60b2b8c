#pragma once

#include "Base/AlignedBuffer.h"

#include <vector>

namespace faltung
{
/** Some channels of samples, with the row of pointers that audio calls take. */
template <typename T>
class Channels
{
public:
    Channels() = default;

    /** The samples are unset. Each channel has `margin` more of them before its pointer. */
    Channels (std::size_t count, std::size_t frames, std::size_t margin = 0, Slab* slab = nullptr)
    {
        // The spare lines keep channels whose length is a power of two out of each other's cache sets.
        const auto stride = roundUp (margin + frames, 16) + 80;
        samples = AlignedBuffer<T> (count * stride, slab);

        for (std::size_t channel = 0; channel < count; ++channel)
            pointers.push_back (samples.data() + channel * stride + margin);
    }

    static Channels zeros (std::size_t count, std::size_t frames, std::size_t margin = 0, Slab* slab = nullptr)
    {
        Channels channels (count, frames, margin, slab);
        channels.clear();
        return channels;
    }

    void clear() noexcept { std::fill_n (samples.data(), samples.size(), T {}); }

    std::size_t size() const noexcept { return pointers.size(); }
    T* operator[] (std::size_t channel) const noexcept { return pointers[channel]; }
    T* const* data() const noexcept { return pointers.data(); }

private:
    AlignedBuffer<T> samples;
    std::vector<T*> pointers;
};
} // namespace faltung
