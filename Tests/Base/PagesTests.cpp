#include "Base/AlignedBuffer.h"
#include "Support/Catch.h"
#include "Support/Usage.h"

namespace faltung::test
{
TEST_CASE ("No advice to use huge pages stays behind when buffers are freed", "[engine]")
{
    constexpr std::size_t bytes = 12 << 20;
    const auto before = bytesAdvisedHuge();

    // Once glibc has freed a block of this size, it takes the next ones from the heap, and keeps them there.
    for (int round = 0; round < 3; ++round)
    {
        std::vector<char> taps;
        reserveLarge (taps, bytes);
        const Slab slab (bytes);
        const auto buffer = AlignedBuffer<char>::zeros (bytes);
        CHECK (buffer.data()[bytes - 1] == 0);
    }

    std::vector<char> onHeap;
    reserveLarge (onHeap, bytes);
    CHECK (bytesAdvisedHuge() == before);
}
} // namespace faltung::test
