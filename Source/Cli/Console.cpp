#include "Cli/Console.h"

#include "Cli/Signals.h"

#include <fmt/format.h>

#include <cerrno>
#include <cmath>
#include <cstdio>
#include <system_error>

#ifdef _WIN32
#include <io.h>
#else
#include <sys/ioctl.h>
#include <unistd.h>
#endif

namespace faltung
{
namespace
{
void put (std::string_view text)
{
    static_cast<void> (std::fwrite (text.data(), 1, text.size(), stderr));
}

/** A file's name may hold line breaks, or a terminal's escape codes. */
void printLine (std::string_view prefix, std::string_view text)
{
    std::string line (prefix);

    for (const char c : text)
        line += static_cast<unsigned char> (c) < ' ' || c == 0x7f ? '?' : c;

    showStatus ({});
    put (line + "\n");
}
} // namespace

void printData (std::string_view text)
{
    showStatus ({});

    if (std::fwrite (text.data(), 1, text.size(), stdout) == text.size() && std::fflush (stdout) == 0)
        return;

    if (const auto problem = errno; problem != EPIPE)
        printError ("standard output: cannot write it: " + std::generic_category().message (problem));

    endAtOnce (1);
}

void printNote (std::string_view text)
{
    printLine ({}, text);
}

void printWarning (std::string_view text)
{
    printLine ("faltung: warning: ", text);
}

void printWarnings (const std::vector<std::string>& warnings)
{
    for (const auto& warning : warnings)
        printWarning (warning);
}

void printError (std::string_view text)
{
    printLine ("faltung: ", text);
}

void showStatus (std::string_view text)
{
    static std::size_t shown = 0;

    if (shown + text.size() > 0 && terminalWidth() > 0)
    {
        put (fmt::format ("\r{:{}}\r", text, std::max<std::size_t> (shown, 1)));
        shown = text.size();
    }
}

std::size_t terminalWidth()
{
    constexpr std::size_t usual = 80;
#ifdef _WIN32
    return _isatty (2) != 0 ? usual : 0;
#else
    winsize size {};
    return isatty (2) == 0 ? 0 : (ioctl (2, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : usual);
#endif
}

bool outputIsTerminal()
{
    return isatty (1) != 0;
}

std::string describeSeconds (double seconds)
{
    const auto whole = std::llround (seconds);

    if (seconds < 0.9995)
        return fmt::format ("{:.3g} ms", seconds * 1000);

    if (seconds < 99.5)
        return fmt::format ("{:.3g} s", seconds);

    return whole < 3600 ? fmt::format ("{} min {:02} s", whole / 60, whole % 60)
                        : fmt::format ("{} h {:02} min", whole / 3600, whole / 60 % 60);
}
} // namespace faltung
