#pragma once

#include "Kernels/Sources/Source.h"
#include "Settings/Point.h"

namespace faltung
{
/** Head-related IRs: what two ears hear of a source at each of many places. */
struct HeadRelatedSet
{
    ImpulseResponse ears;      ///< The left ear and then the right, for each place.
    std::vector<Point> places; ///< In meters from the head: x ahead, y to the left and z up. There is at least one.
};

/** The unit vector of a direction, whose angle is counter-clockwise from ahead. Both are in degrees. */
Point towards (double angle, double elevation);

/** Takes each input channel to two ears, from the measured place nearest to its speaker. The set keeps its level. */
std::shared_ptr<const Source> headSource (HeadRelatedSet);

/** What that source would play for this input, as a filter set. */
ImpulseResponse filterSetFor (HeadRelatedSet, const Settings&, const ChannelLayout& input, Warnings&);
} // namespace faltung
