#pragma once

#include "Kernels/Routing/Bus.h"
#include "Kernels/Routing/Wiring.h"

/** For responses whose channels are not yet paths. Each changes the channels in place. */
namespace faltung
{
/** The same signal goes into both inputs. */
void foldTrueStereo (Response&);

/** Two cardioids, 60 degrees to either side, from the first order. */
void decodeToStereo (Response&, Bus::Kind);

/** From the mean of the inputs to AmbiX of so many channels at most. Of FuMa it takes the first order. */
Wiring keepAmbisonic (Response&, Bus::Kind, std::size_t inputs, std::size_t mostOutputs);

/** From each speaker to two ears. The level is kept, as that of coefficients. Throws RoutingError. */
Wiring arrangeHesuvi (Response&, const Bus& input);
} // namespace faltung
