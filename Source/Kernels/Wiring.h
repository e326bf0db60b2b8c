#pragma once

#include "Kernels/Response.h"
#include "Settings/Settings.h"

namespace faltung
{
/** Which channel of a response leads from which input to which output. */
struct Wiring
{
    enum class Kind : std::uint8_t
    {
        shared,   ///< One channel, from each input to its own output.
        parallel, ///< Channel c from input c to output c.
        matrix    ///< Channel i * outputs + o from input i to output o.
    };

    Kind kind = Kind::shared;
    std::size_t inputs = 1, outputs = 1;
    std::string name; ///< For people.

    std::size_t paths() const noexcept { return kind == Kind::matrix ? inputs * outputs : inputs; }
};

/** Decides the wiring, and decodes or folds the response's channels to fit it. Throws Error if the counts do not fit.
 */
Wiring wire (Response&, Routing, std::size_t inputs);

/** The input that a response is most likely meant for, when there is none to go by. */
std::size_t likelyInputs (std::size_t responseChannels, Routing);
} // namespace faltung
