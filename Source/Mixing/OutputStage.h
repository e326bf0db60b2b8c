#pragma once

#include "Base/ArrayMath.h"
#include "Kernels/Routing/ChannelMatrix.h"
#include "Mixing/Gains.h"

namespace faltung
{
/** Where the dry signal goes in the output. */
struct DryRoute
{
    ChannelMatrix matrix; ///< The upDownmix() from the input's layout to the output's.

    /** An output to which the kernel only passes its input on, such as LFE. No setting but `gain` changes it. */
    std::optional<std::size_t> passedChannel;
};

/** Mixes the wet and the dry signal, for the command and the plugin alike.

        It has no state, so several threads may use it at once, and it never allocates. The stream keeps what goes on
   from one call to the next: a GainRamp and a Ducker.
*/
template <typename T>
class OutputStage
{
public:
    /** Puts a kernel's outputs on the output's channels, by their upDownmix(). */
    void placeWet (const ChannelMatrix&, const T* const* wet, T* const* out, std::size_t frames) const noexcept;

    /** Multiplies the wet signal by the gains that a Ducker has found. It comes before process(). */
    void duck (const DryRoute&, const T* gains, T* const* wet, std::size_t frames) const noexcept;

    /** In place: `out` holds the wet signal, and gets the mix. The dry signal is silent after `dryFrames` frames. */
    void process (const DryRoute&, const T* const* dry, std::size_t dryFrames, T* const* out, std::size_t frames,
                  GainRamp&) const noexcept;

private:
    /** out = wet * out + dry * matrix * in, for the frames from `first` up to `last`. */
    void accumulate (T* const* out, const ChannelMatrix&, std::optional<std::size_t> passedChannel, const T* const* in,
                     const Gains&, std::size_t first, std::size_t last) const noexcept;

    void widen (T* const* out, double width, std::size_t first, std::size_t last) const noexcept;

    ArrayMath<T> math = ArrayMath<T>::get();
};
} // namespace faltung
