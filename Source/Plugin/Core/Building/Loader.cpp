#include "Plugin/Core/Building/Loader.h"

#include "Base/Checkpoint.h"
#include "Base/Messages/Diagnostic.h"
#include "Plugin/Core/Building/KernelMaker.h"
#include "Plugin/Core/Storage/Export.h"
#include <utility>

namespace faltung
{
namespace
{
SharedPatch::Scope scopeFor (IrSlot slot)
{
    return slot == IrSlot::first ? SharedPatch::Scope::source : SharedPatch::Scope::details;
}

/** A fix for reading a file is no change of a parameter, but another try at the load. */
Notice noticeOfReading (Diagnostic diagnostic, const LoadRequest& request)
{
    const auto suggestions = suggestionsForReading (diagnostic, request);
    diagnostic.fixes.clear();
    return Notice::of (diagnostic).followedBy ({ .suggestions = suggestions });
}

/** An offer to reset the shaping, if a file has taken the place of another kind of sound. */
Notice noticeOfChange (SoundKind before, const Patch& next)
{
    const auto after = soundKindOf (next);
    const auto isOtherKind = after == SoundKind::cabinet
                                 ? before != after
                                 : isReverb (after) && (before == SoundKind::cabinet || before == SoundKind::gaussian);
    const auto reset =
        isOtherKind && sourceChoiceOf (next) == SourceChoice::file ? resetOfShaping (next) : std::nullopt;
    return reset ? Notice { .suggestions = { *reset } } : Notice {};
}
} // namespace

Loader::Loader (EditHistory& edited, std::function<HostLayout()> layoutNow,
                std::function<void (const std::vector<Param>&)> edit)
    : editHistory (edited), layout (std::move (layoutNow)), onEdit (std::move (edit))
{}

Notice Loader::loadInto (Patch& next, const LoadRequest& request, const HostLayout& now, Warnings& warnings) const
{
    // While the offer to reset stands, any file counts as another kind of sound, as it does after the Gaussian.
    const auto offered = notice().suggestions;
    const auto isResetOffered =
        std::any_of (offered.begin(), offered.end(), [] (const Suggestion& each) { return each.label == resetLabel; });
    const auto before = isResetOffered ? SoundKind::gaussian : soundKindOf (next);
    Notice result;

    try
    {
        next = withIr (next, request, now, warnings);
    }
    catch (const Error& problem)
    {
        result = noticeOfReading (problem.diagnostic, request);
    }

    for (const auto& warning : std::exchange (warnings, {}))
        result = result.followedBy (noticeOfReading (warning, request));

    if (result.isError)
        return result;

    if (request.slot == IrSlot::second)
        return isResetOffered ? result.followedBy (noticeOfChange (before, next)) : result;

    normalizeUnlessFilter (next);
    result = result.followedBy (noticeOfChange (before, next));

    for (auto& suggestion : suggestionsFor (next, now, request.paths.size() == 1))
        result.suggestions.push_back (std::move (suggestion));

    return result;
}

void Loader::loadIr (std::vector<std::string> paths, IrSlot slot)
{
    load ({ std::move (paths), slot });
}

void Loader::load (LoadRequest request)
{
    if (const auto slot = request.slot; ! request.paths.empty())
        submit ({ [this, request = std::move (request)] (Patch& next, const HostLayout& now, Warnings& warnings)
                  { return loadInto (next, request, now, warnings); },
                  scopeFor (slot), slot });
}

void Loader::chooseSource (SourceChoice choice)
{
    submit ({ [choice] (Patch next, const HostLayout&, const Warnings&)
              {
                  const auto before = soundKindOf (next);
                  faltung::chooseSource (next, choice, false);
                  return noticeOfChange (before, next);
              },
              {},
              {},
              [this, choice]
              {
                  const auto isMixLocked = editHistory.status().isMixLocked;
                  return editHistory.edit ([&] (Patch& next) { faltung::chooseSource (next, choice, isMixLocked); });
              } });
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

                  // It counts as failed until it has loaded.
                  failure = { embedded, paths.back() };
                  auto result = loadInto (next, { paths, slot }, now, warnings);

                  if (! result.isError)
                      failure = {};

                  return result;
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
                  const auto settings = playedSettings (saved, now);
                  faltung::exportPreset (saved, settings, now, path, originsOf (saved, settings));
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
