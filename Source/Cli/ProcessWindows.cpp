#include "Cli/Process.h"
#include "Files/System/OutputFile.h"
#include "Files/System/Paths.h"
#include "Files/System/Win32.h"

namespace faltung
{
namespace
{
HANDLE handleOf (Stream stream)
{
    return GetStdHandle (stream == Stream::output ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE);
}

/** It gets a thread of its own. */
BOOL WINAPI endCleanly (DWORD)
{
    OutputFile::abandonAll();
    return TerminateProcess (GetCurrentProcess(), STATUS_CONTROL_C_EXIT);
}
} // namespace

// A console is given UTF-16, so its code page plays no part and is left as the user has it.
std::error_code writeTo (Stream stream, std::string_view text)
{
    DWORD put = 0;

    if (terminalWidth (stream) > 0)
    {
        const auto wide = toPath (text).native();

        for (std::size_t done = 0; done < wide.size(); done += put)
            if (WriteConsoleW (handleOf (stream), wide.data() + done, static_cast<DWORD> (wide.size() - done), &put,
                               nullptr)
                == 0)
                return lastProblem();

        return {};
    }

    for (; ! text.empty(); text.remove_prefix (put))
        if (WriteFile (handleOf (stream), text.data(),
                       static_cast<DWORD> (std::min<std::size_t> (text.size(), 1 << 30)), &put, nullptr)
            == 0)
            return lastProblem();

    return {};
}

// isatty() would take NUL for a terminal.
std::size_t terminalWidth (Stream stream)
{
    CONSOLE_SCREEN_BUFFER_INFO console {};

    if (GetConsoleScreenBufferInfo (handleOf (stream), &console) == 0)
        return 0;

    return static_cast<std::size_t> (std::max (1, console.srWindow.Right - console.srWindow.Left + 1));
}

void cleanUpOnSignals()
{
    SetConsoleCtrlHandler (endCleanly, TRUE);
}
} // namespace faltung
