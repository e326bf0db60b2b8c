#pragma once

#include "Plugin/Core/Building/Plotter.h"
#include "Plugin/Core/Building/WorkerPool.h"
#include "Plugin/Core/Patch/SharedPatch.h"
#include "Plugin/Core/Playing/HandOver.h"

#include <condition_variable>

namespace faltung
{
/** Keeps the sound up to date with the patch: makes its kernel, offers that to the HandOver, and has it plotted.

    One such pass is a build job. One job runs at a time, mostly on a worker, and otherwise on a caller of catchUp().
    Of a stream of changes only the newest is built, and a worker's job is cancelled once it is overtaken. Nothing here
    is for a real-time audio thread, unless it says so.
*/
class Builder
{
public:
    /** A worker calls `onChange` when it sees that the patch has changed, with no lock held. */
    Builder (const SharedPatch&, std::function<void()> onChange);

    /** Makes a new HandOver, which lives until the next call. Waits for its kernel until 80 ms after the call; one that
        takes longer fades in when it is ready, and until then there is no wet signal.
    */
    HandOver& prepare (const HostLayout&);

    enum class Caller : std::uint8_t
    {
        worker,
        host,
        offlineRender
    };

    /** Runs a job on this thread, and returns once the patch as it is now has been built. */
    void catchUp (Caller);

    /** Any thread. While the host renders offline only the render hands over, so that it repeats exactly. */
    void setOffline (bool isNow) noexcept { isOffline.store (isNow, std::memory_order_relaxed); }

    /** Any thread. The convolver is made anew for calls of that size, but never for an offline render, whose bits must
        not depend on it.
    */
    void setUsualFrames (std::size_t frames) noexcept { usualFrames.store (frames, std::memory_order_relaxed); }

    /** Any thread. The size of call that the last offer is tuned for. */
    std::size_t tunedFrames() const noexcept { return offeredFrames; }

    /** Any thread. While there is an editor, kernels are drawn, and are made even if the host plays nothing. */
    std::atomic<int> watchers { 0 };

    /** Any thread. An estimate until the kernel is made. */
    double tailSeconds() const noexcept { return tail; }

    /** Any thread. What Align adds to the latency of the newest kernel. */
    std::size_t alignedFrames() const noexcept { return aligned; }

    /** The last that was prepared. */
    HostLayout layout() const;

    /** The newest, which may not be playing yet. Null before the first. */
    std::shared_ptr<const BuiltKernel> kernel() const;
    std::shared_ptr<const PlotData> plotData() const { return plotter.latest(); }

private:
    using Clock = std::chrono::steady_clock;

    /** How far the work has come. A request is a revision of the patch in a layout. */
    struct Progress
    {
        std::uint64_t seen = 0, made = 0, offered = 0; ///< Requests.
        std::shared_ptr<const BuiltKernel> kernel, offeredKernel;

        std::optional<Clock::time_point> cacheKeptSince;
    };

    struct BuildJob;

    std::uint64_t request() const noexcept { return patch.revision() + preparations; }
    std::size_t framesToTuneFor() const noexcept { return isOffline ? 0 : usualFrames.load(); }
    bool mustOffer (Caller) const noexcept;
    bool mayDraw (Caller) const noexcept;
    bool needsKernel (Caller) const noexcept;
    bool hasIdleCache() const;
    bool hasWork (Caller) const;

    void workInBackground();
    void runJob (Caller, std::unique_lock<std::mutex>&);
    void cancelIfOvertaken (BuildJob&);

    void build (BuildJob&);
    std::shared_ptr<const BuiltKernel> makeAndOffer (const BuildJob&, const Patch&, const Notice& = {});
    std::shared_ptr<const BuiltKernel> makeWhatFits (const BuildJob&);
    bool isPlaying (const BuildJob&, const BuiltKernel&) const;
    void offer (const BuildJob&, const BuiltKernel&);
    void bridge (const BuildJob&, const Kernel&, ConvolverSlot::Options);
    void publish (const BuildJob&, const std::shared_ptr<const BuiltKernel>&);

    const SharedPatch& patch;
    const std::function<void()> onChange;
    std::atomic<bool> isOffline { false };
    std::atomic<double> tail;
    std::atomic<std::size_t> aligned { 0 }, usualFrames { 0 }, offeredFrames { 0 };
    std::atomic<std::uint64_t> preparations { 0 };
    std::atomic<int> waitingCallers { 0 };

    mutable std::mutex mutex;
    std::condition_variable progressed;
    HostLayout prepared;
    std::shared_ptr<HandOver> handOver;
    Progress progress;
    Clock::time_point workerRestsUntil;
    bool isJobRunning = false;

    // These belong to the running job.
    KernelMaker maker;
    Plotter plotter;
    unsigned overtakenInARow = 0;

    PoolClient client; ///< Last, so that its work ends first.
};
} // namespace faltung
