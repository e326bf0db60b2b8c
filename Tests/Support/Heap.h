#pragma once

#include <cstdlib>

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
} // namespace faltung::test
