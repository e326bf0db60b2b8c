#pragma once

#include <cstdint>
#include <optional>
#include <string>

/** The calls beneath SystemFile that differ between systems. A negative result is a failure, with its cause in errno.
 */
namespace faltung::descriptors
{
int openToRead (const std::string& name);
int openToWrite (const std::string& name);

/** Duplicates the standard input (0) or output (1), in binary mode. */
int copyStandard (int descriptor);

/** Fails with EEXIST if it is there. It is locked until it is closed, and can be removed meanwhile. It is no more open
   to others than the file that it is to replace, if there is one.
*/
int createLocked (const std::string& path, const std::string& replaced);

/** Gives it that file's owner, permissions and extended attributes, as far as this process may. */
void takeAttributes (int descriptor, const std::string& replaced);

bool removeUnlessLocked (const std::string& path);

/** Creates a file in the temporary folder, which vanishes when it is closed. */
int createScratch();

/** Nothing unless it is a regular file. */
std::optional<std::uint64_t> size (int descriptor);
bool isAppending (int descriptor);

std::int64_t seek (int descriptor, std::int64_t offset, int from);

/** These block, even if another program has made the pipe non-blocking. */
std::int64_t read (int descriptor, void* bytes, unsigned count);
std::int64_t write (int descriptor, const void* bytes, unsigned count);

int resize (int descriptor, std::int64_t size);
int sync (int descriptor);

/** Closes a copy, which is when network file systems report what they could not write. */
int checkWritten (int descriptor);
void close (int descriptor) noexcept;
} // namespace faltung::descriptors
