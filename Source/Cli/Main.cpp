#include "Base/InstructionSet.h"
#include "Base/Messages/Diagnostic.h"
#include "Base/Pages.h"
#include "Cli/Console.h"
#include "Cli/Help.h"
#include "Cli/Parse.h"
#include "Cli/Process.h"
#include "Files/System/Paths.h"

#include <sndfile.h>

#include <algorithm>

#ifdef __GLIBC__
#include <malloc.h>
#include <unistd.h>
#endif

namespace faltung
{
namespace
{
/** Keeps the buffers of one file for the next, and the first 256 MB of them in huge pages. Otherwise a short job, or a
   batch of them, spends half its time on fresh pages.
*/
void tuneAllocator()
{
    allowHugePagesOnHeap();

#if defined(__GLIBC__) && ! defined(FALTUNG_SANITIZED)
    // NOLINTBEGIN(concurrency-mt-unsafe, *-no-malloc): before any thread
    constexpr int reserve = 256 << 20;
    mallopt (M_MMAP_THRESHOLD, 16 << 20);
    mallopt (M_TRIM_THRESHOLD, 2 * reserve);
    mallopt (M_ARENA_MAX, 1); // each arena takes 64 MB of an address-space limit

    // The heap grows by the pad when it next has to. Small commands never get as far as its huge pages.
    mallopt (M_TOP_PAD, reserve);
    auto* start = static_cast<char*> (sbrk (0));
    void* volatile forced = std::malloc (1 << 20);
    std::free (forced);
    mallopt (M_TOP_PAD, 1 << 20);

    if (const auto grown = static_cast<char*> (sbrk (0)) - start; grown >= reserve)
        preferHugePages (start + (1 << 19), static_cast<std::size_t> (grown) - (1 << 19));
        // NOLINTEND(concurrency-mt-unsafe, *-no-malloc)
#endif
}

int dispatch (std::vector<std::string> words)
{
    const auto commands = allCommands();

    if (words.size() == 2 && words[0] == "help")
        words = { words[1], "--help" };

    if (words.empty())
        throw UsageError (
            "a command is missing; try faltung apply FILE --preset hall -o OUT.wav, or see faltung --help");

    if (words[0] == "--help" || words[0] == "-h" || words[0] == "help")
    {
        printData (generalHelp (commands));
        return 0;
    }

    if (words[0] == "--version")
    {
        printData (fmt::format ("faltung {} ({}, {})\n", FALTUNG_VERSION, availableInstructionSets().front().name,
                                sf_version_string()));
        return 0;
    }

    std::vector<std::string> names;

    for (const auto& command : commands)
    {
        if (names.emplace_back (command.name) != words[0])
            continue;

        if (const auto arguments = parseArguments (command, { words.begin() + 1, words.end() }))
            return command.run (*arguments);

        printData (commandHelp (command));
        return 0;
    }

    throw UsageError ("{} is no command{}", excerpt (words[0]), suggestion (words[0], names, "; see faltung --help"));
}

template <typename Character>
int runProgram (int count, Character** words) noexcept
{
    try
    {
        tuneAllocator();
        cleanUpOnSignals();
        std::vector<std::string> utf8;

        for (int i = 1; i < count; ++i)
            utf8.push_back (toUtf8 (words[i]));

        return dispatch (std::move (utf8));
    }
    catch (const Error& problem)
    {
        printError (problem.diagnostic.message (asFlag));
        return dynamic_cast<const UsageError*> (&problem) != nullptr ? 2 : 1;
    }
    catch (const std::bad_alloc&)
    {
        printError ("there is not enough memory for this; use a shorter IR or fewer numbers");
    }
    catch (const std::exception& problem)
    {
        printError (problem.what());
    }

    return 1;
}
} // namespace
} // namespace faltung

#ifdef _WIN32
int wmain (int count, wchar_t** words)
#else
int main (int count, char** words)
#endif
{
    return faltung::runProgram (count, words);
}
