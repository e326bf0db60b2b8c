#pragma once

#include "Base/Samples.h"
#include "Kernels/Routing/ChannelMatrix.h"
#include "Mixing/Gains.h"

namespace faltung
{
/** Mixes the wet and the dry signal, for the command and the plugin alike.

    It belongs to the stream and not to a kernel, so it lives on when the kernel changes. It never allocates, and
   several threads may use it at once.
*/
template <typename T>
class OutputStage
{
public:
    /** Puts a kernel's outputs on the output's channels, by their upDownmix(). */
    void placeWet (const ChannelMatrix&, const T* const* wet, T* const* out, std::size_t frames) const noexcept;

    /** In place: `out` holds the wet signal, and gets the mix. The matrix is the upDownmix() from the input's layout to
        the output's. The dry signal is silent after `dryFrames` frames.
     */
    void process (const ChannelMatrix& dryMatrix, const T* const* dry, std::size_t dryFrames, T* const* out,
                  std::size_t frames, GainRamp&) const noexcept;

private:
    /** out = kept * out + gain * matrix * in, for the frames from `first` up to `last`. */
    void accumulate (T* const* out, double kept, const ChannelMatrix&, const T* const* in, double gain,
                     std::size_t first, std::size_t last) const noexcept;

    void widen (T* const* out, double width, std::size_t first, std::size_t last) const noexcept;

    Samples<T> samples = Samples<T>::get();
};
} // namespace faltung
