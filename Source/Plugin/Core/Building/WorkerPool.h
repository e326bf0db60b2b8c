#pragma once

#include <atomic>
#include <functional>
#include <memory>

namespace faltung
{
class WorkerPool;

/** A place at the few threads that all instances in a process share. They stop when the last seat is given up.

    An audio thread must not wake anybody, so one idle thread asks every seat for work, a hundred times a second. Seats
   are served in turn, each by one thread at a time.

    Work that has run for 50 ms is slow, and slow work gets all threads but one. If those are taken, it is cancelled at
   its next checkpoint, and its seat waits for one of them. So a knob never waits behind other instances' long builds.
*/
class WorkerSeat
{
public:
    static constexpr std::size_t mostThreads = 3;

    /** `hasWork` is called under the pool's lock, and has to be quick. Both may be called before this returns. */
    WorkerSeat (std::function<bool()> hasWork, std::function<void()> work);

    /** Cancels the work that is running, and waits for it to unwind. */
    ~WorkerSeat();

    WorkerSeat (const WorkerSeat&) = delete;
    WorkerSeat& operator= (const WorkerSeat&) = delete;

    /** Has the pool ask now. Not for the audio thread, and not under a lock that `hasWork` takes. */
    void wake();

private:
    friend class WorkerPool;

    std::function<bool()> hasWork;
    std::function<void()> work;
    std::atomic<bool> isLeaving { false };
    bool isServed = false, isSlow = false; ///< Under the pool's lock.
    std::shared_ptr<WorkerPool> pool;
};
} // namespace faltung
