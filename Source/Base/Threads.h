#pragma once

#include <functional>
#include <future>

/** Further threads for the work on a kernel, without a count in every signature.

    Work stays on the thread that began it, unless that thread has a ScopedThreads. Only the command has one. The plugin
    and Python cancel their work by a ScopedCheck, which would not reach the further threads.
*/
namespace faltung
{
class ScopedThreads
{
public:
    /** The count includes this thread. */
    explicit ScopedThreads (std::size_t count) noexcept;
    ~ScopedThreads();

    ScopedThreads (const ScopedThreads&) = delete;
    ScopedThreads& operator= (const ScopedThreads&) = delete;

    static std::size_t allowed() noexcept;

private:
    std::size_t threads;
    const ScopedThreads* outer;
};

/** Begins the work on another thread, if one is allowed and can be had. Otherwise it is done when it is waited for. */
template <typename Work>
auto inBackground (Work work)
{
    return std::async (ScopedThreads::allowed() > 1 ? std::launch::async | std::launch::deferred
                                                    : std::launch::deferred,
                       std::move (work));
}

/** Calls action (first, last) on stretches that cover the range from 0 to `count`, one for each thread that is allowed,
    and on `mostThreads` at most.
*/
void inParallel (std::size_t count, std::size_t mostThreads,
                 const std::function<void (std::size_t, std::size_t)>& action);
} // namespace faltung
