#include "Plugin/Core/Building/Loader.h"

#include "Fft/Checkpoint.h"
#include "Settings/Error.h"

namespace faltung
{
Loader::Loader (SharedPatch& edited, std::function<Layout()> layoutNow,
                std::function<void (const std::vector<Param>&)> edit)
    : patch (edited), layout (std::move (layoutNow)), onEdit (std::move (edit))
{}

void Loader::loadResponse (std::vector<std::string> paths)
{
    if (paths.empty())
        return;

    submit ({ [this, paths = std::move (paths)] (Patch& next, const Layout& now, Warnings& warnings)
              {
                  failedPath.clear();
                  next = withResponse (next, paths, now, warnings);
                  return Notice {};
              },
              SharedPatch::Scope::source, true });
}

void Loader::loadNeighbor (int steps)
{
    submit ({ [this, steps] (Patch& next, const Layout& now, Warnings& warnings)
              {
                  if (! next.details.file)
                      throw Error ("Load a file first; these buttons then go through its folder");

                  const auto path = neighborOf (failedPath.empty() ? next.details.file->path : failedPath, steps);

                  try
                  {
                      next = withResponse (next, { path }, now, warnings);
                      failedPath.clear();
                      return Notice {};
                  }
                  catch (const std::exception&)
                  {
                      failedPath = path;
                      throw;
                  }
              },
              SharedPatch::Scope::source });
}

void Loader::loadPreset (std::string nameOrPath)
{
    submit ({ [this, name = std::move (nameOrPath)] (Patch& next, const Layout& now, Warnings& warnings)
              {
                  failedPath.clear();
                  next = withPreset (next, name, now, warnings);
                  return Notice {};
              },
              SharedPatch::Scope::preset });
}

void Loader::exportPreset (std::string path)
{
    submit ({ [path = std::move (path)] (const Patch& exported, const Layout& now, const Warnings&)
              {
                  return Notice { "Exported. This renders a folder with the same sound:", false,
                                  faltung::exportPreset (exported, now, path) };
              } });
}

void Loader::submit (Job job)
{
    {
        const std::lock_guard lock (mutex);

        if (job.replacesFile && ! jobs.empty() && jobs.back()->replacesFile)
            jobs.pop_back();

        ++submitted;
        jobs.push_back (std::make_shared<const Job> (std::move (job)));
    }

    seat.wake();
}

std::uint64_t Loader::request() const
{
    const std::lock_guard lock (mutex);
    return jobs.empty() ? 0 : submitted;
}

void Loader::runNextJob()
{
    std::unique_lock lock (mutex);

    if (jobs.empty())
        return;

    const auto job = jobs.front();
    const auto isWanted = [&] { return ! jobs.empty() && jobs.front() == job; };
    lock.unlock();

    auto next = patch.get();
    Notice result;

    try
    {
        const ScopedCheck check (
            [&]
            {
                if (const std::lock_guard guard (mutex); ! isWanted())
                    throw Cancelled();
            });

        Warnings warnings;
        result = job->run (next, layout(), warnings);
        result = warnings.empty() ? result : Notice::warning (warnings.front());
    }
    catch (const std::exception& problem)
    {
        result = Notice::error (problem);
    }

    lock.lock();

    if (! isWanted())
        return;

    const auto isEdit = job->edits && ! result.isError;
    const auto changed = isEdit ? patch.replace (std::move (next), *job->edits) : std::vector<Param> {};
    lastNotice = std::move (result);
    jobs.pop_front();
    lock.unlock();
    finished.notify_all();

    if (isEdit)
        onEdit (changed);
}

void Loader::cancelAll()
{
    const std::lock_guard lock (mutex);
    jobs.clear();
    finished.notify_all();
}

bool Loader::isBusy() const
{
    const std::lock_guard lock (mutex);
    return ! jobs.empty();
}

void Loader::waitUntilDone() const
{
    std::unique_lock lock (mutex);
    finished.wait (lock, [this] { return jobs.empty(); });
}

Notice Loader::notice() const
{
    const std::lock_guard lock (mutex);
    return lastNotice;
}

void Loader::post (Notice posted)
{
    const std::lock_guard lock (mutex);
    lastNotice = std::move (posted);
}
} // namespace faltung
