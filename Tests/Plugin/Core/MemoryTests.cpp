#include "Plugin/Core/Rig.h"
#include "Support/Usage.h"

#include <numeric>

#ifdef __linux__
#include <sys/resource.h>
#endif

namespace faltung::test
{
TEST_CASE ("The input's history keeps what it holds while it grows", "[plugin]")
{
    InputHistory history (1, 100000);
    history.growTo (10000);
    std::vector<float> block (1000);
    const auto* const channel = block.data();

    for (std::size_t round = 0; round < 300; ++round)
    {
        std::iota (block.begin(), block.end(), static_cast<float> (history.end()));
        history.write (&channel, block.size());
        history.growTo (round == 70 ? 50000 : (round == 150 ? 1000000 : 0));

        std::vector<float> held (static_cast<std::size_t> (history.end() - history.begin())), expected (held.size());
        history.read (0, history.begin(), held.data(), held.size());
        std::iota (expected.begin(), expected.end(), static_cast<float> (history.begin()));
        REQUIRE ((held == expected));
        REQUIRE (held.size()
                 >= std::min<std::size_t> (1000 * round, round < 130 ? 10000 : (round < 260 ? 50000 : 100000)));
    }
}

#if defined(__GLIBC__) && ! defined(FALTUNG_SANITIZED)
namespace
{
/** Lets the process take only so much more memory. */
struct MemoryLimit
{
    explicit MemoryLimit (std::size_t moreBytes)
    {
        getrlimit (RLIMIT_DATA, &before);
        const rlimit limit { statusBytes ("VmData:") + moreBytes, before.rlim_max };
        setrlimit (RLIMIT_DATA, &limit);
    }

    ~MemoryLimit() { setrlimit (RLIMIT_DATA, &before); }

    rlimit before {};
};
} // namespace

TEST_CASE ("Without the memory for an IR a shorter one plays, and the project keeps the whole", "[plugin]")
{
    Rig rig;
    rig.set (Param::mix, 100);
    rig.prepare ({ 192000, 2, 2 });
    const auto input = noises (2, 20000, 1);

    {
        const MemoryLimit limit (std::size_t { 200 } << 20);
        rig.set (Param::room, 30);
        rig.instance.settle();
    }

    CHECK (rig.instance.status().notice.text.find ("a shorter one plays") != std::string::npos);
    CHECK (largestTap (slice (rig.play (input)[0], 15000)) > 0.01);

    Rig opened;
    opened.instance.restoreState (rig.instance.saveState());
    CHECK (std::abs (opened.get (Param::room) - 30) < 1e-3);

    rig.set (Param::room, 1);
    rig.instance.settle();
    CHECK (rig.instance.status().notice.isEmpty());
}

TEST_CASE ("A huge kernel is held only by its convolver, and after a turn it plays whole", "[plugin]")
{
    const auto bus = ChannelLayout::ofKind (16, ChannelLayout::Kind::ambix);
    const auto make = [&] (Rig& rig, double treble)
    {
        rig.set (Param::model, 0);
        rig.set (Param::room, 30);
        rig.set (Param::treble, treble);
        rig.prepare ({ 72000, bus, bus });
    };

    // The click's answer after 4 s lies beyond the short kernel that stands in during a turn.
    const auto lateAnswer = [] (Rig& rig)
    {
        Signals click (16, Signal (300000));
        click[0][0] = 1;
        rig.instance.reset();
        return slice (rig.play (click, Rig::offline, 1024)[0], 290000);
    };

    const auto before = bytesInUse();
    Signal turned;

    {
        Rig rig;
        make (rig, 0);

        // The spectra take 16 bytes for each tap, and the other buffers 10. The doubles would take 8 more.
        CHECK (bytesInUse() - before < std::size_t { 29 } * 16 * 30 * 72000);
        rig.play (noises (16, 1000, 1));
        rig.set (Param::treble, -3);
        rig.instance.settle();
        turned = lateAnswer (rig);
    }

    Rig fresh;
    make (fresh, -3);
    CHECK (errorDb (turned, lateAnswer (fresh)) < -120);
}
#endif
} // namespace faltung::test
