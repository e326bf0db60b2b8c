#pragma once

#include "Kernels/Sources/Mask.h"

/** What a mask sees beyond the ends of its input. */
namespace faltung
{
/** Whether the mode continues the input with copies of its own frames. */
constexpr bool repeatsInput (Edge edge) noexcept
{
    return edge == Edge::reflect || edge == Edge::nearest || edge == Edge::mirror || edge == Edge::wrap;
}

/** The input frame that such a mode puts at `position`, however far outside the `frames` frames that is. */
std::uint64_t frameAt (std::int64_t position, std::uint64_t frames, Edge);

/** For Edge::renormalize: divides by the weights that fell inside the input. */
class Renormalizer
{
public:
    explicit Renormalizer (const Taps&);

    /** Scales the values from `first` on of the full convolution with `inputFrames` frames. While the input goes on
        past those values, its length so far will do. Throws Error where the weights cancel.
    */
    template <typename T>
    void apply (T* values, std::size_t count, std::uint64_t first, std::uint64_t inputFrames) const
    {
        for (std::size_t n = 0; n < count; ++n)
            values[n] = static_cast<T> (static_cast<double> (values[n]) / weightInside (first + n, inputFrames));
    }

private:
    double weightInside (std::uint64_t index, std::uint64_t inputFrames) const;

    std::vector<double> sumBefore;
    double least = 0;
};

/** NaN is a gap. Each result is divided by the weights that fell on values, and is NaN if none did. Edge::zero sees
    `outside`.
*/
std::vector<double> smoothOverGaps (const std::vector<double>& values, const Mask&, Edge, double outside = 0);

/** A list of numbers through the mask of some settings, with their edge mode. NaN is a gap, as above. */
std::vector<double> smooth (const std::vector<double>& values, Settings);
} // namespace faltung
