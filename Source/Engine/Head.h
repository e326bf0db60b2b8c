#pragma once

#include "Engine/Channels.h"
#include "Engine/Plans.h"

namespace faltung
{
/** The first taps of a kernel, up to where its first Stage begins. It filters each piece of a tick as that comes,
    and so has no latency.
*/
class Head
{
public:
    /** A direct filter for the shortest tick, and a transform for any other. */
    static std::unique_ptr<Head> make (const Kernel&, const RealtimePlan&, Slab&);

    virtual ~Head() = default;

    /** One piece of a tick. The channels are given from the tick's first frame on. */
    struct Piece
    {
        const float* const* in;   ///< Known up to `last`. The direct filter also reads the tick before.
        const float* const* base; ///< What the stages add.
        std::size_t first, last;
        std::uint64_t tick;     ///< Counted from 0. There was only silence before that.
        std::uint64_t unwanted; ///< The caller discards this many frames, from the piece's first on.
    };

    /** Writes the piece's frames of the output, from `offset` in `out` on. */
    virtual void filter (const Piece&, float* const* out, std::size_t offset) noexcept = 0;
};
} // namespace faltung
