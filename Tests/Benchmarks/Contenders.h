#pragma once

#include "Engine/faltung/Kernel.h"

#include <functional>
#include <string>

namespace faltung::bench
{
/** A real-time convolver with no latency, which works in place. Only zita takes more than stereo. */
struct Contender
{
    std::string setting;
    std::function<std::function<void (float* const*)>()> start;
};

/** Each peer at every setting that may be its best; none if it is not installed. */
std::vector<Contender> zitaContenders (const Kernel&, std::size_t callFrames);
std::vector<Contender> juceContenders (const Kernel&, std::size_t callFrames);

/** RealtimeConvolver, told the size of its calls. */
std::vector<Contender> engineContenders (const Kernel&, std::size_t callFrames);

/** The plugin, prepared for 8,192 frames. It has had enough silent calls to know their size. */
std::vector<Contender> pluginContenders (const Kernel&, std::size_t callFrames);
} // namespace faltung::bench
