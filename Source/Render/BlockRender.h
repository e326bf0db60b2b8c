#pragma once

#include "Render/InMemory.h"

namespace faltung
{
/** Renders a stream block by block, as the plugin would: each block gives as many frames, late by the kernel's time
    zero. Unlike the plugin it allocates, and can work in double precision. For one thread at a time.
*/
class BlockRender
{
public:
    /** Throws Error, also if the job needs the whole input. */
    static std::unique_ptr<BlockRender> make (const RenderJob&, const Sources&, const AudioKind&);

    virtual ~BlockRender() = default;

    /** The result has the input's packing. A block with NaN or infinity throws Error, and is not taken in. */
    virtual void process (const InterleavedFrames&, const Allocate&) = 0;

    /** Forgets the input. */
    virtual void reset() = 0;
};
} // namespace faltung
