#pragma once

#include "Kernels/MakeKernel.h"
#include "Kernels/Measuring/Span.h"
#include "Plugin/Core/Patch/HostLayout.h"
#include "Plugin/Core/Patch/Parameters.h"

namespace faltung
{
inline constexpr double mostIrSeconds = 60;

/** No patch has more: the IR, 2 s of Predelay, 0.8 s of Gaussian, and the filters until they are 120 dB down. */
inline constexpr double longestTailSeconds = mostIrSeconds + 5;

/** The frames of latency that smoothing adds, for a normalized value of Param::smoothingRange. */
std::size_t latencyFor (float normalizedRange, double rate) noexcept;

/** An IR that a project holds. Immutable. */
struct EmbeddedIr
{
    ImpulseResponse ir; ///< It always has a rate, and its name is for people.
    std::string path;   ///< The file that it came from, for stepping through its folder. It is never read again.
    std::string packed; ///< The compressed taps, as the state stores them.
    bool isShort = faltung::isShort (ir);

    bool operator== (const EmbeddedIr&) const = default;
};

enum class IrSlot : std::uint8_t
{
    first,
    second
};

/** What a sound has besides its parameters. The settings here come only from presets. */
struct SourceDetails
{
    std::shared_ptr<const EmbeddedIr> file;
    std::uint32_t seed = 1;
    std::vector<std::size_t> irChannels;
    bool trimSilence = false;
    Quantity alignedTap { 0, Unit::peak }; ///< The tap that Align takes for time zero.

    std::shared_ptr<const EmbeddedIr> second;
    std::vector<std::size_t> secondChannels;

    std::string presetName;       ///< The preset that it was loaded from or saved as. May be empty.
    std::uint64_t presetMark = 0; ///< Patch::mark() at that time.

    const std::shared_ptr<const EmbeddedIr>& in (IrSlot slot) const noexcept
    {
        return slot == IrSlot::first ? file : second;
    }

    bool operator== (const SourceDetails&) const = default;
};

/** One sound. */
struct Patch
{
    ParameterSet parameters = ParameterSet::initial();
    SourceDetails details;
    float tempo = 120; ///< The host's, in beats a minute.

    /** The settings that give this sound in that layout, with `faltung apply` too. Whatever the parameters ask that the
        IR or the layout cannot give is brought within what they can. A file is named by its name alone.
    */
    Settings toSettings (const HostLayout&) const;

    /** The files are what the settings' `ir` and `second` name. Throws Error, naming `name`, for what the parameters
       cannot express. `decay` has to be a percentage.
    */
    static Patch fromSettings (const Settings&, std::shared_ptr<const EmbeddedIr> file,
                               std::shared_ptr<const EmbeddedIr> second, double rate, const std::string& name);

    /** The settings as the parameters state them, before anything is fitted to the IR or to a layout. */
    Settings askedSettings() const;

    /** The host's layout as this patch plays on it: Spatial routing can say that a bus is ambisonic. */
    HostLayout layoutOn (const HostLayout& host) const noexcept
    {
        return parameters.routing() == Routing::ambix ? host.asAmbisonic() : host;
    }

    /** The sources of settings that this patch gave. */
    Sources sourcesFor (const Settings&) const;

    /** The predelay in seconds: from the knob, or from the tempo, limited to the knob's range. */
    double predelay() const noexcept;

    /** The length before stretching, likewise. From the tempo it is such that the stretched IR lasts for the note. */
    double length() const noexcept;

    /** The seconds of a choice of Predelay sync or Length sync, to a microsecond. */
    double secondsOfNote (std::size_t choice) const noexcept;
    std::size_t noteNearest (Param sync, double seconds) const noexcept;

    /** A hash of all that an edit can change but Mix and Bypass. A later release gives the same. */
    std::uint64_t mark() const;

    /** Whether the source is the room, or a file that is there. */
    bool hasIr() const noexcept;

    /** Whether the latency depends on the kernel. */
    bool aligns() const noexcept { return parameters.index (Param::align) > 0 && hasIr(); }

    std::size_t smoothingLatency (double rate) const noexcept
    {
        return latencyFor (parameters[Param::smoothingRange], rate);
    }

    /** The same sound with an IR of half the length. Nothing if it has none, or a short one. */
    std::optional<Patch> shortened() const;

    /** A generous estimate of the tail in seconds, without making the kernel. */
    double estimateTail() const;

    bool operator== (const Patch&) const = default;
};

/** Everything that a host stores. */
struct Project
{
    Patch patch;
    std::optional<Patch> otherSide; ///< The side of A/B that is not playing. Nothing until it is first used.
    bool isSideB = false, isMixLocked = false;

    bool operator== (const Project&) const = default;
};
} // namespace faltung
