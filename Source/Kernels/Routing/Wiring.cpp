#include "Kernels/Routing/Wiring.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace faltung
{
namespace
{
Wiring wiringOfBoth (const Wiring& first, const Wiring& second, std::size_t outputs,
                     const std::function<bool (Path)>& has)
{
    if (first.kind == Wiring::Kind::listed || second.kind == Wiring::Kind::listed)
    {
        auto both = Wiring::listed (first.inputs, outputs, Wiring::matrix (first.inputs, outputs).name, has);
        both.fullOutputs = outputs == first.outputs ? first.fullOutputs : std::nullopt;
        return both;
    }

    if (first.kind == Wiring::Kind::matrix || second.kind == Wiring::Kind::matrix)
        return Wiring::matrix (first.inputs, outputs);

    return first.kind == Wiring::Kind::shared ? second : first;
}
} // namespace

Wiring Wiring::matrix (std::size_t inputs, std::size_t outputs)
{
    const auto* familiar =
        outputs != 2 ? "" : (inputs == 1 ? "mono to stereo, " : (inputs == 2 ? "true-stereo, " : ""));
    return { Kind::matrix, inputs, outputs, fmt::format ("{}matrix {}x{}", familiar, inputs, outputs) };
}

Wiring Wiring::listed (std::size_t inputs, std::size_t outputs, std::string name, const std::function<bool (Path)>& has)
{
    Wiring wiring { Kind::listed, inputs, outputs, std::move (name) };

    for (const auto path : matrix (inputs, outputs).channels())
        if (has (path))
            wiring.list.push_back (path);

    return wiring;
}

std::size_t Wiring::paths() const noexcept
{
    return kind == Kind::listed ? list.size() : (kind == Kind::matrix ? inputs * outputs : inputs);
}

double Wiring::differentOutputs() const
{
    std::set<std::size_t> reached;

    for (const auto path : channels())
        reached.insert (path.output);

    return fullOutputs.value_or (static_cast<double> (reached.size()));
}

std::optional<std::size_t> Wiring::channel (std::size_t input, std::size_t output) const noexcept
{
    const Path path { input, outputs == 1 ? 0 : output };

    if (kind == Kind::matrix)
        return input * outputs + path.output;

    if (kind != Kind::listed)
        return input == path.output ? std::optional (kind == Kind::shared ? 0 : input) : std::nullopt;

    const auto found = std::lower_bound (list.begin(), list.end(), path);
    return found != list.end() && *found == path ? std::optional (static_cast<std::size_t> (found - list.begin()))
                                                 : std::nullopt;
}

std::vector<Path> Wiring::channels() const
{
    auto all = list;

    for (std::size_t c = 0; kind != Kind::listed && c < (kind == Kind::shared ? 1 : paths()); ++c)
        all.push_back (kind == Kind::matrix ? Path { c / outputs, c % outputs } : Path { c, c });

    return all;
}

Wiring wiringOfBlend (const Wiring& first, const Wiring& second)
{
    auto both = wiringOfBoth (first, second, std::max (first.outputs, second.outputs),
                              [&] (Path path)
                              {
                                  return path.output != first.dryChannel
                                         && (first.channel (path.input, path.output)
                                             || second.channel (path.input, path.output));
                              });
    both.dryChannel = first.dryChannel;
    return both;
}

Wiring wiringOfSeries (const Wiring& first, const Wiring& second)
{
    return wiringOfBoth (first, second, second.outputs,
                         [&] (Path path)
                         {
                             for (std::size_t between = 0; between < first.outputs; ++between)
                                 if (first.channel (path.input, between) && second.channel (between, path.output))
                                     return true;

                             return path.input == first.dryChannel && second.channel (path.input, path.output);
                         });
}
} // namespace faltung
