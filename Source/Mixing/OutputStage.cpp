#include "Mixing/OutputStage.h"

#include <algorithm>

namespace faltung
{
template <typename T>
void OutputStage<T>::accumulate (T* const* out, double kept, const ChannelMatrix& matrix, const T* const* in,
                                 double gain, std::size_t first, std::size_t last) const noexcept
{
    auto entry = matrix.entries.begin(); // They are in the order of the outputs.

    for (std::size_t c = 0; c < matrix.outputs; ++c)
    {
        // What is not kept may be infinite, so it is overwritten and not multiplied.
        if (kept == 0)
            std::fill (out[c] + first, out[c] + last, T {});

        auto factor = static_cast<T> (kept == 0 ? 1 : kept);

        for (; gain != 0 && entry != matrix.entries.end() && entry->to == c; ++entry, factor = 1)
            samples.blend (out[c] + first, factor, in[entry->from] + first, static_cast<T> (gain * entry->gain),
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
    accumulate (out, 0, matrix, wet, 1, 0, frames);
}

template <typename T>
void OutputStage<T>::process (const ChannelMatrix& dryMatrix, const T* const* dry, std::size_t dryFrames, T* const* out,
                              std::size_t frames, GainRamp& ramp) const noexcept
{
    // A run of frames has one set of gains. It is a single frame while they ramp.
    for (std::size_t first = 0, last = 0; first < frames; first = last)
    {
        const auto hasDry = first < dryFrames;
        last = ramp.isMoving() ? first + 1 : (hasDry ? std::min (dryFrames, frames) : frames);
        const auto gains = ramp.isMoving() ? ramp.next() : ramp.now();
        widen (out, dryMatrix.outputs == 2 ? gains.width : 1, first, last);
        accumulate (out, gains.wet, dryMatrix, dry, hasDry ? gains.dry : 0, first, last);
    }
}

template class OutputStage<float>;
template class OutputStage<double>;
} // namespace faltung
