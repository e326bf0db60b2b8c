#pragma once

#include "Kernels/ImpulseResponse.h"

#include <functional>

namespace faltung
{
/** Which channel of an IR leads from which input to which output. */
struct Wiring
{
    enum class Kind : std::uint8_t
    {
        shared,   ///< One channel, from each input to its own output.
        parallel, ///< Channel c from input c to output c.
        matrix,   ///< Channel i * outputs + o from input i to output o.
        listed    ///< Channel c on path c of the list.
    };

    Kind kind = Kind::shared;
    std::size_t inputs = 1, outputs = 1;
    std::string name;       ///< Shown to the user as the routing.
    std::vector<Path> list; ///< In rising order.

    std::optional<std::size_t> dryChannel; ///< A channel that passes unchanged: a room's LFE.
    std::optional<double>
        fullOutputs; ///< If the outputs are not meant to be equally loud: their total power, relative to the first.

    static Wiring matrix (std::size_t inputs, std::size_t outputs);
    static Wiring listed (std::size_t inputs, std::size_t outputs, std::string name,
                          const std::function<bool (Path)>& has);

    std::size_t paths() const noexcept;

    /** The outputs among which the power of an IR's channels is divided. */
    double differentOutputs() const;

    /** The IR channel on that path, if there is one. A wiring with a single output answers for every output. */
    std::optional<std::size_t> channel (std::size_t input, std::size_t output) const noexcept;

    /** The path that each channel of an IR stands for. */
    std::vector<Path> channels() const;
};

/** The simplest wiring that has the paths of both. Their outputs are equally many, or one has a single output. */
Wiring wiringOfBlend (const Wiring& first, const Wiring& second);

/** The simplest wiring that has every way through the first and then the second. */
Wiring wiringOfSeries (const Wiring& first, const Wiring& second);
} // namespace faltung
