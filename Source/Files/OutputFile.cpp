#include "Files/OutputFile.h"

#include "Files/Paths.h"
#include "Kernels/Error.h"

#include <mutex>
#include <set>
#include <shared_mutex>

namespace faltung
{
namespace fs = std::filesystem;

namespace
{
constexpr std::string_view temporaryStart = ".faltung-", temporaryEnd = ".part";

struct Unfinished
{
    std::shared_mutex changing; ///< Shared while a file is made, renamed or removed; taken for good by abandonAll().
    std::mutex listing;
    std::set<std::string> paths;

    static Unfinished& all()
    {
        static Unfinished instance;
        return instance;
    }

    void add (const std::string& path)
    {
        const std::lock_guard lock (listing);
        paths.insert (path);
    }

    void drop (const std::string& path)
    {
        const std::lock_guard lock (listing);
        paths.erase (path);
    }
};
} // namespace

OutputFile::OutputFile (const std::string& name, Overwrite rule) : shownName (name), overwrite (rule), opened (open())
{}

SystemFile OutputFile::open()
{
    if (isStream (shownName))
        return SystemFile::openStream (shownName);

    requireFree (shownName, overwrite);

    // A link stays a link: the file behind it is replaced.
    std::error_code problem;
    const auto given = toPath (shownName);
    const auto place = fs::is_symlink (given, problem) ? fs::weakly_canonical (given, problem) : given;
    const auto hidden =
        fmt::format ("{}{:016x}{}", temporaryStart, stableHash (toUtf8 (place.filename())), temporaryEnd);
    target = toUtf8 (place);

    const std::shared_lock lock (Unfinished::all().changing);
    auto file = SystemFile::createLocked (toUtf8 (place.parent_path() / hidden), shownName);
    temporary = toUtf8 (place.parent_path() / hidden);
    Unfinished::all().add (temporary);
    return file;
}

OutputFile::~OutputFile()
{
    if (temporary.empty())
        return;

    const std::shared_lock lock (Unfinished::all().changing);
    std::error_code ignored;
#ifdef _WIN32
    opened.close();
#endif
    fs::remove (toPath (temporary), ignored);
    Unfinished::all().drop (temporary);
}

void OutputFile::commit()
{
    if (temporary.empty())
        return;

    if (overwrite == Overwrite::durably)
        opened.sync();

    opened.checkWritten();
    requireFree (shownName, overwrite);
#ifdef _WIN32
    opened.close();
#endif

    std::error_code problem;

    if (const auto old = fs::status (toPath (target), problem); fs::exists (old))
        fs::permissions (toPath (temporary), old.permissions(), problem);

    const std::shared_lock lock (Unfinished::all().changing);
    fs::rename (toPath (temporary), toPath (target), problem);

    if (problem)
        throw Error ("{}: cannot put it in place: {}", shownName, problem.message());

    Unfinished::all().drop (temporary);
    temporary.clear();
}

bool OutputFile::isStream (const std::string& name)
{
    std::error_code ignored;
    return name == "-" || name == "/dev/stdout" || fs::is_other (fs::status (toPath (name), ignored));
}

bool OutputFile::isTemporaryName (std::string_view fileName)
{
    return fileName.starts_with (temporaryStart) && fileName.ends_with (temporaryEnd);
}

void OutputFile::requireFree (const std::string& name, Overwrite overwrite)
{
    std::error_code ignored;
    const auto status = name == "-" || name == "/dev/stdout" ? fs::file_status() : fs::status (toPath (name), ignored);

    if (fs::is_directory (status))
        throw Error ("{}: it is a folder; name a file", name);

    if (fs::is_regular_file (status) && overwrite == Overwrite::never)
        throw Error ("{}: it exists already; give --force to replace it", name);
}

void OutputFile::abandonAll()
{
    Unfinished::all().changing.lock();
    std::error_code ignored;

    for (const auto& path : Unfinished::all().paths)
        fs::remove (toPath (path), ignored);
}

void writeWholeFile (const std::string& name, std::string_view contents, Overwrite overwrite)
{
    OutputFile output (name, overwrite);
    output.file().write (contents);
    output.commit();
}
} // namespace faltung
