#include "Plugin/Core/Building/Loader.h"

#include "Base/Checkpoint.h"
#include "Base/Messages/Diagnostic.h"
#include "Plugin/Core/Building/KernelMaker.h"
#include "Plugin/Core/Storage/Export.h"

namespace faltung
{
namespace
{
SharedPatch::Scope scopeFor (IrSlot slot)
{
    return slot == IrSlot::first ? SharedPatch::Scope::source : SharedPatch::Scope::details;
}

Notice load (Patch& next, IrSlot slot, const std::vector<std::string>& paths, const HostLayout& now, Warnings& warnings)
{
    next = withIr (next, slot, paths, now, warnings);

    if (slot == IrSlot::second)
        return {};

    normalizeUnlessFilter (next);
    return { {}, false, {}, suggestionsFor (next, now, paths.size() == 1) };
}
} // namespace

Loader::Loader (EditHistory& edited, std::function<HostLayout()> layoutNow,
                std::function<void (const std::vector<Param>&)> edit)
    : editHistory (edited), layout (std::move (layoutNow)), onEdit (std::move (edit))
{}

void Loader::loadIr (std::vector<std::string> paths, IrSlot slot)
{
    if (! paths.empty())
        submit ({ [slot, paths = std::move (paths)] (Patch& next, const HostLayout& now, Warnings& warnings)
                  { return load (next, slot, paths, now, warnings); },
                  scopeFor (slot), slot });
}

void Loader::loadNeighbor (int steps, IrSlot slot)
{
    submit ({ [this, steps, slot] (Patch& next, const HostLayout& now, Warnings& warnings)
              {
                  if (! next.details.in (slot))
                      throw Error ("Load a file first; these buttons then go through its folder");

                  const auto embedded = next.details.in (slot);
                  const auto paths =
                      neighborOf (failure.after.lock() == embedded ? failure.path : embedded->path, steps);

                  try
                  {
                      return load (next, slot, paths, now, warnings);
                  }
                  catch (const std::exception&)
                  {
                      failure = { embedded, paths.back() };
                      throw;
                  }
              },
              scopeFor (slot) });
}

void Loader::loadPreset (std::string nameOrPath)
{
    submit ({ [name = std::move (nameOrPath)] (Patch& next, const HostLayout& now, Warnings& warnings)
              {
                  next = withPreset (next, name, now, warnings);
                  return Notice {};
              },
              SharedPatch::Scope::preset });
}

void Loader::exportPreset (std::string path)
{
    submit ({ [path = std::move (path)] (const Patch& exported, const HostLayout& now, const Warnings&)
              {
                  const auto settings = playedSettings (exported, now);
                  const auto command = faltung::exportPreset (exported, settings, now, path);
                  const auto difference = differenceOfCommand (exported, settings, now);
                  return Notice { difference.empty() ? "Exported. This renders a folder with the same sound:"
                                                     : "Exported, but " + difference + ":",
                                  false, command };
              } });
}

void Loader::savePreset (std::string path)
{
    submit ({ [path = std::move (path)] (Patch& saved, const HostLayout& now, const Warnings&)
              {
                  faltung::exportPreset (saved, playedSettings (saved, now), now, path);
                  saved = namedAfter (saved, path);
                  return Notice {};
              },
              SharedPatch::Scope::details });
}

void Loader::afterJobs (std::function<EditHistory::Changed()> step)
{
    submit ({ [] (const Patch&, const HostLayout&, const Warnings&) { return Notice {}; }, {}, {}, std::move (step) });
}

void Loader::submit (Job job)
{
    {
        const std::lock_guard lock (mutex);

        if (job.replaces && ! jobs.empty() && jobs.back()->replaces == job.replaces)
            jobs.pop_back();

        ++submitted;
        jobs.push_back (std::make_shared<const Job> (std::move (job)));
    }

    client.wake();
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

    auto next = editHistory.project().patch;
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
        result = job->run (next, next.layoutOn (layout()), warnings);
        result = Notice::of (warnings).followedBy (result);
    }
    catch (const std::exception& problem)
    {
        result = Notice::of (problem);
    }

    lock.lock();

    if (! isWanted())
        return;

    const auto isEdit = (job->edits || job->step) && ! result.isError;
    EditHistory::Changed changed;

    if (isEdit)
        changed = job->step ? job->step() : editHistory.load (next, *job->edits);

    if (! job->step || ! changed.empty() || editHistory.project().patch.details != next.details)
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
