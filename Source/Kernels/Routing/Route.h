#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Kernels/Routing/ChannelLayout.h"
#include "Kernels/Routing/Wiring.h"
#include "Settings/Settings.h"

/** --routing. */
namespace faltung
{
/** An IR does not fit the audio's channels. What follows its message's last semicolon names flags. */
class RoutingError : public Error
{
public:
    using Error::Error;
};

/** Decides the wiring, and decodes, folds or rearranges the IR's channels to fit it. Throws RoutingError. */
Wiring route (ImpulseResponse&, Routing, const Buses&, Warnings&);

/** Whether it says what the IR's channels are, and does not go by their count. */
inline bool namesFormat (Routing routing) noexcept
{
    return routing != Routing::automatic && routing != Routing::parallel && routing != Routing::matrix;
}

/** Whether a routing is for an IR like this one, of which so many channels are picked, or all for 0. */
bool isRoutingFor (Routing, const ImpulseResponse&, std::size_t pickedChannels = 0);

/** The input that an IR is most likely meant for, when there is none to go by. */
std::size_t likelyInputs (const ImpulseResponse&, const Settings&);
} // namespace faltung
