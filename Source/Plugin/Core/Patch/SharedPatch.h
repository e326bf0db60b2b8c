#pragma once

#include "Plugin/Core/Patch/Patch.h"

#include <atomic>
#include <mutex>

namespace faltung
{
/** The patch as it is now, for all threads. Counters tell them what has changed, so nobody has to be woken.

    The generation ties levels to kernels. A gain of +30 dB is right for a faint kernel and a burst on a loud one, so
   the gains of the output stage apply only to a kernel of the same generation. A new generation begins when the patch
   is replaced, and when a parameter of the kernel jumps, as it does under a host's snapshots. While parameters glide it
   stays.
*/
class SharedPatch
{
public:
    SharedPatch();

    /** Any thread; these never wait. Whatever a host sends is brought within the range. */
    float normalized (Param) const noexcept;
    void setNormalized (Param, float) noexcept;
    ParameterSet parameters() const noexcept;
    void setTempo (double beatsAMinute) noexcept;

    std::uint64_t generation() const noexcept { return generationCount; }
    std::uint64_t revision() const noexcept { return revisionCount; }        ///< Rises when a build may be needed.
    std::uint64_t replacements() const noexcept { return replacementCount; } ///< Calls of replace().
    std::uint64_t moves() const noexcept { return moveCount; } ///< Changes by setPosition(), but of Bypass.

    struct Snapshot
    {
        std::uint64_t revision = 0, generation = 0;
        Patch patch;
    };

    /** These take a short lock. They never give half of one replace() and half of another. */
    Snapshot snapshot() const;
    Patch get() const { return snapshot().patch; }

    /** Which parameters a replacement sets, besides the source's details. */
    enum class Scope : std::uint8_t
    {
        details, ///< None.
        source,  ///< A file: Source and Normalize, so a knob that was turned meanwhile stays.
        preset,  ///< All but Bypass.
        all      ///< And the tempo, unless the host has given one.
    };

    /** Returns the parameters that have changed. */
    std::vector<Param> replace (Patch next, Scope);

private:
    std::array<std::atomic<float>, parameterCount> all {};
    std::atomic<std::uint64_t> generationCount { 0 }, revisionCount { 0 }, replacementCount { 0 }, moveCount { 0 };

    std::atomic<float> tempo { Patch {}.tempo };
    std::atomic<bool> hasHostsTempo { false };

    mutable std::mutex mutex;
    SourceDetails details;
};
} // namespace faltung
