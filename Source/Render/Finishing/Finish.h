#pragma once

#include "Render/Finishing/MeasuredRender.h"

/** A level target and a trimmed tail, which can be decided only once the whole result is known. */
namespace faltung
{

/** Cuts the render 20 ms after it has last been within `decibels` of its peak, but not before the input's end. */
void trimTail (MeasuredRender&, double decibels, double rate);

/** The gain that reaches the target. Nothing for silence or rounding noise, which have no level. */
std::optional<double> gainDbForLevel (MeasuredRender&, const LevelTarget&, std::uint32_t rate, const ChannelLayout&);
} // namespace faltung
