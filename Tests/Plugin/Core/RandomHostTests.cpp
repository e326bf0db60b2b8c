#include "Plugin/Core/Rig.h"
#include "Support/RealTimeGuard.h"

#include <thread>

namespace faltung::test
{
namespace
{
/** Does all that a host may do, in a seeded order on each of its threads, while a low tone of amplitude 1 plays.

    The IRs are positive echoes whose sums are 60 dB apart, and each sound's settings bring that sum to 1 or less.
   So no sound exceeds 1, and any kernel under another one's gain misses that by 30 dB or more.
*/
class RandomHost
{
public:
    explicit RandomHost (unsigned itsSeed) : seed (itsSeed)
    {
        addSound (-30, 48000, { { Param::gain, 30 } });
        addSound (30, 44100, { { Param::gain, -30 }, { Param::predelay, 0.01 } });
        addSound (30, 48000, { { Param::normalize, peak }, { Param::mix, 50 }, { Param::smoothingRange, 1 } });
        addSound (-30, 96000, { { Param::gain, 30 }, { Param::reverse, 1 }, { Param::smoothingRange, 2 } });
        addSound (30, 48000, { { Param::source, 1 }, { Param::room, 0.2 }, { Param::gain, -20 }, { Param::mix, 40 } });

        // A new instance's hall is normalized by energy, so that its gain at one frequency may well exceed 1.
        rig.instance.restoreState (states.back());
        rig.instance.prepare (layout);
    }

    void run()
    {
        std::thread message ([this] { repeat (1, &RandomHost::actOnMessageThread); });
        std::thread editor ([this] { repeat (2, &RandomHost::actInEditor); });

        for (std::mt19937 random (seed); busyThreads > 0; std::this_thread::sleep_for (std::chrono::microseconds (100)))
            playBlock (random);

        message.join();
        editor.join();
    }

    const Scratch scratch;
    Rig rig;
    std::vector<std::string> states, presets;
    std::size_t offenses = 0, blocks = 0;
    double loudest = 0;

private:
    static constexpr auto peak = static_cast<double> (Normalize::peak);

    void addSound (double levelDb, double rate, std::initializer_list<std::pair<Param, double>> values)
    {
        Signal taps (6000);

        for (std::size_t echo = 1; echo <= 5; ++echo)
            taps[1000 * echo - 37 * states.size()] = 0.2 * std::pow (10.0, levelDb / 20);

        Rig maker;
        maker.load (scratch, { taps, taps }, rate);

        for (const auto& [param, value] : values)
            maker.set (param, value);

        states.push_back (maker.instance.saveState());
        maker.instance.loader.exportPreset (
            presets.emplace_back (scratch / (std::to_string (states.size()) + ".json")));
        maker.instance.settle();
    }

    void repeat (unsigned thread, void (RandomHost::*act) (std::mt19937&))
    {
        std::mt19937 random (1000 * thread + seed);

        for (int step = 0; step < 150; ++step)
        {
            (this->*act) (random);
            std::this_thread::sleep_for (std::chrono::microseconds (random() % 20000));
        }

        --busyThreads;
    }

    void actOnMessageThread (std::mt19937& random)
    {
        const auto action = random() % 10;

        if (action < 5)
        {
            const std::lock_guard lock (settingSound);
            rig.instance.restoreState (action < 4 ? states[random() % states.size()] : rig.instance.saveState());
        }
        else if (action < 7)
        {
            const std::lock_guard lock (running);
            const std::size_t outputs = 1 + random() % 2;
            layout = { std::array { 44100.0, 48000.0, 96000.0 }[random() % 3], 1 + random() % outputs, outputs };
            rig.instance.prepare (layout);
        }
        else if (action < 8)
        {
            rig.instance.restoreState ("From the future");
        }
        else
        {
            rig.instance.reset();
            rig.instance.saveState();
        }
    }

