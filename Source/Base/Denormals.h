#pragma once

#include <cstdint>

#if defined(__SSE2__) || defined(_M_X64)
#include <xmmintrin.h>
#endif

namespace faltung
{
/** While it lives, this thread treats denormal numbers as zero. Some processors take a hundred times longer on them. */
class ScopedFlushDenormals
{
public:
    ScopedFlushDenormals() noexcept
    {
        if (mustChange())
            write (saved | flushBits);
    }

    ~ScopedFlushDenormals()
    {
        if (mustChange())
            write (saved);
    }

    ScopedFlushDenormals (const ScopedFlushDenormals&) = delete;
    ScopedFlushDenormals& operator= (const ScopedFlushDenormals&) = delete;

private:
#if defined(__SSE2__) || defined(_M_X64)
    using Register = unsigned;
    static constexpr Register flushBits = 0x8040; // MXCSR: flush to zero, denormals are zero
    static Register read() noexcept { return _mm_getcsr(); }
    static void write (Register value) noexcept { _mm_setcsr (value); }
#elif defined(__aarch64__)
    using Register = std::uint64_t;
    static constexpr Register flushBits = Register { 1 } << 24; // FPCR: flush to zero
    static Register read() noexcept
    {
        Register value = 0;
        asm volatile ("mrs %0, fpcr" : "=r"(value));
        return value;
    }
    static void write (Register value) noexcept { asm volatile ("msr fpcr, %0" : : "r"(value)); }
#else
    using Register = unsigned;
    static constexpr Register flushBits = 0;
    static Register read() noexcept { return 0; }
    static void write (Register) noexcept {}
#endif

    bool mustChange() const noexcept { return (saved & flushBits) != flushBits; }

    Register saved = read();
};
} // namespace faltung
