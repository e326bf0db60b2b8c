#include "Mixing/OutputStage.h"

#include <algorithm>

namespace faltung
{
template <typename T>
void OutputStage<T>::accumulate (T* const* out, const ChannelMatrix& matrix, std::optional<std::size_t> passedChannel,
                                 const T* const* in, const Gains& gains, std::size_t first,
                                 std::size_t last) const noexcept
{
    auto entry = matrix.entries.begin(); // They are in the order of the outputs.

    for (std::size_t c = 0; c < matrix.outputs; ++c)
    {
        const auto kept = c == passedChannel ? gains.passed : gains.wet;

        // What is not kept may be infinite, so it is overwritten and not multiplied.
        if (kept == 0)
            std::fill (out[c] + first, out[c] + last, T {});

        auto factor = static_cast<T> (kept == 0 ? 1 : kept);

        for (; gains.dry != 0 && entry != matrix.entries.end() && entry->to == c; ++entry, factor = 1)
            math.blend (out[c] + first, factor, in[entry->from] + first, static_cast<T> (gains.dry * entry->gain),
                        last - first);

        if (factor != 1)
            std::transform (out[c] + first, out[c] + last, out[c] + first,
                            [factor] (T sample) { return factor * sample; });
    }
}

template <typename T>
void OutputStage<T>::widen (T* const* out, double width, std::size_t first, std::size_t last) const noexcept
{
    if (width == 1)
        return;

    const auto sideGain = static_cast<T> (width / 2);
    auto *left = out[0], *right = out[1];

    for (auto n = first; n < last; ++n)
    {
        const auto middle = (left[n] + right[n]) / 2, side = (left[n] - right[n]) * sideGain;
        left[n] = middle + side;
        right[n] = middle - side;
    }
}

template <typename T>
void OutputStage<T>::placeWet (const ChannelMatrix& matrix, const T* const* wet, T* const* out,
                               std::size_t frames) const noexcept
{
    accumulate (out, matrix, {}, wet, {}, 0, frames);
}

template <typename T>
void OutputStage<T>::duck (const DryRoute& route, const T* gains, T* const* wet, std::size_t frames) const noexcept
{
    for (std::size_t c = 0; c < route.matrix.outputs; ++c)
        if (c != route.passedChannel)
            std::transform (wet[c], wet[c] + frames, gains, wet[c], std::multiplies());
}

template <typename T>
void OutputStage<T>::process (const DryRoute& route, const T* const* dry, std::size_t dryFrames, T* const* out,
                              std::size_t frames, GainRamp& ramp) const noexcept
{
    // A run of frames has one set of gains. It is a single frame while they ramp.
    for (std::size_t first = 0, last = 0; first < frames; first = last)
    {
        const auto hasDry = first < dryFrames;
        last = ramp.isMoving() ? first + 1 : (hasDry ? std::min (dryFrames, frames) : frames);
        auto gains = ramp.isMoving() ? ramp.next() : ramp.now();
        gains.dry = hasDry ? gains.dry : 0;
        widen (out, route.matrix.outputs == 2 ? gains.width : 1, first, last);
        accumulate (out, route.matrix, route.passedChannel, dry, gains, first, last);
    }
}

template class OutputStage<float>;
template class OutputStage<double>;
} // namespace faltung
