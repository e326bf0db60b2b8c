#pragma once

#include "Kernels/MakeKernel.h"
#include "Plugin/Core/Patch/Parameters.h"

namespace faltung
{
inline constexpr double mostResponseSeconds = 60;

/** No patch has more: the response, 2 s of Predelay, 0.8 s of Gaussian, and the ringing of the cuts. */
inline constexpr double longestTailSeconds = mostResponseSeconds + 5;

/** In frames, for a position of Param::smoothingRange. */
std::size_t latencyFor (float rangePosition, double rate) noexcept;

/** A response that a project holds. Immutable. */
struct HeldResponse
{
    Response response;  ///< It always has a rate, and its name is for people.
    std::string path;   ///< Where it came from, for going through that folder. It is never read again.
    std::string packed; ///< As the state stores it.

    bool operator== (const HeldResponse&) const = default;
};

/** What a sound has besides its parameters. The settings here come only from presets. */
struct SourceDetails
{
    std::shared_ptr<const HeldResponse> file;
    std::uint32_t seed = 1;
    std::vector<std::size_t> irChannels;
    bool trimSilence = false;

    bool operator== (const SourceDetails&) const = default;
};

struct Layout
{
    double rate = 48000;
    std::size_t inputs = 2, outputs = 2;

    bool operator== (const Layout&) const = default;
};

/** Everything that a project stores. */
struct Patch
{
    Positions positions = Positions::initial();
    SourceDetails details;

    /** The settings that give this sound in that layout, with `faltung apply` too. Whatever the parameters ask that the
        response or the layout cannot give is brought within what they can. A file is named by its name alone.
    */
    Settings toSettings (const Layout&) const;

    /** `file` is what the settings' --ir names. Throws Error, naming `name`, for what the parameters cannot express. */
    static Patch fromSettings (const Settings&, std::shared_ptr<const HeldResponse> file, double rate,
                               const std::string& name);

    /** Whether the source is the room, or a file that is there. */
    bool hasResponse() const noexcept;

    std::size_t latency (double rate) const noexcept { return latencyFor (positions[Param::smoothingRange], rate); }

    /** In seconds, without making the kernel, and on the long side. */
    double estimateTail() const noexcept;

    /** For the user, if toSettings() has to cut the response. Else empty. */
    std::string describeCut (const Layout&) const;

    bool operator== (const Patch&) const = default;
};
} // namespace faltung
