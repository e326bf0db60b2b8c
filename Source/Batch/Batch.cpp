#include "Batch/Batch.h"

#include <algorithm>
#include <map>

namespace faltung
{
namespace
{
/** Reading and writing a file are serial, so more threads than this would only wait. */
constexpr std::size_t mostThreadsPerFile = 8;

/** Opening a file and working out its tail cost something even if it is empty. */
double weightOf (const BatchItem& item)
{
    return static_cast<double> (item.bytes) + 65536;
}

class Batch
{
public:
    Batch (const std::vector<BatchItem>& list, KernelCache& kernels, const OutputOptions& given, std::size_t threads,
           const BatchListener& observer)
        : items (list), cache (kernels), options (given), jobs (threads), listener (observer)
    {
        for (const auto& item : items)
            total += weightOf (item);
    }

    void run()
    {
        std::vector<std::future<void>> helpers;

        try
        {
            while (helpers.size() + 1 < std::min (jobs.load(), items.size()))
                helpers.push_back (std::async (std::launch::async, [this] { work(); }));
        }
        catch (const std::system_error&)
        {
            jobs = helpers.size() + 1; // the system has no more threads to give
        }

        work();

        for (auto& helper : helpers)
            helper.get();
    }

private:
    void work()
    {
        std::unique_lock lock (mutex);

        while (true)
        {
            freed.wait (lock, [this] { return busy < jobs || next == items.size(); });

            if (next == items.size())
                return;

            const auto index = next++;
            const auto& item = items[index];
            const auto fairThreads = std::ceil (
                static_cast<double> (jobs) * weightOf (item) / std::max (total - done, weightOf (item)) - 1e-6);
            const auto threads =
                std::clamp<std::size_t> (static_cast<std::size_t> (fairThreads), 1, mostThreadsPerFile);
            double credited = 0;
            busy += threads;

            const auto credit = [&] (double fraction)
            {
                done += std::max (0.0, fraction - credited) * weightOf (item);
                credited = std::max (credited, fraction);
                listener.progressed (done / total, reported + waiting.size());
            };

            lock.unlock();
            auto outcome = ! item.error ? renderFile (item, cache, options, threads,
                                                      [&] (double fraction)
                                                      {
                                                          const std::lock_guard guard (mutex);
                                                          credit (fraction);
                                                      })
                                        : Outcome { item.input, item.output, Outcome::Status::failed, item.error };
            lock.lock();

            busy -= threads;
            freed.notify_all();
            report (index, std::move (outcome));
            credit (1);
        }
    }

    void report (std::size_t index, Outcome outcome)
    {
        waiting.emplace (index, std::move (outcome));

        while (const auto node = waiting.extract (reported))
        {
            ++reported;
            listener.finished (node.mapped());
        }
    }

    const std::vector<BatchItem>& items;
    KernelCache& cache;
    const OutputOptions& options;
    std::atomic<std::size_t> jobs;
    const BatchListener& listener;

    std::mutex mutex;
    std::condition_variable freed;
    std::size_t next = 0, busy = 0, reported = 0;
    double total = 0, done = 0;
    std::map<std::size_t, Outcome> waiting;
};
} // namespace

void runBatch (const std::vector<BatchItem>& items, KernelCache& cache, const OutputOptions& options, std::size_t jobs,
               const BatchListener& listener)
{
    if (items.size() == 1)
        cache.expectOneUse();

    Batch (items, cache, options, jobs, listener).run();
}
} // namespace faltung
