#pragma once

#include <string_view>
#include <system_error>

/** The standard streams and the ways to end, which differ between systems. */
namespace faltung
{
enum class Stream : std::uint8_t
{
    output = 1,
    messages = 2
};

/** The text is UTF-8. A file or a pipe gets its bytes as they are, on every system. */
std::error_code writeTo (Stream, std::string_view);

/** The columns of the terminal that it goes to, or 0 if it goes somewhere else. */
std::size_t terminalWidth (Stream);

/** From now on Ctrl-C, a hang-up or a request to end removes the unfinished outputs first, and a closed pipe or a
    file-size limit is a write error like any other. Comes before any thread is started.
*/
void cleanUpOnSignals();
} // namespace faltung