    void actInEditor (std::mt19937& random)
    {
        rig.instance.builder.watchers = static_cast<int> (random() % 2);
        rig.instance.status();
        rig.instance.outputMeters[0].take();

        if (random() % 2 == 0)
            return rig.instance.dismissNotice();

        const std::lock_guard lock (settingSound);
        rig.instance.loader.loadPreset (presets[random() % presets.size()]);
        rig.instance.loader.waitUntilDone();
    }

    /** Only to values that keep every sound within the bound. */
    void automate (std::mt19937& random, bool maySetSound)
    {
        const auto fraction = static_cast<double> (random() % 1000) / 1000;

        switch (random() % 150)
        {
            case 0: return rig.set (Param::bypass, fraction < 0.2 ? 1 : 0);
            case 1: return rig.set (Param::predelay, 0.05 * fraction);
            case 2: return rig.set (Param::highCut, 5000 + 2000 * fraction);
            case 3: return rig.set (Param::width, 100 * fraction);
            case 4: return fraction < 0.3 ? rig.set (Param::gain, -48 + 18 * fraction) : void();
            case 5: return rig.instance.reset();
            case 6: return rig.instance.prepare (layout);
            case 7: call.isOffline = fraction < 0.15; return;
            case 8: call.isBypassed = fraction < 0.2; return;
            case 9: call.hasPlayheadMoved = fraction < 0.5; return;
            case 10: break;
            default: return;
        }

        // A snapshot of the host's own, with its parameters in either order.
        const std::array<std::pair<Param, double>, 2> snapshot { { { Param::gain, 0 }, { Param::normalize, peak } } };

        for (std::size_t i = fraction < 0.5 ? 0 : 1, count = 0; maySetSound && count < 2; ++count, i = 1 - i)
            rig.set (snapshot[i].first, snapshot[i].second);
    }

    void playBlock (std::mt19937& random)
    {
        const std::lock_guard lock (running);
        Signal tone (1 + random() % 700);

        for (auto& sample : tone)
            sample = std::sin (phase += 2 * std::numbers::pi * 3 / layout.rate);

        Block block ({ tone, tone });
        auto* const* channels = block.from (0);
        std::size_t allowed = 0;

        {
            const std::unique_lock setting (settingSound, std::try_to_lock);
            const RealTimeGuard guard (offenses);
            automate (random, setting.owns_lock());
        }

        {
            const RealTimeGuard guard (call.isOffline ? allowed : offenses);
            rig.instance.process (channels, tone.size(), call);
            static_cast<void> (rig.instance.builder.tailSeconds());
        }

        for (const auto& channel : block.channels)
            for (const auto sample : channel)
                loudest = std::isnan (sample) ? HUGE_VAL : std::max (loudest, static_cast<double> (std::abs (sample)));

        ++blocks;
    }

    unsigned seed;
    std::atomic<int> busyThreads { 2 };
    std::mutex running; ///< A host stops its audio for a new rate.
    std::mutex
        settingSound; ///< Half of a snapshot and half of a state would be a loud sound that the host has asked for.
    HostLayout layout;
    Instance::Call call;
    double phase = 0;
};
} // namespace

TEST_CASE ("Nothing that a host may do makes a burst, and the sound is that of faltung apply after it",
           "[plugin][threads]")
{
    const auto seed = GENERATE (1U, 2U, 3U, 4U);
    INFO ("seed " << seed);
    RandomHost host (seed);
    host.run();

    CHECK (host.offenses == 0);
    CHECK (host.blocks > 100);
    CHECK_NEAR (20 * std::log10 (host.loudest), 0, 1);

    // Whatever it has come to. It has to get there by itself, as it does in a host.
    auto& rig = host.rig;
    rig.set (Param::bypass, 0);
    rig.instance.loader.exportPreset (host.scratch / "last.json");
    rig.instance.loader.waitUntilDone();
    double errorDb = 0;

    for (int attempt = 0; attempt < 500 && errorDb > -120; ++attempt)
    {
        std::this_thread::sleep_for (std::chrono::milliseconds (20));
        rig.instance.reset();
        errorDb = rig.errorAgainstApplyDb (host.scratch, host.scratch / "last.json");
    }

    CHECK (errorDb < -120);
}
} // namespace faltung::test
