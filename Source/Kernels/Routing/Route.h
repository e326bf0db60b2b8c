#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Kernels/Routing/ChannelMatrix.h"
#include "Kernels/Routing/Wiring.h"
#include "Settings/Settings.h"

namespace faltung
{
/** The channels that a model builds: one for each path between two layouts. */
struct ModelPaths
{
    ChannelLayout input, output;
    std::vector<Path> paths;
};

/** How one IR leads from the audio's inputs to the outputs. */
struct Route
{
    ChannelMatrix decoder; ///< From the source's channels to those that the wiring refers to.
    Wiring wiring;
    ChannelLayout output;
    bool keepsLevel = false; ///< The format's levels are meant as they are, so automatic normalizing is off.
    ModelPaths model {};     ///< For a source that gives its own route. `ir-channels` picks among these.
};

/** Routes an IR by the routing that was asked for, its header and its channel count. Throws Error if it does not fit.
 */
Route routeIr (const IrFormat&, Routing, const Buses&, Warnings&);

/** Whether the routing says what an IR's channels are. The others go by their count. */
inline bool namesFormat (Routing routing) noexcept
{
    return routing != Routing::automatic && routing != Routing::parallel && routing != Routing::matrix;
}

/** Whether the routing can apply to an IR of that format. */
bool isRoutingFor (Routing, const IrFormat&);

/** The number of inputs that an IR is most likely meant for. */
std::size_t likelyInputs (const IrFormat&, Routing);
} // namespace faltung
