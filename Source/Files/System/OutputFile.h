#pragma once

#include "Files/System/SystemFile.h"

namespace faltung
{
enum class Overwrite : std::uint8_t
{
    never,
    allowed,
    durably ///< The old file is the only source of the new one, so the new one has to be on the disk first.
};

enum class MissingFolders : std::uint8_t
{
    fail,
    make
};

/** An output that appears whole or not at all: it is written under a hidden name beside its place, and then renamed.

    The hidden name follows from the output's, so a run that repeats a killed one clears away what that left.
    A file that is replaced hands on its owner, permissions and extended attributes. "-", a pipe or a device is written
   directly.
*/
class OutputFile
{
public:
    OutputFile (const std::string& name, Overwrite);

    /** Removes what was written, unless it was committed. */
    ~OutputFile();

    OutputFile (const OutputFile&) = delete;
    OutputFile& operator= (const OutputFile&) = delete;

    SystemFile& file() noexcept { return opened; }
    void commit();

    static bool isStream (const std::string& name);
    static bool isTemporaryName (std::string_view fileName);

    /** Throws the Error that the constructor would, if something is in the way. */
    static void requireFree (const std::string& name, Overwrite);

    /** Like requireFree(), and also throws if its folder is not writable. It creates nothing. */
    static void requireWritable (const std::string& name, Overwrite, MissingFolders = MissingFolders::fail);

    /** For a process that is about to end: removes every unfinished file, and blocks all threads that would make more.
     */
    static void abandonAll();

private:
    SystemFile open();

    std::string shownName, target, temporary;
    Overwrite overwrite;
    SystemFile opened;
};

void writeWholeFile (const std::string& name, std::string_view contents, Overwrite);
} // namespace faltung
