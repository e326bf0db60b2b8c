#pragma once

#include "Plugin/Core/Building/KernelMaker.h"
#include "Plugin/Core/Patch/SharedPatch.h"
#include "Plugin/Core/Playing/Meter.h"
#include "Plugin/Core/Playing/Mixer.h"

namespace faltung
{
/** Plays the sound in a SharedPatch, and keeps the kernel up with it.

    The audio thread calls process(), and any other thread the rest, but prepare() and release() never during process().
    Building holds a mutex that the audio thread takes only when the host renders offline.
*/
class Player
{
public:
    explicit Player (SharedPatch& sounds) : store (sounds), tail (store.patch().estimateTail()) {}

    /** The kernel is ready when this returns. */
    void prepare (const Layout&);
    void release();

    /** Builds the kernel and hands it over, if the sound has changed. Does nothing while the host renders offline,
        since then the moment of a change has to depend on the audio alone.
    */
    void update();

    enum class Pace : std::uint8_t
    {
        realTime, ///< Never allocates, frees, locks or waits.
        offline   ///< Builds a new kernel in line.
    };

    /** In place, on as many channels as the layout has outputs. */
    void process (float* const* channels, std::size_t frames, Pace, bool isBypassed) noexcept;

    /** Any thread: the next block starts with no past. */
    void reset() noexcept { mustReset = true; }

    void setPace (Pace pace) noexcept { isOffline = pace == Pace::offline; }

    /** The last that was prepared. */
    Layout layout() const;

    /** The newest kernel, which may not be playing yet. Null before the first. */
    std::shared_ptr<const BuiltKernel> built() const;

    /** Never waits. An estimate while the kernel cannot be built. */
    double tailSeconds() const noexcept { return tail; }

    /** For an editor: the meters run, and there is a kernel to show even if the host plays nothing. */
    std::atomic<int> watchers { 0 };
    std::array<Meter, 2> inputMeters, outputMeters;

private:
    void rebuildIfChanged();
    void publish (std::shared_ptr<const BuiltKernel>);

    SharedPatch& store;

    std::mutex building;
    KernelMaker builder;
    std::optional<Patch> builtFrom;
    std::unique_ptr<LiveConvolver> live;
    std::optional<Mixer> mixer;

    mutable std::mutex publishing;
    Layout prepared; ///< Written under both mutexes, so read under either.
    std::shared_ptr<const BuiltKernel> newest;

    std::atomic<double> tail;

    /** A preset's levels wait for its kernel. On the old kernel they could be far too loud. */
    std::atomic<std::uint64_t> replacementsBuilt { 0 };
    Mixer::Levels levels {};

    std::atomic<bool> mustReset { false }, isOffline { false };
};
} // namespace faltung
