#include "Files/System/OutputFile.h"

#include "Base/Messages/Diagnostic.h"
#include "Files/System/FileSystem.h"

#include <condition_variable>
#include <mutex>
#include <set>

namespace faltung
{
namespace
{
constexpr std::string_view temporaryStart = ".faltung-", temporaryEnd = ".part";

/** The hidden files of this process. */
struct Unfinished
{
    static Unfinished& all()
    {
        static Unfinished instance;
        return instance;
    }

    std::mutex mutex;
    std::condition_variable changed;
    std::set<std::string> paths;
    std::size_t changes = 0; ///< The number of Change objects alive.
    bool isAbandoned = false;
};

/** Lives while a hidden file is made, renamed or removed. Any number go on at once, and none after abandonAll(). */
class Change
{
public:
    Change()
    {
        std::unique_lock lock (all.mutex);
        all.changed.wait (lock, [this] { return ! all.isAbandoned; });
        ++all.changes;
    }

    ~Change()
    {
        const std::lock_guard lock (all.mutex);
        --all.changes;
        all.changed.notify_all();
    }

    Change (const Change&) = delete;
    Change& operator= (const Change&) = delete;

    void made (const std::string& path) const
    {
        const std::lock_guard lock (all.mutex);
        all.paths.insert (path);
    }

    void isGone (const std::string& path) const
    {
        const std::lock_guard lock (all.mutex);
        all.paths.erase (path);
    }

private:
    Unfinished& all = Unfinished::all();
};

/** A link stays a link: the file behind it is written. */
std::filesystem::path placeOf (const std::string& name)
{
    const auto given = toPath (name);
    auto place = isLink (given) ? resolvedPath (given) : given;

    if (isLink (place) && kindOf (place) == FileKind::missing)
        throw Error ("{}: it is a link that leads nowhere; check the path", name);

    return place;
}
} // namespace

OutputFile::OutputFile (const std::string& name, Overwrite rule) : shownName (name), overwrite (rule), opened (open())
{}

SystemFile OutputFile::open()
{
    if (isStream (shownName))
        return SystemFile::openStream (shownName);

    requireFree (shownName, overwrite);
    const auto place = placeOf (shownName);
    const auto hidden = fmt::format ("{}{:016x}{}", temporaryStart,
                                     stableHash (comparableName (toUtf8 (place.filename()))), temporaryEnd);
    target = toUtf8 (place);

    const Change change;
    auto file = SystemFile::createLocked (toUtf8 (place.parent_path() / hidden), target, shownName);
    temporary = toUtf8 (place.parent_path() / hidden);
    change.made (temporary);
    return file;
}

OutputFile::~OutputFile()
{
    if (temporary.empty())
        return;

    const Change change;
    removeFile (toPath (temporary));
    change.isGone (temporary);
}

void OutputFile::commit()
{
    if (temporary.empty())
        return;

    opened.takeAttributesOf (target);

    if (overwrite == Overwrite::durably)
        opened.sync();

    opened.checkWritten();
    requireFree (shownName, overwrite);
    const Change change;

    if (const auto problem = moveOver (toPath (temporary), toPath (target)))
        throw Error ("{}: cannot put it in place: {}", shownName, describeProblem (problem));

    change.isGone (temporary);
    temporary.clear();
}

bool OutputFile::isStream (const std::string& name)
{
    return name == "-" || name == "/dev/stdout" || kindOf (toPath (name)) == FileKind::other;
}

bool OutputFile::isTemporaryName (std::string_view fileName)
{
    return fileName.starts_with (temporaryStart) && fileName.ends_with (temporaryEnd);
}

void OutputFile::requireFree (const std::string& name, Overwrite overwrite)
{
    const auto kind = name == "-" || name == "/dev/stdout" ? FileKind::other : kindOf (toPath (name));

    if (kind == FileKind::folder)
        throw Error ("{}: it is a folder; name a file", name);

    if (kind == FileKind::regular && overwrite == Overwrite::never)
        throw Error ("{}: it exists already; give `force` to replace it", name);
}

void OutputFile::requireWritable (const std::string& name, Overwrite overwrite, MissingFolders missing)
{
    requireFree (name, overwrite);

    if (isStream (name))
        return;

    auto folder = absolutePath (placeOf (name)).parent_path();

    while (missing == MissingFolders::make && kindOf (folder) == FileKind::missing && folder != folder.parent_path())
        folder = folder.parent_path();

    if (kindOf (folder) != FileKind::folder)
        throw Error ("{}: {}; check the path", name,
                     kindOf (folder) == FileKind::missing ? "its folder does not exist"
                                                          : "a file stands where its folder would");

    if (const auto problem = checkWritable (folder))
        throw Error ("{}: cannot write it: {}", name, describeProblem (problem));
}

void OutputFile::abandonAll()
{
    auto& all = Unfinished::all();
    std::unique_lock lock (all.mutex);
    all.isAbandoned = true;
    all.changed.wait (lock, [&] { return all.changes == 0; });

    for (const auto& path : all.paths)
        removeFile (toPath (path));
}

void writeWholeFile (const std::string& name, std::string_view contents, Overwrite overwrite)
{
    OutputFile output (name, overwrite);
    output.file().write (contents);
    output.commit();
}
} // namespace faltung
