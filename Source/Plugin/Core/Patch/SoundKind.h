#pragma once

#include "Plugin/Core/Patch/Patch.h"

namespace faltung
{
/** The job that a sound does. It picks the editor's pictures and controls. */
enum class SoundKind : std::uint8_t
{
    none,    ///< There is neither an IR nor smoothing.
    room,    ///< The room with a shape.
    reverb,  ///< The noise room, the plate, the spring, or a long file.
    cabinet, ///< Short files alone, such as cabinets and filters.
    gaussian
};

SoundKind soundKindOf (const Patch&) noexcept;

constexpr bool isReverb (SoundKind kind) noexcept
{
    return kind == SoundKind::room || kind == SoundKind::reverb;
}

/** The editor's one choice of a source. It stands for the parameters Source, Model and Smoothing range. */
enum class SourceChoice : std::uint8_t
{
    room,
    plate,
    spring,
    file,
    gaussian
};

/** Nothing if Source is Off and there is no smoothing. */
std::optional<SourceChoice> sourceChoiceOf (const Patch&) noexcept;

/** Changes the source, and what else it needs to do its job. The Gaussian is heard alone and at full level. Going to
    another job turns its smoothing off and sets the usual Mix, unless that `isMixLocked`.
*/
void chooseSource (Patch&, SourceChoice, bool isMixLocked);

/** Raises Smoothing range until it holds Sigma. */
void fitSmoothingRange (ParameterSet&) noexcept;
} // namespace faltung
