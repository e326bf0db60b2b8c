#pragma once

#include "Kernels/Routing/ChannelLayout.h"
#include "Kernels/Routing/Wiring.h"

/** For IRs whose channels are not yet paths. Each changes the channels in place. */
namespace faltung
{
/** The same signal goes into both inputs. */
void foldTrueStereo (ImpulseResponse&);

/** Two cardioids, 60 degrees to either side, from the first order. */
void decodeToStereo (ImpulseResponse&, ChannelLayout::Kind);

/** From the mean of the inputs to AmbiX of so many channels at most. Of FuMa it takes the first order. */
Wiring keepAmbisonic (ImpulseResponse&, ChannelLayout::Kind, std::size_t inputs, std::size_t mostOutputs);

/** From each speaker to two ears. The level is kept, as that of coefficients. Throws RoutingError. */
Wiring arrangeHesuvi (ImpulseResponse&, const ChannelLayout& input);
} // namespace faltung
