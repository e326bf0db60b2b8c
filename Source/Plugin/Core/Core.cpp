#include "Plugin/Core/Core.h"

#include "Files/Paths.h"
#include "Kernels/Error.h"
#include "Plugin/Core/SoundFiles.h"
#include "Plugin/Core/State.h"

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

Core::Notice noticeOf (const std::exception& problem)
{
    return { withoutFolder (describeProblem (problem)), true };
}
} // namespace

Core::Core (Host callbacks) : host (std::move (callbacks)) {}

Core::~Core()
{
    {
        const std::lock_guard lock (mutex);
        mustStop = true;
    }

    wake.notify_all();
    worker.join();
}

void Core::prepare (const Layout& layout)
{
    player.prepare (layout);
    reportLatency();
}

void Core::process (float* const* channels, std::size_t frames, Player::Pace pace, bool isBypassed) noexcept
{
    if (pace == Player::Pace::offline)
        waitForJobs();

    player.process (channels, frames, pace, isBypassed);

    if (pace == Player::Pace::offline)
        reportLatency();
}

// The host may answer by preparing the plugin again, on this thread or on another that it waits for. So this
// wait has a limit, past which the worker reports instead.
void Core::reportLatency()
{
    const std::unique_lock lock (reporting, std::chrono::system_clock::now() + std::chrono::milliseconds (100));

    if (const auto latency = store.sound().latency (player.layout().rate);
        lock && std::exchange (reportedLatency, latency) != latency)
        host.latencyChanged (latency);
}

std::string Core::saveState() const
{
    return faltung::saveState (store.sound());
}

void Core::restoreState (std::string_view state)
{
    std::vector<Param> changed;

    try
    {
        auto sound = loadState (state);
        const auto playing = store.sound().extras.file;

        // Hosts restore for undo too, and then the response is mostly the one that is playing.
        if (playing && sound.extras.file && *playing == *sound.extras.file)
            sound.extras.file = playing;

        std::unique_lock lock (mutex);
        ++restores;
        jobs.clear();
        notice = {};
        changed = store.replace (std::move (sound), nullptr);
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
        host.soundReplaced (changed, false);

    reportLatency();
}

void Core::loadResponse (std::vector<std::string> paths)
{
    if (paths.empty())
        return;

    submit ({ [this, paths = std::move (paths)] (Sound& sound, Warnings& warnings)
              {
                  failedPath.clear();
                  sound = withResponse (sound, paths, player.layout(), warnings);
                  return Notice {};
              },
              true });
}

void Core::loadNeighbor (int steps)
{
    submit ({ [this, steps] (Sound& sound, Warnings& warnings)
              {
                  if (! sound.extras.file)
                      throw Error ("Load a file first; these buttons then go through its folder");

                  failedPath = neighborOf (failedPath.empty() ? sound.extras.file->path : failedPath, steps);
                  sound = withResponse (sound, { failedPath }, player.layout(), warnings);
                  failedPath.clear();
                  return Notice {};
              } });
}

void Core::loadPreset (std::string nameOrPath)
{
    submit ({ [this, name = std::move (nameOrPath)] (Sound& sound, Warnings& warnings)
              {
                  failedPath.clear();
                  sound = withPreset (sound, name, player.layout(), warnings);
                  return Notice {};
              } });
}

void Core::exportPreset (std::string path)
{
    submit ({ [this, path = std::move (path)] (const Sound& sound, const Warnings&)
              {
                  return Notice { "Exported. This renders a folder with the same sound:", false,
                                  faltung::exportPreset (sound, player.layout(), path) };
              } });
}

void Core::submit (Job job)
{
    {
        const std::lock_guard lock (mutex);

        if (job.replacesFile && ! jobs.empty() && jobs.back().replacesFile)
            jobs.pop_back();

        jobs.push_back (std::move (job));
    }

    wake.notify_all();
}

void Core::waitForJobs()
{
    std::unique_lock lock (mutex);
    jobsDone.wait (lock, [this] { return jobs.empty() && ! isBusy; });
}

void Core::settle()
{
    waitForJobs();
    player.update();
    reportLatency();
}

void Core::runJob (const Job& job, std::uint64_t restoresBefore)
{
    const auto before = store.sound();
    auto sound = before;
    Notice result;

    try
    {
        Warnings warnings;
        result = job.run (sound, warnings);
        result.text = warnings.empty() ? result.text : withoutFolder (warnings.front());
    }
    catch (const std::exception& problem)
    {
        result = noticeOf (problem);
    }

    std::unique_lock lock (mutex);
    const auto isChange =
        ! (sound.extras == before.extras && sound.positions == before.positions) && restores == restoresBefore;
    const auto changed = isChange ? store.replace (std::move (sound), &before) : std::vector<Param> {};
    notice = restores == restoresBefore ? result : notice;
    isBusy = false;
    lock.unlock();

    jobsDone.notify_all();

    if (isChange)
        host.soundReplaced (changed, true);
}

void Core::refresh()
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

void Core::work()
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

Core::Status Core::status() const
{
    const auto built = player.built();
    const std::lock_guard lock (mutex);
    const auto showsProblem = notice.text.empty() && built && ! built->problem.empty() && built != dismissed.lock();
    return { picture, store.sound().extras.file, showsProblem ? Notice { built->problem, true } : notice,
             isBusy || ! jobs.empty() };
}

void Core::dismissNotice()
{
    const auto built = player.built();
    const std::lock_guard lock (mutex);
    notice = {};
    dismissed = built;
}
} // namespace faltung
