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
        threads.reserve (PoolClient::mostThreads);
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

    void add (PoolClient& client)
    {
        const std::lock_guard lock (mutex);
        clients.push_back (&client);
    }

    void remove (PoolClient& client)
    {
        std::unique_lock lock (mutex);
        client.isLeaving = true;
        clients.remove (&client);
        served.wait (lock, [&] { return ! client.isServed; });
    }

    void wake()
    {
        const std::lock_guard lock (mutex);
        lookoutWake.notify_one();
    }

private:
    using Clock = std::chrono::steady_clock;
    static constexpr std::chrono::milliseconds lookingInterval { 10 }, longestQuickWork { 50 };

    bool hasRoomForSlowWork() const { return slowWorkers + 1 < PoolClient::mostThreads; }

    auto findWork (bool mayBeSlow)
    {
        return std::find_if (clients.begin(), clients.end(),
                             [mayBeSlow] (const PoolClient* client)
                             {
                                 const auto request = client->isServed ? 0 : client->request();
                                 return request != 0 && (mayBeSlow || request != client->slowRequest);
                             });
    }

    void run()
    {
        std::unique_lock lock (mutex);

        while (! mustStop)
        {
            const auto next = findWork (hasRoomForSlowWork());

            if (next != clients.end())
            {
                clients.splice (clients.end(), clients, next);
                serve (*clients.back(), lock);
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
            if (threads.size() < PoolClient::mostThreads)
                threads.emplace_back ([this] { run(); });
        }
        catch (const std::exception&) // NOLINT(bugprone-empty-catch): the threads that there are get to it later
        {}
    }

    void serve (PoolClient& client, std::unique_lock<std::mutex>& lock)
    {
        const auto request = client.request();
        auto countsAsSlow = request == client.slowRequest && hasRoomForSlowWork(), wasTurnedAway = false;
        slowWorkers += countsAsSlow ? 1 : 0;
        client.isServed = true;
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
                        wasTurnedAway = ! countsAsSlow && findWork (false) != clients.end();
                        slowFrom = Clock::now() + lookingInterval;
                        slowWorkers += countsAsSlow ? 1 : 0;
                    }

                    if (client.isLeaving || wasTurnedAway)
                        throw Cancelled();
                });

            client.work();
        }
        catch (...) // NOLINT(bugprone-empty-catch): it was cancelled, or had no memory even for a notice. It is asked
                    // again.
        {}

        lock.lock();
        slowWorkers -= countsAsSlow ? 1 : 0;
        client.slowRequest = wasTurnedAway ? request : 0;
        client.isServed = false;
        served.notify_all();
    }

    std::mutex mutex;
    std::condition_variable lookoutWake, spareWake, served;
    std::list<PoolClient*> clients; ///< The one that was served last is at the back.
    std::vector<std::thread> threads;
    std::size_t spareThreads = 0, slowWorkers = 0;
    bool hasLookout = false, mustStop = false;
};

PoolClient::PoolClient (Request asking, std::function<void()> working)
    : request (std::move (asking)), work (std::move (working)), pool (WorkerPool::shared())
{
    pool->add (*this);
}

PoolClient::~PoolClient()
{
    pool->remove (*this);
}

void PoolClient::wake()
{
    pool->wake();
}
} // namespace faltung
