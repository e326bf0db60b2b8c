#include "Cli/Signals.h"

#include "Files/OutputFile.h"

#include <csignal>
#include <cstdlib>
#include <thread>

namespace faltung
{
#ifdef _WIN32
void cleanUpOnSignals()
{
    // Here the handler gets a thread of its own.
    std::signal (SIGINT, [] (int) { endAtOnce (130); });
}
#else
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
#endif

void endAtOnce (int status)
{
    OutputFile::abandonAll();
    std::_Exit (status);
}
} // namespace faltung
