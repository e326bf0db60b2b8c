#include "Base/InstructionSet.h"
#include "Benchmarks.h"

#include <fmt/format.h>

#include <array>
#include <cstdio>
#include <optional>

int main (int count, char** words)
try
{
    using namespace faltung;
    const std::array<std::pair<std::string_view, void (*)()>, 10> parts { { { "memory", bench::memory },
                                                                            { "transform", bench::transform },
                                                                            { "realtime", bench::realtime },
                                                                            { "mix", bench::mix },
                                                                            { "matrices", bench::matrices },
                                                                            { "kernels", bench::kernels },
                                                                            { "knobs", bench::knobs },
                                                                            { "numbers", bench::numbers },
                                                                            { "soak", bench::soak },
                                                                            { "instances", bench::instances } } };

    std::vector<std::string_view> wanted (words + 1, words + count);
    std::optional<ScopedInstructionSet> scope;

    for (const auto& set : availableInstructionSets())
        if (std::erase (wanted, set.name) > 0)
            scope.emplace (set);

    for (const auto word : wanted)
    {
        if (std::none_of (parts.begin(), parts.end(), [word] (const auto& part) { return part.first == word; }))
        {
            fmt::print ("Usage: faltung-bench [memory] [transform] [realtime] [mix] [matrices] [kernels] [knobs] "
                        "[numbers] [soak] "
                        "[instances] [AVX2|SSE4|...]\n"
                        "Scripts/benchmark runs these, and the command line beside its peers.\n");
            return word == "--help" ? 0 : 2;
        }
    }

    for (const auto& [name, run] : parts)
    {
        if (wanted.empty() || std::find (wanted.begin(), wanted.end(), name) != wanted.end())
        {
            run();
            fmt::print ("\n");
            static_cast<void> (std::fflush (stdout));
        }
    }

    return 0;
}
catch (const std::exception& problem)
{
    static_cast<void> (std::fprintf (stderr, "faltung-bench: %s\n", problem.what()));
    return 1;
}
