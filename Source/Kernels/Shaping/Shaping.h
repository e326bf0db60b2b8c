#pragma once

#include "Kernels/Shaping/BandDecays.h"
#include "Kernels/Shaping/Decays.h"

/** The steps of shaping in their order, all at the IR's own rate. The filters come after them. */
namespace faltung
{
/** With no channels, all. The flag is for the error. */
ImpulseResponse pickChannels (const ImpulseResponse&, const std::vector<std::size_t>& channelsFromOne,
                              std::string_view flag = "`ir-channels`");

/** --trim-silence, --start, --length, --stretch and --min-phase. */
void shapeTime (ImpulseResponse&, const Settings&);

/** --decay, --decay-low and --decay-high. The measurement is needed only if changesDecay(). */
void shapeDecay (ImpulseResponse&, const Settings&, const Reverberation&, KeptOctaves* kept);
bool changesDecay (const Settings&);

/** --direct, --early, --late, --reverse, --fade-in, --smooth-tone and --flatten. */
void shapeEnvelopeAndTone (ImpulseResponse&, const Settings&);

/** At least the length that these and the filters give. */
double shapedLength (const ImpulseResponse&, const Settings&);
} // namespace faltung
