#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace faltung::test
{
/** The bytes of this process that are advised to be huge pages; 0 where that cannot be told. */
inline std::size_t bytesAdvisedHuge()
{
    std::ifstream mappings ("/proc/self/smaps");
    std::size_t bytes = 0, size = 0;

    for (std::string line; std::getline (mappings, line);)
        if (line.starts_with ("Size:"))
            size = 1024 * std::stoul (line.substr (5));
        else if (line.starts_with ("VmFlags:") && line.find (" hg") != std::string::npos)
            bytes += size;

    return bytes;
}

/** The bytes that the process has allocated and not freed; 0 where that cannot be told. */
inline std::size_t bytesInUse()
{
#ifdef __GLIBC__
    const auto usage = mallinfo2();
    return usage.uordblks + usage.hblkhd;
#else
    return 0;
#endif
}

/** A line of the process's status in bytes, such as "VmHWM:" for its peak memory; 0 where that cannot be told. */
inline std::size_t statusBytes (const std::string& key)
{
    std::ifstream status ("/proc/self/status");

    for (std::string line; std::getline (status, line);)
        if (line.starts_with (key))
            return 1024 * std::stoul (line.substr (key.size()));

    return 0;
}

/** The threads of this process; 0 where that cannot be told. */
inline std::size_t threadsInUse()
{
    std::error_code ignored;
    return static_cast<std::size_t> (
        std::distance (std::filesystem::directory_iterator ("/proc/self/task", ignored), {}));
}
} // namespace faltung::test
