#pragma once

#include "Files/Audio/Chunks.h"
#include "Render/Loop.h"

#include <optional>
#include <string>
#include <vector>

/** Loops as each container spells them: WAV's "smpl" chunk, AIFF's "INST" and "MARK", and Vorbis comments. */
namespace faltung
{
/** The loops of a WAV or AIFF file. */
std::vector<Loop> loopsInChunks (const ChunkOutline&, const Peek&);

/** The contents of a "smpl" chunk. `cents` is how far above `note` the sound is. */
std::string samplerChunk (const std::vector<Loop>&, std::uint32_t rate, int note, int cents);

/** The loop of LOOPSTART with LOOPLENGTH or LOOPEND, as game engines read them. With neither it runs to the end. */
std::optional<Loop> loopInComments (const std::vector<std::string>& comments, std::optional<std::uint64_t> frames);

/** Makes the comments state that loop, in the spelling that they have if they have one. */
void putLoopInComments (std::vector<std::string>& comments, const Loop&);

bool isLoopComment (std::string_view comment);
} // namespace faltung
