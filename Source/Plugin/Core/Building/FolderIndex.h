#pragma once

#include "Files/IrFolder.h"
#include "Plugin/Core/Building/WorkerPool.h"

#include <map>
#include <mutex>
#include <optional>

namespace faltung
{
/** A folder as the browser shows it. A worker lists it, and opens only the files that are asked about, so no call here
   touches the disk. For any thread but a real-time audio thread.
*/
class FolderIndex
{
public:
    struct Listing
    {
        std::string folder, problem;
        std::vector<std::string> subfolders;
        std::vector<IrSet> sets; ///< The names of their files begin at `folder`.
        bool isCutShort = false; ///< A search has stopped at its limit.
    };

    /** Starts listing the folder, even if it is the current one. A search lists the IRs of the folders below it too,
        the nearest first.
    */
    void open (std::string folder, bool isSearch = false);

    /** Shows IRs from anywhere, which have absolute paths. */
    void show (std::vector<IrSet>);

    /** The current listing, which is the previous folder's until the new one is ready. Never null. */
    std::shared_ptr<const Listing> listing() const;

    /** A set's length and channels, or "unreadable". It gives nothing until the set has been read. The set asked for
        last is read first.
    */
    std::optional<std::string> describe (const Listing&, std::size_t set);

    /** Rises with every answer. */
    std::uint64_t revision() const noexcept { return answers; }

private:
    std::uint64_t request() const;
    void replace (std::shared_ptr<const Listing>);
    void work();

    mutable std::mutex mutex;
    std::optional<std::pair<std::string, bool>> wantedFolder; ///< And whether it is a search.
    std::shared_ptr<const Listing> current = std::make_shared<const Listing>();
    std::map<std::size_t, std::optional<std::string>> descriptions;
    std::vector<std::size_t> wantedSets;
    std::uint64_t questions = 0;
    std::atomic<std::uint64_t> answers { 0 };

    PoolClient client { [this] { return request(); }, [this] { work(); } }; ///< Last, so that its work ends first.
};
} // namespace faltung
