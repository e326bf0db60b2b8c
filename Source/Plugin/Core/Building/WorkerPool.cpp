#include "Plugin/Core/Building/WorkerPool.h"

#include "Base/Checkpoint.h"

#include <condition_variable>
#include <list>
#include <mutex>
#include <thread>

namespace faltung
{
class WorkerPool
{
public:
    static std::shared_ptr<WorkerPool> shared()
    {
        static std::mutex finding;
        static std::weak_ptr<WorkerPool> existing;

        const std::lock_guard lock (finding);
        auto pool = existing.lock();

        if (! pool)
            existing = pool = std::make_shared<WorkerPool>();

        return pool;
    }

    WorkerPool()
    {
        const std::lock_guard lock (mutex);
        threads.reserve (WorkerSeat::mostThreads);
        threads.emplace_back ([this] { run(); });
    }

    ~WorkerPool()
    {
        {
            const std::lock_guard lock (mutex);
            mustStop = true;
        }

        lookoutWake.notify_all();
        spareWake.notify_all();

        for (auto& thread : threads)
            thread.join();
    }

    WorkerPool (const WorkerPool&) = delete;
    WorkerPool& operator= (const WorkerPool&) = delete;

    void add (WorkerSeat& seat)
    {
        const std::lock_guard lock (mutex);
        seats.push_back (&seat);
    }

    void remove (WorkerSeat& seat)
    {
        std::unique_lock lock (mutex);
        seat.isLeaving = true;
        seats.remove (&seat);
        served.wait (lock, [&] { return ! seat.isServed; });
    }

    void wake()
    {
        const std::lock_guard lock (mutex);
        lookoutWake.notify_one();
    }

private:
    using Clock = std::chrono::steady_clock;
    static constexpr std::chrono::milliseconds lookingInterval { 10 }, longestQuickWork { 50 };

    bool hasRoomForSlowWork() const { return slowWorkers + 1 < WorkerSeat::mostThreads; }

    auto findWork (bool mayBeSlow)
    {
        return std::find_if (seats.begin(), seats.end(),
                             [mayBeSlow] (const WorkerSeat* seat)
                             {
                                 const auto request = seat->isServed ? 0 : seat->request();
                                 return request != 0 && (mayBeSlow || request != seat->slowRequest);
                             });
    }

    void run()
    {
        std::unique_lock lock (mutex);

        while (! mustStop)
        {
            const auto next = findWork (hasRoomForSlowWork());

            if (next != seats.end())
            {
                seats.splice (seats.end(), seats, next);
                serve (*seats.back(), lock);
            }
            else if (hasLookout)
            {
                ++spareThreads;
                spareWake.wait (lock);
                --spareThreads;
            }
            else
            {
                hasLookout = true;
                lookoutWake.wait_for (lock, lookingInterval);
                hasLookout = false;
            }
        }
    }

    /** Somebody has to go on looking while this thread works. */
    void findLookout()
    {
        if (hasLookout)
            return;

        if (spareThreads > 0)
            return spareWake.notify_one();

        try
        {
            if (threads.size() < WorkerSeat::mostThreads)
                threads.emplace_back ([this] { run(); });
        }
        catch (const std::exception&) // NOLINT(bugprone-empty-catch): the threads that there are get to it later
        {}
    }

    void serve (WorkerSeat& seat, std::unique_lock<std::mutex>& lock)
    {
        const auto request = seat.request();
        auto countsAsSlow = request == seat.slowRequest && hasRoomForSlowWork(), wasTurnedAway = false;
        slowWorkers += countsAsSlow ? 1 : 0;
        seat.isServed = true;
        findLookout();
        lock.unlock();

        try
        {
            const ScopedCheck check (
                [&, slowFrom = Clock::now() + longestQuickWork]() mutable
                {
                    if (! countsAsSlow && Clock::now() > slowFrom)
                    {
                        const std::lock_guard guard (mutex);
                        countsAsSlow = hasRoomForSlowWork();
                        wasTurnedAway = ! countsAsSlow && findWork (false) != seats.end();
                        slowFrom = Clock::now() + lookingInterval;
                        slowWorkers += countsAsSlow ? 1 : 0;
                    }

                    if (seat.isLeaving || wasTurnedAway)
                        throw Cancelled();
                });

            seat.work();
        }
        catch (...) // NOLINT(bugprone-empty-catch): it was cancelled, or had no memory even for a notice. It is asked
                    // again.
        {}

        lock.lock();
        slowWorkers -= countsAsSlow ? 1 : 0;
        seat.slowRequest = wasTurnedAway ? request : 0;
        seat.isServed = false;
        served.notify_all();
    }

    std::mutex mutex;
    std::condition_variable lookoutWake, spareWake, served;
    std::list<WorkerSeat*> seats; ///< The one that was served last is at the back.
    std::vector<std::thread> threads;
    std::size_t spareThreads = 0, slowWorkers = 0;
    bool hasLookout = false, mustStop = false;
};

WorkerSeat::WorkerSeat (Request asking, std::function<void()> working)
    : request (std::move (asking)), work (std::move (working)), pool (WorkerPool::shared())
{
    pool->add (*this);
}

WorkerSeat::~WorkerSeat()
{
    pool->remove (*this);
}

void WorkerSeat::wake()
{
    pool->wake();
}
} // namespace faltung
