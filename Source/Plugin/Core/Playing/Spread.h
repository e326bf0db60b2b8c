#pragma once

#include "Engine/Channels.h"
#include "Plugin/Core/Patch/HostLayout.h"

namespace faltung
{
/** Puts a signal on a bus of other channels.

    Mono goes to the center, or to both sides, and stereo to left and right; in ambisonics those are sources ahead and
   at 30 degrees. Speakers fold down to stereo as in ITU-R BS.775, without LFE. Anything else takes the first channels.
*/
class Spread
{
public:
    struct Link
    {
        std::size_t from, to;
        float gain;
    };

    Spread (const ChannelLayout& from, const ChannelLayout& to);

    /** For the outputs of a kernel, which are like the layout's input if they are as many. */
    static Spread ofWet (std::size_t kernelOutputs, const HostLayout&);

    const std::vector<Link>& links() const noexcept { return all; }

    /** Audio thread. Returns `in` if the buses are as wide, and else `out`, which has the second bus's channels. */
    const Channels<float>& apply (const Channels<float>& in, const Channels<float>& out,
                                  std::size_t frames) const noexcept;

private:
    std::vector<Link> all;
    bool changesNothing;
};
} // namespace faltung
