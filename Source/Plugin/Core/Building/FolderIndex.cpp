#include "Plugin/Core/Building/FolderIndex.h"

#include "Base/Checkpoint.h"

#include <set>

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

/** The limits end a search of a whole disk. A folder that a link leads back to is listed once. */
FolderIndex::Listing search (const std::string& folder)
{
    constexpr std::size_t mostFolders = 5000, mostSets = 100000;
    auto all = list (folder);
    auto below = all.subfolders;
    std::set seen { resolvedPath (toPath (folder)) };

    for (std::size_t next = 0; next < below.size() && ! all.isCutShort; ++next, checkpoint())
    {
        const auto prefix = below[next] + "/";
        const auto path = toPath (folder) / toPath (below[next]);
        auto listing = seen.insert (resolvedPath (path)).second ? list (toUtf8 (path)) : FolderIndex::Listing {};

        for (const auto& name : listing.subfolders)
            below.push_back (prefix + name);

        for (auto& set : listing.sets)
        {
            for (auto& file : set.files)
                file.insert (0, prefix);

            all.sets.push_back ({ prefix + set.name, std::move (set.files) });
        }

        all.isCutShort = next == mostFolders || all.sets.size() > mostSets;
    }

    return all;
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

void FolderIndex::open (std::string folder, bool isSearch)
{
    {
        const std::lock_guard lock (mutex);
        wantedFolder = { std::move (folder), isSearch };
        ++questions;
    }

    client.wake();
}

void FolderIndex::show (std::vector<IrSet> sets)
{
    const std::lock_guard lock (mutex);
    wantedFolder.reset();
    replace (std::make_shared<const Listing> (Listing { .sets = std::move (sets) }));
    ++answers;
}

void FolderIndex::replace (std::shared_ptr<const Listing> listing)
{
    current = std::move (listing);
    descriptions.clear();
    wantedSets.clear();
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
            auto listing =
                std::make_shared<const Listing> (folder->second ? search (folder->first) : list (folder->first));
            lock.lock();

            if (wantedFolder == folder)
            {
                replace (std::move (listing));
                wantedFolder.reset();
            }
        }
        else if (! wantedSets.empty())
        {
            const auto set = wantedSets.back();
            const auto listing = current;
            lock.unlock();
            auto description = describeOrRefuse (*listing, set);
            lock.lock();

            if (listing == current)
            {
                descriptions[set] = std::move (description);
                std::erase (wantedSets, set);
            }
        }
        else
        {
            return;
        }

        ++answers;
    }
}
} // namespace faltung
