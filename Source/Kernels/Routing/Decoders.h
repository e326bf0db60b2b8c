#pragma once

#include "Kernels/Routing/ChannelMatrix.h"

/** Matrices that turn the channels of an IR in some format into a channel for each path. */
namespace faltung
{
/** True stereo for a mono input, which feeds both of its inputs. */
ChannelMatrix foldTrueStereo();

/** Converts the first order of FuMa. */
ChannelMatrix fumaToAmbix (std::size_t channels);

/** Decodes first-order AmbiX to two cardioids, 60 degrees to either side. */
ChannelMatrix ambixToStereo();

/** From each of the input's speakers to two ears. Throws Error for a speaker that the format lacks. */
ChannelMatrix hesuviToEars (const IrFormat&, const ChannelLayout& input);
} // namespace faltung
