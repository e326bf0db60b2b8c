#pragma once

#include <cstddef>

namespace faltung::test
{
/** Counts what this thread must not do on the audio thread, while it lives: allocate, free, lock, wait or use a file.
 */
class RealTimeGuard
{
public:
    /** It works by standing in for glibc's functions, as the sanitizers do too. */
    static bool isAvailable();

    explicit RealTimeGuard (std::size_t& offenses);
    ~RealTimeGuard();

    RealTimeGuard (const RealTimeGuard&) = delete;
    RealTimeGuard& operator= (const RealTimeGuard&) = delete;
};
} // namespace faltung::test
