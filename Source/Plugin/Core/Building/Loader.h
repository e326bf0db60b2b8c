#pragma once

#include "Plugin/Core/Advice/Notice.h"
#include "Plugin/Core/Building/WorkerPool.h"
#include "Plugin/Core/Editing/EditHistory.h"
#include "Plugin/Core/Patch/SoundKind.h"
#include "Plugin/Core/Storage/PatchFiles.h"

#include <condition_variable>
#include <deque>

namespace faltung
{
/** Reads files into the patch and writes it out, on a worker, in the order of asking. What goes wrong leaves the patch
   as it was, and a notice. For any thread but a real-time audio thread.
*/
class Loader
{
public:
    /** A worker calls `onEdit` with the parameters that a load has set, and with no lock held. */
    Loader (EditHistory&, std::function<HostLayout()> layout, std::function<void (const std::vector<Param>&)> onEdit);

    /** These return at once. */
    void loadIr (std::vector<std::string> paths, IrSlot = IrSlot::first);
    void load (LoadRequest);
    void loadNeighbor (int steps, IrSlot = IrSlot::first);
    void loadPreset (std::string nameOrPath);
    void exportPreset (std::string path);

    /** An export, after which the sound has that name. */
    void savePreset (std::string path);

    /** See faltung::chooseSource(). */
    void chooseSource (SourceChoice);

    /** Runs a quick step of the edit history after the earlier jobs, under the loader's lock. A new sound clears the
        notice.
    */
    void afterJobs (std::function<EditHistory::Changed()> step);

    /** No load that was asked for so far will change the patch. */
    void cancelAll();

    bool isBusy() const;
    void waitUntilDone() const;

    /** The last job's notice, unless another was posted since. */
    Notice notice() const;
    void post (Notice);

private:
    struct Job
    {
        std::function<Notice (Patch&, const HostLayout&, Warnings&)> run;
        std::optional<SharedPatch::Scope> edits;
        std::optional<IrSlot> replaces; ///< Of several consecutive loads into this slot, only the last is run.
        std::function<EditHistory::Changed()> step;
    };

    Notice loadInto (Patch&, const LoadRequest&, const HostLayout&, Warnings&) const;
    void submit (Job);
    std::uint64_t request() const;
    void runNextJob();

    EditHistory& editHistory;
    const std::function<HostLayout()> layout;
    const std::function<void (const std::vector<Param>&)> onEdit;

    mutable std::mutex mutex;
    mutable std::condition_variable finished;
    std::deque<std::shared_ptr<const Job>>
        jobs; ///< The first stays until it is done. If it is taken out, it is cancelled.
    std::uint64_t submitted = 0;
    Notice lastNotice;

    /** The worker's own. Going through a folder goes on from a file that would not load, while the same one plays. */
    struct
    {
        std::weak_ptr<const EmbeddedIr> after;
        std::string path;
    } failure;

    PoolClient client { [this] { return request(); },
                        [this] { runNextJob(); } }; ///< Last, so that its work ends first.
};
} // namespace faltung
