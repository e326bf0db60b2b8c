#pragma once

#include <atomic>
#include <functional>
#include <memory>

namespace faltung
{
class WorkerPool;

/** A place at the few threads that all instances in a process share. They stop when the last client is given up.

    An audio thread must not wake anybody, so one idle thread asks every client for work, a hundred times a second.
   Clients are served in turn, each by one thread at a time.

    Work that has run for 50 ms is slow. Slow work may keep all threads but one, and has that one only until other work
    comes: then it is cancelled, and waits for one of the others or for a new request. So a knob never waits for other
    instances' long builds.
*/
class PoolClient
{
public:
    static constexpr std::size_t mostThreads = 3;

    /** Gives 0 if there is no work, and else a number that changes when other work is asked for. */
    using Request = std::function<std::uint64_t()>;

    /** `request` is called under the pool's lock, and has to be quick. Both may be called before this returns. */
    PoolClient (Request request, std::function<void()> work);

    /** Cancels the work that is running, and waits for it to unwind. */
    ~PoolClient();

    PoolClient (const PoolClient&) = delete;
    PoolClient& operator= (const PoolClient&) = delete;

    /** Makes the pool poll now. Do not call it on the audio thread, or under a lock that `request` takes. */
    void wake();

private:
    friend class WorkerPool;

    Request request;
    std::function<void()> work;
    std::atomic<bool> isLeaving { false };

    // Under the pool's lock.
    bool isServed = false;
    std::uint64_t slowRequest = 0; ///< The one that had to give way.

    std::shared_ptr<WorkerPool> pool;
};
} // namespace faltung
