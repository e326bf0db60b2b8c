#include "Plugin/Core/Building/FolderIndex.h"

#include "Base/Checkpoint.h"

namespace faltung
{
namespace
{
FolderIndex::Listing list (const std::string& folder)
{
    FolderIndex::Listing listing { folder };

    try
    {
        std::error_code problem;
        const auto entries = listFolder (toPath (folder), problem);
        listing.problem = problem ? problem.message() : "";
        listing.sets = irSets (entries);
        std::map<std::string, std::string> inOrder;

        for (const auto& [name, kind] : entries)
            if (kind == FileKind::folder && ! name.starts_with ('.'))
                inOrder[listingKey (name)] = name;

        for (const auto& entry : inOrder)
            listing.subfolders.push_back (entry.second);
    }
    catch (const std::exception& problem)
    {
        listing.problem = problem.what();
    }

    return listing;
}

std::string describeOrRefuse (const FolderIndex::Listing& listing, std::size_t set)
{
    try
    {
        return describeSet (toPath (listing.folder), listing.sets[set]);
    }
    catch (const std::exception&)
    {
        return "unreadable";
    }
}
} // namespace

void FolderIndex::open (std::string folder)
{
    {
        const std::lock_guard lock (mutex);
        wantedFolder = std::move (folder);
        ++questions;
    }

    client.wake();
}

std::shared_ptr<const FolderIndex::Listing> FolderIndex::listing() const
{
    const std::lock_guard lock (mutex);
    return current;
}

std::optional<std::string> FolderIndex::describe (const Listing& listing, std::size_t set)
{
    const std::lock_guard lock (mutex);

    if (&listing != current.get())
        return std::nullopt;

    const auto [found, isNew] = descriptions.try_emplace (set);

    if (isNew)
    {
        wantedSets.push_back (set);
        ++questions;
    }

    return found->second;
}

std::uint64_t FolderIndex::request() const
{
    const std::lock_guard lock (mutex);
    return wantedFolder || ! wantedSets.empty() ? questions : 0;
}

// A question stays until it is answered, since the work may be cancelled.
void FolderIndex::work()
{
    for (;; checkpoint())
    {
        std::unique_lock lock (mutex);

        if (const auto folder = wantedFolder)
        {
            lock.unlock();
            auto listing = std::make_shared<const Listing> (list (*folder));
            lock.lock();
            current.swap (listing);
            descriptions.clear();
            wantedSets.clear();

            if (wantedFolder == folder)
                wantedFolder.reset();
        }
        else if (! wantedSets.empty())
        {
            const auto set = wantedSets.back();
            const auto listing = current;
            lock.unlock();
            auto description = describeOrRefuse (*listing, set);
            lock.lock();
            descriptions[set] = std::move (description);
            std::erase (wantedSets, set);
        }
        else
        {
            return;
        }

        ++answers;
    }
}
} // namespace faltung
