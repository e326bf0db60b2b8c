#pragma once

#include "Kernels/Routing/ChannelMatrix.h"

namespace faltung
{
/** Takes a signal from one layout to another. Mono goes to the center, or to both sides, and stereo to left and right.
    In ambisonics those are sources straight ahead and at 30 degrees. Speakers fold down to stereo as in ITU-R BS.775,
    without LFE. In any other case the signal takes the first channels.
*/
ChannelMatrix upDownmix (const ChannelLayout& from, const ChannelLayout& to);

/** Whether enough is known of both layouts for upDownmix() to put every channel where it belongs. */
bool canUpDownmix (const ChannelLayout& from, const ChannelLayout& to);

/** The layout of a kernel's outputs, if its IR does not state one. */
inline ChannelLayout layoutOfOutputs (std::size_t outputs, const ChannelLayout& input)
{
    return outputs == input.channels ? input : ChannelLayout (outputs);
}
} // namespace faltung
