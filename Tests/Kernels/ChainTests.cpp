#include "Base/Checkpoint.h"
#include "Kernels/Making.h"

namespace faltung::test
{
namespace
{
/** A stereo file, and for an even seed a second one that has a noise floor. */
Sources someFiles (unsigned seed)
{
    auto noisy = decayingNoise (4000, 1500, seed + 2);
    const auto floor = noise (4000, seed + 3);
    std::transform (noisy.begin(), noisy.end(), floor.begin(), noisy.begin(),
                    [] (double tap, double hiss) { return tap + hiss / 300; });

    return { fileSource ({ { decayingNoise (4000, 3000, seed), decayingNoise (4000, 3000, seed + 1) }, 44100, "test" }),
             {},
             seed % 2 == 0 ? fileSource ({ { noisy }, 48000, "second" }) : nullptr };
}

/** Two values for a setting, found from its row of the table. None for a setting that names a file or a column. */
std::vector<std::string> valuesFor (const Setting& setting)
{
    // No other routing fits these files.
    if (setting.name == "routing")
        return { "auto", "parallel" };

    if (const auto* choice = std::get_if<Setting::Choice> (&setting.field))
        return { std::string (choice->names[0]), std::string (choice->names[choice->names.size() > 2 ? 3 : 1]) };

    if (std::holds_alternative<Setting::Switch> (setting.field))
        return { "false", "true" };

    if (std::holds_alternative<Setting::ChannelList> (setting.field))
        return { "off", "1" };

    if (const auto* points = std::get_if<Setting::Points> (&setting.field))
        return { points->separator == 'x' ? "3x4x3" : "off",
                 setting.name == "size" ? "4x3x2.5" : (points->isList ? "1,1,1" : "2,2,1") };

    const auto* number = std::get_if<Setting::Number> (&setting.field);

    if (number == nullptr || setting.group == Setting::Group::source)
        return {};

    switch (number->dimension)
    {
        case Dimension::count:
        case Dimension::width: return { "1", "2" };
        case Dimension::frequency: return { "700", "1500" };
        case Dimension::percentage: return { "60", number->most > 100 ? "140" : "90" };
        case Dimension::percentageOrTime: return { "140", "50ms" };
        case Dimension::gain:
        case Dimension::gainOrMute: return { number->least < 0 ? "-6" : "6", "3" };
        case Dimension::length: return { "0.5", "0.8" };
        case Dimension::angle: return { "20", "-40" };
        case Dimension::octaves: return { "1/3", "1" };
        case Dimension::timeOrPeak: return { "peak", "2" };
        default: return { setting.name == "length" ? "70ms" : "2ms", setting.name == "length" ? "50ms" : "4ms" };
    }
}

void requireSameWithCache (const Settings& settings, Sources sources, double rate, ChainCache& cache)
{
    sources.first = settings.ir.empty() ? modelSource (settings) : sources.first;
    const auto cached = makeKernel (settings, sources, rate, 2, &cache),
               fresh = makeKernel (settings, sources, rate, 2);
    REQUIRE ((cached.toIr() == fresh.toIr()));
    REQUIRE ((cached.found.gainDb == fresh.found.gainDb && cached.kernel.timeZero() == fresh.kernel.timeZero()));
    REQUIRE ((cached.warnings (true) == fresh.warnings (true)));
}

/** Work is counted in checkpoints, which no load on the machine changes. */
std::size_t workFor (const Settings& settings, const Sources& sources, ChainCache& cache)
{
    std::size_t count = 0;
    const ScopedCheck counting ([&] { ++count; });
    makeKernel (settings, sources, 44100, 2, &cache);
    return count;
}
} // namespace

TEST_CASE ("Every setting of the kernel names a step of the chain", "[kernels]")
{
    for (const auto& setting : settingTable())
    {
        INFO (setting.name);
        const auto isKnown =
            std::any_of (steps().begin(), steps().end(), [&] (const Step& step) { return step.name == setting.step; });
        CHECK (isKnown == (setting.group != Setting::Group::output));
    }
}

TEST_CASE ("The cache gives the same taps after a change of any setting in the table", "[kernels]")
{
    // Between them these keep every cached step active.
    const auto base = settingsOf (GENERATE (
        "ir=test extend-tail=true stretch=110 decay=80 decay-low=70 decay-high=80 late=-3 flatten=30 mid=2 gaussian=1",
        "room=0.06 min-phase=true smooth-tone=1/2 low-cut=200", "room=0.06 size=3x3x3 stretch=110 late=-3",
        "plate=0.06", "spring=0.06"));
    const auto sources = someFiles (2);
    ChainCache cache;

    for (const auto& setting : settingTable())
    {
        auto settings = base;

        for (const auto& value : valuesFor (setting))
        {
            INFO (setting.name << " " << value);
            setting.read (settings, value);
            requireSameWithCache (settings, sources, 44100, cache);
        }
    }
}

TEST_CASE ("The cache gives the same taps after random changes, and after a build that was cancelled", "[kernels]")
{
    std::mt19937 random (1);
    auto settings = settingsOf ("ir=test");
    auto sources = someFiles (1);
    double rate = 48000;
    ChainCache cache;

    for (unsigned round = 0; round < 150; ++round)
    {
        const auto& setting = settingTable()[random() % settingTable().size()];

        if (const auto values = valuesFor (setting); ! values.empty() && setting.isDefault (settings))
            setting.read (settings, values[1]);
        else if (! values.empty())
            setting.reset (settings);

        sources = round % 23 == 0 ? someFiles (round) : sources;
        rate = round % 17 == 0 ? 92100 - rate : rate;

        try
        {
            const ScopedCheck cancelling ([left = random() % 60]() mutable
                                          { left-- == 0 ? throw Cancelled() : void(); });
            makeKernel (settings, sources, rate, 2, &cache);
        }
        catch (const Cancelled&) // NOLINT(bugprone-empty-catch)
        {}

        INFO ("round " << round << ", " << setting.name);
        requireSameWithCache (settings, sources, rate, cache);
    }
}

TEST_CASE ("A setting repeats only its own step and the later ones", "[kernels]")
{
    const auto sources = someFiles (1);

    for (const std::string slow : { "min-phase=true", "extend-tail=true", "decay-low=50%", "smooth-tone=1/3" })
    {
        INFO (slow);
        ChainCache cache;
        const auto all = workFor (settingsOf ("ir=test " + slow), sources, cache);
        const auto fromFilters = workFor (settingsOf ("ir=test treble=3 " + slow), sources, cache);
        CHECK (3 * fromFilters < 2 * all);
        CHECK (workFor (settingsOf ("ir=test treble=3 predelay=5ms " + slow), sources, cache) < fromFilters / 2);
    }
}

TEST_CASE ("A change of a band's decay does not split the IR again", "[kernels]")
{
    const std::string name = GENERATE ("decay-low", "decay-high");
    const auto sources = someFiles (1);
    ChainCache cache;
    const auto first = workFor (settingsOf ("ir=test " + name + "=50"), sources, cache);
    CHECK (3 * workFor (settingsOf ("ir=test " + name + "=70"), sources, cache) < 2 * first);
}

TEST_CASE ("An IR that is too long names a length that fits", "[kernels]")
{
    // 2^24 taps are 419.4 s at 40 kHz, and the resampler rings for 51.2 s.
    CHECK_MENTIONS (errorOf ([] { shaped (Signal (5000, 1), "", 10, 40000); }), "`length` 368.2s fits");
}
} // namespace faltung::test
