#include "Plugin/Core/Instance.h"

#include "Files/Paths.h"
#include "Kernels/Error.h"
#include "Plugin/Core/Patch/PatchFiles.h"
#include "Plugin/Core/Patch/State.h"

#include <utility>

namespace faltung
{
namespace
{
constexpr std::chrono::milliseconds lookingInterval { 15 };

/** A window has no room for the folders, and the user has just chosen the file. */
std::string withoutFolder (std::string message)
{
    if (const auto end = message.find (": ");
        end != std::string::npos && toPath (message.substr (0, end)).is_absolute())
        message.erase (0, message.find_last_of ("/\\", end) + 1);

    return message;
}

Instance::Notice noticeOf (const std::exception& problem)
{
    return { withoutFolder (describeProblem (problem)), true };
}
} // namespace

Instance::Instance (Host callbacks) : host (std::move (callbacks)) {}

Instance::~Instance()
{
    {
        const std::lock_guard lock (mutex);
        mustStop = true;
    }

    wake.notify_all();
    worker.join();
}

void Instance::prepare (const Layout& layout)
{
    player.prepare (layout);
    reportLatency();
}

void Instance::process (float* const* channels, std::size_t frames, Player::Pace pace, bool isBypassed) noexcept
{
    if (pace == Player::Pace::offline)
        waitForJobs();

    player.process (channels, frames, pace, isBypassed);

    if (pace == Player::Pace::offline)
        reportLatency();
}

// The host may answer by preparing the plugin again, on this thread or on another that it waits for. So this
// wait has a limit, past which the worker reports instead.
void Instance::reportLatency()
{
    const std::unique_lock lock (reporting, std::chrono::system_clock::now() + std::chrono::milliseconds (100));

    if (const auto latency = store.patch().latency (player.layout().rate);
        lock && std::exchange (reportedLatency, latency) != latency)
        host.latencyChanged (latency);
}

std::string Instance::saveState() const
{
    return faltung::saveState (store.patch());
}

void Instance::restoreState (std::string_view state)
{
    std::vector<Param> changed;

    try
    {
        auto patch = loadState (state);
        const auto playing = store.patch().details.file;

        // Hosts restore for undo too, and then the response is mostly the one that is playing.
        if (playing && patch.details.file && *playing == *patch.details.file)
            patch.details.file = playing;

        std::unique_lock lock (mutex);
        ++restores;
        jobs.clear();
        notice = {};
        changed = store.replace (std::move (patch), nullptr);
        lock.unlock();

        jobsDone.notify_all();
        player.update();
    }
    catch (const std::exception& problem)
    {
        const std::lock_guard lock (mutex);
        notice = noticeOf (problem);
    }

    if (! changed.empty())
        host.patchReplaced (changed, false);

    reportLatency();
}

void Instance::loadResponse (std::vector<std::string> paths)
{
    if (paths.empty())
        return;

    submit ({ [this, paths = std::move (paths)] (Patch& patch, Warnings& warnings)
              {
                  failedPath.clear();
                  patch = withResponse (patch, paths, player.layout(), warnings);
                  return Notice {};
              },
              true });
}

void Instance::loadNeighbor (int steps)
{
    submit ({ [this, steps] (Patch& patch, Warnings& warnings)
              {
                  if (! patch.details.file)
                      throw Error ("Load a file first; these buttons then go through its folder");

                  failedPath = neighborOf (failedPath.empty() ? patch.details.file->path : failedPath, steps);
                  patch = withResponse (patch, { failedPath }, player.layout(), warnings);
                  failedPath.clear();
                  return Notice {};
              } });
}

void Instance::loadPreset (std::string nameOrPath)
{
    submit ({ [this, name = std::move (nameOrPath)] (Patch& patch, Warnings& warnings)
              {
                  failedPath.clear();
                  patch = withPreset (patch, name, player.layout(), warnings);
                  return Notice {};
              } });
}

void Instance::exportPreset (std::string path)
{
    submit ({ [this, path = std::move (path)] (const Patch& patch, const Warnings&)
              {
                  return Notice { "Exported. This renders a folder with the same sound:", false,
                                  faltung::exportPreset (patch, player.layout(), path) };
              } });
}

void Instance::submit (Job job)
{
    {
        const std::lock_guard lock (mutex);

        if (job.replacesFile && ! jobs.empty() && jobs.back().replacesFile)
            jobs.pop_back();

        jobs.push_back (std::move (job));
    }

    wake.notify_all();
}

void Instance::waitForJobs()
{
    std::unique_lock lock (mutex);
    jobsDone.wait (lock, [this] { return jobs.empty() && ! isBusy; });
}

void Instance::settle()
{
    waitForJobs();
    player.update();
    reportLatency();
}

void Instance::runJob (const Job& job, std::uint64_t restoresBefore)
{
    const auto before = store.patch();
    auto patch = before;
    Notice result;

    try
    {
        Warnings warnings;
        result = job.run (patch, warnings);
        result.text = warnings.empty() ? result.text : withoutFolder (warnings.front());
    }
    catch (const std::exception& problem)
    {
        result = noticeOf (problem);
    }

    std::unique_lock lock (mutex);
    const auto isChange =
        ! (patch.details == before.details && patch.positions == before.positions) && restores == restoresBefore;
    const auto changed = isChange ? store.replace (std::move (patch), &before) : std::vector<Param> {};
    notice = restores == restoresBefore ? result : notice;
    isBusy = false;
    lock.unlock();

    jobsDone.notify_all();

    if (isChange)
        host.patchReplaced (changed, true);
}

void Instance::refresh()
{
    try
    {
        reportLatency();
        player.update();

        if (const auto built = player.built(); player.watchers > 0 && built && built != pictured.lock())
        {
            pictured = built;
            auto drawn = std::make_shared<const Picture> (*built);
            const std::lock_guard lock (mutex);
            picture = std::move (drawn);
        }
    }
    catch (const std::exception& problem)
    {
        const std::lock_guard lock (mutex);
        notice = noticeOf (problem);
    }
}

void Instance::work()
{
    std::unique_lock lock (mutex);

    while (! wake.wait_for (lock, lookingInterval, [this] { return mustStop || ! jobs.empty(); }) || ! mustStop)
    {
        if (! jobs.empty())
        {
            const auto job = std::move (jobs.front());
            const auto restoresBefore = restores;
            jobs.pop_front();
            isBusy = true;
            lock.unlock();
            runJob (job, restoresBefore);
            lock.lock();
        }

        if (jobs.empty() && ! mustStop)
        {
            lock.unlock();
            refresh();
            lock.lock();
        }
    }
}

Instance::Status Instance::status() const
{
    const auto built = player.built();
    const std::lock_guard lock (mutex);
    const auto showsProblem = notice.text.empty() && built && ! built->problem.empty() && built != dismissed.lock();
    return { picture, store.patch().details.file, showsProblem ? Notice { built->problem, true } : notice,
             isBusy || ! jobs.empty() };
}

void Instance::dismissNotice()
{
    const auto built = player.built();
    const std::lock_guard lock (mutex);
    notice = {};
    dismissed = built;
}
} // namespace faltung
