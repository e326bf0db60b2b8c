// Keeps a file open as a player does, letting others only read it, until the standard input ends.
#include <windows.h>

#include <cstdio>

int wmain (int count, wchar_t** words)
{
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    if (count != 2
        || CreateFileW (words[1], GENERIC_READ, FILE_SHARE_READ, nullptr, OPEN_EXISTING, 0, nullptr)
               == INVALID_HANDLE_VALUE)
        return 1;

    static_cast<void> (std::puts ("open"));
    static_cast<void> (std::fflush (stdout));
    return std::getchar() == EOF ? 0 : 1;
}
