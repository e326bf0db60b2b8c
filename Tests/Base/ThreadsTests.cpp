#include "Base/Threads.h"
#include "Support/Catch.h"

#include <set>
#include <thread>

namespace faltung::test
{
namespace
{
/** Each index has to be visited once. */
std::set<std::thread::id> threadsFor (std::size_t count, std::size_t mostThreads)
{
    std::vector<std::thread::id> visitors (count);
    std::vector<int> visits (count);

    inParallel (count, mostThreads,
                [&] (std::size_t first, std::size_t last)
                {
                    for (auto i = first; i < last; ++i)
                    {
                        visitors[i] = std::this_thread::get_id();
                        ++visits[i];
                    }
                });

    CHECK (visits == std::vector<int> (count, 1));
    return { visitors.begin(), visitors.end() };
}
} // namespace

TEST_CASE ("Work is shared only among the threads that are allowed", "[threads]")
{
    const std::set own { std::this_thread::get_id() };

    {
        const ScopedThreads three (3);
        CHECK (threadsFor (14, 8).size() == 3);
        CHECK (threadsFor (14, 2).size() == 2);
        CHECK (threadsFor (14, 0) == own);
        CHECK (threadsFor (1, 8) == own);
    }

    CHECK (threadsFor (14, 8) == own);
}

TEST_CASE ("What another thread throws reaches the caller", "[threads]")
{
    const ScopedThreads two (2);
    const auto failLate = [] (std::size_t first, std::size_t)
    {
        if (first > 0)
            throw std::bad_alloc();
    };

    CHECK_THROWS_AS (inParallel (2, 2, failLate), std::bad_alloc);
}
} // namespace faltung::test
