#pragma once

#include <cstdlib>
#include <filesystem>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace faltung::test
{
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

/** The threads of this process; 0 where that cannot be told. */
inline std::size_t threadsInUse()
{
    std::error_code ignored;
    return static_cast<std::size_t> (
        std::distance (std::filesystem::directory_iterator ("/proc/self/task", ignored), {}));
}
} // namespace faltung::test
