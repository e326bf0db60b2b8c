#pragma once

#include "Kernels/Shaping/BandDecays.h"
#include "Kernels/Shaping/Decays.h"

/** The steps of shaping in their order, all at the response's own rate. The filters come after them. */
namespace faltung
{
/** With no channels, all. The flag is for the error. */
Response pickChannels (const Response&, const std::vector<std::size_t>& channelsFromOne,
                       std::string_view flag = "--ir-channels");

/** --trim-silence, --start, --length, --stretch and --min-phase. */
void shapeTime (Response&, const Settings&);

/** --decay, --decay-low and --decay-high. The measurement is needed only if changesDecay(). */
void shapeDecay (Response&, const Settings&, const Reverberation&, KeptOctaves* kept);
bool changesDecay (const Settings&);

/** --direct, --early, --late, --reverse, --fade-in, --smooth-tone and --flatten. */
void shapeEnvelopeAndTone (Response&, const Settings&);

/** At least the length that these and the filters give. */
double shapedLength (const Response&, const Settings&);
} // namespace faltung
