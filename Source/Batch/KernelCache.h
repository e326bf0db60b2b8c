#pragma once

#include "Batch/Variation.h"
#include "Render/RenderKernel.h"

#include <future>
#include <list>
#include <map>

namespace faltung
{
/** Makes the kernel of a job once for each kind of audio, and keeps those that were used last. Any thread may
    ask.
*/
class KernelCache
{
public:
    /** The files of a pool take the place of the sources' IR, and are read when they are needed. */
    KernelCache (RenderJob job, Sources sources, std::vector<std::string> pool = {},
                 std::vector<SettingRange> varied = {})
        : renderJob (std::move (job)), loaded (std::move (sources)), poolFiles (std::move (pool)),
          settingRanges (std::move (varied))
    {}

    const RenderJob& job() const noexcept { return renderJob; }
    const std::vector<std::string>& pool() const noexcept { return poolFiles; }

    const std::vector<SettingRange>& ranges() const noexcept { return settingRanges; }

    /** Makes a kernel for other settings than the job's, with the same files. It is not kept. */
    std::shared_ptr<const RenderKernel> makeFor (const Settings&, const AudioKind&, std::size_t ir) const;

    /** There will be only one input, so get() may free the sources before it transforms the kernel. */
    void expectOneUse() noexcept { isUsedOnce = poolFiles.empty() && settingRanges.empty(); }

    /** `ir` is an index into the pool. Throws Error if that IR cannot be read, or does not fit the audio. */
    std::shared_ptr<const RenderKernel> get (const AudioKind&, std::size_t ir = 0);

    /** Throws what get() would, without making a kernel for the second time. */
    void check (const AudioKind&, std::size_t ir);

private:
    using Key = std::pair<AudioKind, std::size_t>;

    /** It stays when its kernel is dropped. One that has failed keeps its error. */
    struct Entry
    {
        std::shared_future<std::shared_ptr<const RenderKernel>> kernel;
        std::optional<std::list<Entry*>::iterator> place;
        std::size_t bytes = 0;
        bool hasWorked = false;
    };

    std::shared_ptr<const RenderKernel> make (const Key&);
    std::shared_ptr<const RenderKernel> makeFrom (const Settings&, Sources, const Key&) const;
    void noteUse (Entry&, std::size_t bytes);

    RenderJob renderJob;
    Sources loaded;
    std::vector<std::string> poolFiles;
    std::vector<SettingRange> settingRanges;
    bool isUsedOnce = false;

    std::mutex mutex;
    std::map<Key, Entry> entries;
    std::list<Entry*> kept; ///< The last used first.
    std::size_t keptBytes = 0;
};
} // namespace faltung
