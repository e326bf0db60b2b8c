#pragma once

#include "Kernels/Response.h"
#include "Kernels/Settings.h"

namespace faltung
{
/** Applies --ir-channels. */
Response pickChannels (const Response&, const std::vector<std::size_t>& channelsFromOne);

/** The frames that --trim-silence, --start and --length leave: the first, and one past the last. */
std::pair<std::size_t, std::size_t> cutExtent (const Response&, const Settings&);

/** Applies everything from --trim-silence to --high-cut, at the response's own rate. */
void shape (Response&, const Settings&);

/** At least the length that shape() gives. */
double shapedLength (const Response&, const Settings&);
} // namespace faltung
