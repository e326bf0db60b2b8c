#include "Cli/Process.h"
#include "Files/System/Descriptors.h"
#include "Files/System/OutputFile.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <thread>

namespace faltung
{
std::error_code writeTo (Stream stream, std::string_view text)
{
    while (! text.empty())
    {
        const auto put = descriptors::write (static_cast<int> (stream), text.data(),
                                             static_cast<unsigned> (std::min<std::size_t> (text.size(), 1 << 30)));

        if (put < 0 && errno != EINTR)
            return { errno, std::generic_category() };

        text.remove_prefix (put > 0 ? static_cast<std::size_t> (put) : 0);
    }

    return {};
}

std::size_t terminalWidth (Stream stream)
{
    constexpr std::size_t usual = 80;
    const auto descriptor = static_cast<int> (stream);
    winsize size {};
    return isatty (descriptor) == 0
               ? 0
               : (ioctl (descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : usual);
}

void cleanUpOnSignals()
{
    static_cast<void> (std::signal (SIGPIPE, SIG_IGN));
    static_cast<void> (std::signal (SIGXFSZ, SIG_IGN));

    sigset_t ending {};
    sigemptyset (&ending);

    // One that is ignored stays so, or nohup would not work.
    for (const int number : { SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGXCPU })
        if (struct sigaction action {}; sigaction (number, nullptr, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset (&ending, number);

    // A thread waits for them, since a handler could not take the lock on the list of files.
    pthread_sigmask (SIG_BLOCK, &ending, nullptr);

    std::thread (
        [ending]
        {
            int number = 0;
            sigwait (&ending, &number);
            OutputFile::abandonAll();
            pthread_sigmask (SIG_UNBLOCK, &ending, nullptr);
            static_cast<void> (std::raise (number));
            std::_Exit (128 + number);
        })
        .detach();
}
} // namespace faltung
