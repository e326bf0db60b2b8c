#include "Plugin/Core/Building/Builder.h"

#include "Base/Checkpoint.h"
#include "Plugin/Core/Patch/HostRecall.h"

#include <utility>

namespace faltung
{
namespace
{
using namespace std::chrono_literals;

constexpr auto longestPrepare = 80ms;
constexpr auto workerRest = 10ms;  ///< The pause between builds under automation. A fade takes longer anyway.
constexpr auto cacheLifetime = 5s; ///< The cache is dropped after this time, unless an editor is open.

/** How long a knob has to rest before the build of its earlier value is given up. This doubles with each build in a row
    that is given up, so that the sound follows automation in steps too, however long a build takes.
*/
constexpr auto firstPatience = 30ms;

/** See bridge(). The taps are those of all paths, and take 16 bytes each in a convolver. */
constexpr std::size_t leastBridgedTaps = std::size_t { 1 } << 25;
constexpr double bridgeSeconds = 4;
constexpr auto longestBridgeWait = 500ms;

HandOver::Levels levelsOf (const SharedPatch::Snapshot& snapshot)
{
    return { snapshot.patch.parameters.gains(), snapshot.generation };
}
} // namespace

struct Builder::BuildJob
{
    Caller caller;
    HostLayout layout;
    std::shared_ptr<HandOver> target; ///< Null if this job offers nothing.
    std::uint64_t preparations, replacements;
    std::size_t usualFrames;
    SharedPatch::Snapshot snapshot {};

    std::uint64_t latestRevision = 0;
    Clock::time_point latestChange {};

