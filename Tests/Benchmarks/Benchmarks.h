#pragma once

#include <algorithm>
#include <chrono>
#include <limits>

/** Each prints a table in Markdown. */
namespace faltung::bench
{
void transform();
void realtime();
void mix();
void matrices();
void kernels();
void knobs();
void numbers();
void soak();

/** What one instance of the plugin holds. It has to be the first part that a process runs. */
void memory();
void instances();

template <typename Action>
double secondsFor (Action&& action)
{
    const auto start = std::chrono::steady_clock::now();
    action();
    return std::chrono::duration<double> (std::chrono::steady_clock::now() - start).count();
}

/** The machine's noise only ever adds time. */
template <typename Action>
double leastSecondsFor (int runs, Action&& action)
{
    auto least = std::numeric_limits<double>::infinity();

    for (int run = 0; run < runs; ++run)
        least = std::min (least, secondsFor (action));

    return least;
}
} // namespace faltung::bench
