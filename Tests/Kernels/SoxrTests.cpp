#include "Kernels/Shaping/Resample.h"
#include "Support/Catch.h"
#include "Support/Signals.h"

#include <soxr.h>

#include <atomic>
#include <thread>

namespace
{
std::atomic<int> inside { 0 }, calls { 0 }, overlaps { 0 };

template <typename Call>
auto watched (Call&& call)
{
    struct Visit
    {
        Visit() { overlaps += ++inside > 1 ? 1 : 0; }
        ~Visit() { --inside; }
    } const visit;

    ++calls;
    std::this_thread::yield();
    return call();
}
} // namespace

// A build of soxr that has locks would hide the fault, so the linker sends the calls through here.
#ifdef FALTUNG_WRAPS_SOXR
// NOLINTBEGIN: these are the linker's names
extern "C" {
decltype (soxr_create) __real_soxr_create;
decltype (soxr_process) __real_soxr_process;
decltype (soxr_delete) __real_soxr_delete;

soxr_t __wrap_soxr_create (double from, double to, unsigned channels, soxr_error_t* problem, const soxr_io_spec_t* io,
                           const soxr_quality_spec_t* quality, const soxr_runtime_spec_t* runtime)
{
    return watched ([&] { return __real_soxr_create (from, to, channels, problem, io, quality, runtime); });
}

soxr_error_t __wrap_soxr_process (soxr_t resampler, soxr_in_t in, size_t inFrames, size_t* taken, soxr_out_t out,
                                  size_t outFrames, size_t* made)
{
    return watched ([&] { return __real_soxr_process (resampler, in, inFrames, taken, out, outFrames, made); });
}

void __wrap_soxr_delete (soxr_t resampler)
{
    watched ([&] { __real_soxr_delete (resampler); });
}
}
// NOLINTEND
#endif

namespace faltung::test
{
TEST_CASE ("Threads that resample at once take turns in soxr", "[kernels][threads]")
{
    const std::array rates { 48000.0, 88200.0, 22050.0, 191999.0 };
    const ImpulseResponse source { { decayingNoise (60000, 40000, 1) }, 44100 };
    std::vector<ImpulseResponse> results (rates.size(), source);
    std::vector<std::thread> threads;

    for (std::size_t i = 0; i < rates.size(); ++i)
        threads.emplace_back ([&, i] { resample (results[i], rates[i]); });

    for (auto& thread : threads)
        thread.join();

    for (std::size_t i = 0; i < rates.size(); ++i)
        for (const auto hertz : { 100.0, 5000.0 })
            CHECK_NEAR (gainDbAt (results[i].channels[0], hertz, rates[i]), gainDbAt (source.channels[0], hertz, 44100),
                        0.1);

#ifdef FALTUNG_WRAPS_SOXR
    CHECK (calls > 0);
    CHECK (overlaps == 0);
#endif
}
} // namespace faltung::test