    std::uint64_t request() const noexcept { return snapshot.revision + preparations; }
};

Builder::Builder (const SharedPatch& followed, std::function<void()> changed)
    : patch (followed), onChange (std::move (changed)), tail (patch.get().estimateTail()), progress { request() },
      client (
          [this]
          {
              const std::lock_guard lock (mutex);
              const auto isDue =
                  ! isJobRunning && waitingCallers == 0 && Clock::now() >= workerRestsUntil && hasWork (Caller::worker);
              return isDue ? request() : 0;
          },
          [this] { workInBackground(); })
{}

HandOver& Builder::prepare (const HostLayout& layout)
{
    const auto deadline = Clock::now() + longestPrepare;
    const auto now = patch.snapshot();
    auto fresh =
        std::make_shared<HandOver> (BuiltKernel::silent (now.patch, layout).prepared.kernel, levelsOf (now), layout);
    auto& result = *fresh;

    std::unique_lock lock (mutex);
    ++preparations;
    prepared = layout;
    workerRestsUntil = {};
    handOver.swap (fresh);
    progress.offeredKernel.reset();
    tail = now.patch.estimateTail();
    lock.unlock();

    client.wake();
    fresh.reset();

    lock.lock();
    progressed.wait_until (lock, deadline, [this] { return isOffline || progress.offeredKernel != nullptr; });
    return result;
}

bool Builder::mustOffer (Caller caller) const noexcept
{
    return handOver && (progress.offered != request() || offeredFrames != framesToTuneFor())
           && (caller == Caller::offlineRender || ! isOffline);
}

bool Builder::mayDraw (Caller caller) const noexcept
{
    return watchers > 0 && caller != Caller::offlineRender;
}

// A kernel may be needed even if it is not to be played yet: for its plots, or for the latency that it has or had.
bool Builder::needsKernel (Caller caller) const noexcept
{
    return mayDraw (caller) || patch.normalized (Param::align) >= 0.5F || aligned > 0;
}

bool Builder::hasIdleCache() const
{
    return progress.cacheKeptSince && watchers == 0 && Clock::now() > *progress.cacheKeptSince + cacheLifetime;
}

bool Builder::hasWork (Caller caller) const
{
    const auto wanted = request();

    if (mustOffer (caller))
        return true;

    if ((needsKernel (caller) && progress.made != wanted)
        || (mayDraw (caller) && ! plotter.hasPlotted (progress.kernel)))
        return true;

    return caller != Caller::offlineRender
           && (progress.seen != wanted || (handOver && handOver->hasRetired()) || hasIdleCache());
}

void Builder::workInBackground()
{
    onChange();
    std::unique_lock lock (mutex);

    if (! isJobRunning)
        runJob (Caller::worker, lock);

    workerRestsUntil = Clock::now() + (progress.offeredKernel ? workerRest : 0ms);
    lock.unlock();
    onChange();
}

void Builder::catchUp (Caller caller)
{
    std::unique_lock lock (mutex);

    for (auto isDone = false; ! isDone && hasWork (caller);)
    {
        ++waitingCallers;
        progressed.wait (lock, [this] { return ! isJobRunning; });
        --waitingCallers;

        try
        {
            runJob (caller, lock);
            isDone = true;
        }
        catch (const Cancelled&) // NOLINT(bugprone-empty-catch): there is a new layout, so it goes round again
        {}
    }
}

void Builder::runJob (Caller caller, std::unique_lock<std::mutex>& lock)
{
    struct Ending
    {
        Builder& builder;
        std::unique_lock<std::mutex>& lock;

        ~Ending()
        {
            lock.lock();
            builder.isJobRunning = false;
            builder.progressed.notify_all();
        }
    };

    isJobRunning = true;
    const Ending ending { *this, lock };
    BuildJob job {
        caller, prepared, mustOffer (caller) ? handOver : nullptr, preparations, patch.replacements(), framesToTuneFor()
    };
    const auto playing = handOver;
    const auto dropsCache = hasIdleCache();

    if (dropsCache)
        progress.cacheKeptSince.reset();

    lock.unlock();

    if (playing)
        playing->collect();

    if (dropsCache)
        maker.dropCache();

    build (job);
}

void Builder::cancelIfOvertaken (BuildJob& job)
{
    if (preparations != job.preparations)
        throw Cancelled();

    const auto revision = patch.revision();

    if (job.caller != Caller::worker || revision == job.snapshot.revision)
        return;

    if (waitingCallers > 0 || patch.replacements() != job.replacements)
        throw Cancelled();

    if (std::exchange (job.latestRevision, revision) != revision)
    {
        job.latestChange = Clock::now();
    }
    else if (Clock::now() > job.latestChange + firstPatience * (1 << std::min (overtakenInARow, 12U)))
    {
        ++overtakenInARow;
        throw Cancelled();
    }
}

void Builder::build (BuildJob& job)
{
    job.snapshot = job.target && job.caller != Caller::offlineRender ? settledSnapshot (patch) : patch.snapshot();
    const ScopedCheck check ([&] { cancelIfOvertaken (job); });
    const auto& wanted = job.snapshot.patch;
    const auto alignedBefore = alignedFrames();

    std::unique_lock lock (mutex);
    const auto isMade = progress.made == job.request();
    tail = isMade ? tail.load() : wanted.estimateTail();
    progress.seen = job.request();
    auto built = progress.kernel;
    const auto makes = job.target || (needsKernel (job.caller) && ! isMade);

    if (makes)
        progress.cacheKeptSince = Clock::now();

    lock.unlock();

    if (makes)
        publish (job, built = makeWhatFits (job));

    overtakenInARow = 0;

    // The host is told of a new latency after the job, and that must not wait for the plots.
    if (built && mayDraw (job.caller) && (aligned == alignedBefore || job.caller != Caller::worker))
        plotter.plot (built, maker,
                      [&] { return job.caller == Caller::worker && patch.revision() != job.snapshot.revision; });
}

// The patch stays as it is, so a project that opens on a larger computer has its whole sound again.
std::shared_ptr<const BuiltKernel> Builder::makeWhatFits (const BuildJob& job)
{
    const auto& wanted = job.snapshot.patch;
    Notice notice;

    for (std::optional tried (wanted); tried; tried = tried->shortened())
    {
        try
        {
            return makeAndOffer (job, *tried, notice);
        }
        catch (const std::bad_alloc&)
        {
            maker.forget();
            notice = {
                .text =
                    "There is not enough memory for the whole IR, so a shorter one plays. The project keeps the whole",
                .topic = "memory"
            };
        }
        catch (const std::exception& problem)
        {
            notice = Notice::of (problem);
            break;
        }
    }

    auto silent = std::make_shared<const BuiltKernel> (BuiltKernel::silent (
        wanted, wanted.layoutOn (job.layout), notice.topic == "memory" ? Notice::of (std::bad_alloc()) : notice));
    offer (job, *silent);
    return silent;
}

std::shared_ptr<const BuiltKernel> Builder::makeAndOffer (const BuildJob& job, const Patch& wanted,
                                                          const Notice& notice)
{
    const auto layout = wanted.layoutOn (job.layout);

    if (const auto last = maker.lastKernel(); last && ! last->isWhole() && job.target && ! isPlaying (job, *last))
        maker.forget();

    offer (job, *maker.make (wanted, layout));
    auto built = maker.lighten();

    if (notice.isEmpty())
        return built;

    auto noted = *built;
    noted.notice = notice.followedBy (noted.notice);
    return std::make_shared<const BuiltKernel> (std::move (noted));
}

bool Builder::isPlaying (const BuildJob& job, const BuiltKernel& built) const
{
    const std::lock_guard lock (mutex);
    return progress.offeredKernel && progress.offeredKernel->hasTapsOf (built) && offeredFrames == job.usualFrames;
}

void Builder::offer (const BuildJob& job, const BuiltKernel& built)
{
    if (! job.target)
        return;

    if (isPlaying (job, built))
        return job.target->renew (job.snapshot.generation);

    const auto& kernel = built.prepared.kernel;
    const ConvolverSlot::Options options { built.layout.output.isAmbisonic(), built.prepared.plan.wiring.dryChannel,
                                           job.usualFrames };

    if (built.taps() >= leastBridgedTaps && static_cast<double> (kernel.length()) > 2 * bridgeSeconds * job.layout.rate)
        bridge (job, kernel, options);

    job.target->offer (kernel, levelsOf (job.snapshot), options);
}

// Two convolvers of a huge kernel would double the memory. So the kernel's first seconds take over from the old one,
// which is freed before the whole is built. Meanwhile the tail lacks the input that is older than those seconds.
void Builder::bridge (const BuildJob& job, const Kernel& kernel, ConvolverSlot::Options options)
{
    std::unique_lock lock (mutex);
    const auto old = std::exchange (progress.offeredKernel, nullptr);
    lock.unlock();

    if (! old || old->taps() < leastBridgedTaps / 2)
        return;

    options.mostTaps = static_cast<std::size_t> (bridgeSeconds * job.layout.rate);
    job.target->offer (kernel, levelsOf (job.snapshot), options);

    // An offline render is the audio thread, and takes the offer at once if nothing rings.
    if (job.caller == Caller::offlineRender)
        job.target->catchUpNow();
    else
        for (const auto end = Clock::now() + longestBridgeWait; ! job.target->hasRetired() && Clock::now() < end;
             checkpoint())
            std::this_thread::sleep_for (2ms);

    job.target->collect();
}

void Builder::publish (const BuildJob& job, const std::shared_ptr<const BuiltKernel>& built)
{
    const auto& kernel = built->prepared.kernel;
    std::unique_lock lock (mutex);
    const auto old = std::exchange (progress.kernel, built); // freed outside the lock
    progress.made = job.request();
    aligned = built->prepared.found.alignedFrames;
    tail = static_cast<double> (std::max (kernel.length(), kernel.timeZero())) / job.layout.rate;

    if (job.target && job.target == handOver)
    {
        progress.offered = job.request();
        progress.offeredKernel = built;
        offeredFrames = job.usualFrames;
    }

    lock.unlock();
    progressed.notify_all();
}

HostLayout Builder::layout() const
{
    const std::lock_guard lock (mutex);
    return prepared;
}

std::shared_ptr<const BuiltKernel> Builder::kernel() const
{
    const std::lock_guard lock (mutex);
    return progress.kernel;
}

} // namespace faltung
