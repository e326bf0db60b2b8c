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

    /** The outputs among which the power of a response's channels is divided. */
    std::size_t differentOutputs() const noexcept { return kind == Kind::shared ? 1 : outputs; }

    /** Nothing if no channel leads that way. A lone output stands for any. */
    std::optional<std::size_t> channel (std::size_t input, std::size_t output) const noexcept;
};

/** Decides the wiring, and decodes or folds the response's channels to fit it. Throws Error if the counts do not fit.
 */
Wiring wire (Response&, Routing, std::size_t inputs);

/** The simplest that holds the paths of both, from the first's inputs to so many outputs. */
Wiring wiringForBoth (const Wiring& first, const Wiring& second, std::size_t outputs);

/** Calls action (input, output) for the path that each channel of a response stands for, in the channels' order. */
template <typename Action>
void forEachChannel (const Wiring& wiring, Action&& action)
{
    for (std::size_t c = 0; c < (wiring.kind == Wiring::Kind::shared ? 1 : wiring.paths()); ++c)
        if (wiring.kind == Wiring::Kind::matrix)
            action (c / wiring.outputs, c % wiring.outputs);
        else
            action (c, c);
}

/** The input that a response is most likely meant for, when there is none to go by. */
std::size_t likelyInputs (std::size_t responseChannels, Routing);
} // namespace faltung
