#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <thread>

namespace faltung
{
/** Lets threads through one at a time, in the order of their tickets: 0, 1, 2 and so on. Every ticket has to be used.
 */
class Turnstile
{
public:
    /** Waits for the ticket's turn, and runs `action` during it. The turn passes on even if that throws. */
    template <typename Action>
    void pass (std::uint64_t ticket, Action&& action)
    {
        waitFor (ticket);
        const Leaving leaving { *this };
        action();
    }

private:
    struct Leaving
    {
        Turnstile& turnstile;

        ~Leaving()
        {
            {
                const std::lock_guard lock (turnstile.mutex);
                turnstile.turn.fetch_add (1, std::memory_order_release);
            }

            turnstile.changed.notify_all();
        }
    };

    void waitFor (std::uint64_t ticket)
    {
        const auto isTurn = [&] { return turn.load (std::memory_order_acquire) == ticket; };

        if (isTurn())
            return;

        // Most waits are shorter than falling asleep and being woken.
        const auto patience = std::chrono::steady_clock::now() + std::chrono::microseconds (200);

        while (! isTurn() && std::chrono::steady_clock::now() < patience)
            std::this_thread::yield();

        std::unique_lock lock (mutex);
        changed.wait (lock, isTurn);
    }

    std::atomic<std::uint64_t> turn { 0 };
    std::mutex mutex;
    std::condition_variable changed;
};
} // namespace faltung
