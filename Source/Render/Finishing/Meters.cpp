#include "Render/Finishing/Meters.h"

#include "Settings/Quantity.h"

#include <ebur128.h>

#include <algorithm>
#include <mutex>
#include <numbers>

namespace faltung
{
class LibraryMeter
{
public:
    LibraryMeter (std::size_t channels, std::uint32_t rate, int mode)
    {
        // Each call sets the library's static constants anew.
        static std::mutex mutex;
        const std::lock_guard lock (mutex);
        state = ebur128_init (static_cast<unsigned> (channels), rate, mode);

        if (state == nullptr)
            throw std::bad_alloc();
    }

    ~LibraryMeter() { ebur128_destroy (&state); }

    LibraryMeter (const LibraryMeter&) = delete;
    LibraryMeter& operator= (const LibraryMeter&) = delete;

    ebur128_state* state = nullptr;
};

namespace
{
constexpr double absoluteGate = -70, relativeGate = -10, binsPerUnit = 100;
constexpr std::size_t stepsPerBlock = 4;

/** A surround speaker counts 1.5 dB more, and LFE not at all. Back speakers are the surrounds unless there are others.
 */
int roleOf (std::uint32_t speaker, std::uint32_t all)
{
    constexpr std::uint32_t lfe = 0x8, backPair = 0x30, backCenter = 0x100, sidePair = 0x600;
    const auto surrounds = (all & sidePair) != 0 ? sidePair : ((all & backPair) != 0 ? backPair : backCenter);

    if (speaker == lfe)
        return EBUR128_UNUSED;

    return (speaker & surrounds) != 0 ? EBUR128_LEFT_SURROUND : EBUR128_CENTER;
}
} // namespace

LoudnessMeter::LoudnessMeter (std::uint32_t rate, const ChannelLayout& speakers)
    : meter (std::make_unique<LibraryMeter> (speakers.channels, rate, EBUR128_MODE_M)), channels (speakers.channels),
      stepFrames ((rate + 5) / 10)
{

    const auto all = speakers.isAssumed ? usualSpeakers (channels).channelMask : speakers.channelMask;

    for (std::uint32_t c = 0, left = all; c < channels; ++c, left &= left - 1)
        ebur128_set_channel (meter->state, c, roleOf (left & ~(left - 1), all));
}

LoudnessMeter::~LoudnessMeter() = default;

// The library's own gating would hold for the level as it is, and the absolute gate does not move with the gain.
void LoudnessMeter::add (const double* samples, std::size_t frames)
{
    for (std::size_t done = 0; done < frames;)
    {
        const auto count = std::min (frames - done, stepFrames - static_cast<std::size_t> (framesAdded % stepFrames));
        ebur128_add_frames_double (meter->state, samples + done * channels, count);
        done += count;
        framesAdded += count;

        if (double lufs = 0; framesAdded % stepFrames == 0 && framesAdded >= stepsPerBlock * stepFrames
                             && ebur128_loudness_momentary (meter->state, &lufs) == EBUR128_SUCCESS
                             && std::abs (lufs) < 400)
        {
            auto& alike = blocks[std::lround (lufs * binsPerUnit)];
            alike.count += 1;
            alike.power += std::pow (10.0, lufs / 10);
        }
    }
}

double LoudnessMeter::meanLoudnessAbove (double lufs) const
{
    Blocks passed;

    for (auto bin = blocks.lower_bound (std::min (blocks.rbegin()->first, std::lround (lufs * binsPerUnit)));
         bin != blocks.end(); ++bin)
    {
        passed.count += bin->second.count;
        passed.power += bin->second.power;
    }

    return 10 * std::log10 (passed.power / passed.count);
}

std::optional<double> LoudnessMeter::gainDbFor (double lufs)
{
    if (framesAdded < stepsPerBlock * stepFrames)
    {
        const auto frames = stepsPerBlock * stepFrames - static_cast<std::size_t> (framesAdded);
        add (std::vector<double> (frames * channels).data(), frames);
    }

    if (blocks.empty())
        return std::nullopt;

    // More gain lets more blocks pass, which asks for more gain, until there are none left to let in.
    auto gain = lufs - static_cast<double> (blocks.rbegin()->first) / binsPerUnit;

    for (int round = 0; round < 20; ++round)
    {
        const auto gate = absoluteGate - gain;
        gain = lufs - meanLoudnessAbove (std::max (gate, meanLoudnessAbove (gate) + relativeGate));
    }

    return gain;
}

// The library's interpolator is short, and loses up to half a decibel of white noise's peaks. So it gets the signal at
// twice the rate, which leaves it only the easy half of its band. At 192 kHz the standard takes the samples as they
// are.
TruePeakMeter::TruePeakMeter (std::uint32_t rate, std::size_t channelCount)
    : meter (std::make_unique<LibraryMeter> (channelCount, 2 * std::min (rate, 96000U), EBUR128_MODE_TRUE_PEAK)),
      channels (channelCount), recent (2 * reach * channels)
{
    for (std::size_t k = 0; k < reach && rate < 192000; ++k)
    {
        const auto distance = static_cast<double> (k) + 0.5, angle = std::numbers::pi * distance / reach;
        const auto blackman = 0.42 + 0.5 * std::cos (angle) + 0.08 * std::cos (2 * angle);
        weights[k] = (k % 2 == 0 ? 1 : -1) / (std::numbers::pi * distance) * blackman;
    }
}

TruePeakMeter::~TruePeakMeter() = default;

void TruePeakMeter::add (const double* samples, std::size_t frames)
{
    const auto count = frames * channels;
    recent.insert (recent.end(), samples, samples + count);
    const auto* middle = recent.data() + reach * channels;
    std::vector<double> between (count), doubled (2 * count);

    for (std::size_t k = 0; k < reach; ++k)
    {
        const auto *before = middle - k * channels, *after = middle + (k + 1) * channels;

        for (std::size_t n = 0; n < count; ++n)
            between[n] += weights[k] * (before[n] + after[n]);
    }

    for (std::size_t at = 0; at < count; at += channels)
    {
        std::copy_n (middle + at, channels, &doubled[2 * at]);
        std::copy_n (&between[at], channels, &doubled[2 * at + channels]);
    }

    ebur128_add_frames_double (meter->state, doubled.data(), 2 * frames);
    recent.erase (recent.begin(), recent.begin() + static_cast<std::ptrdiff_t> (count));
}

std::optional<double> TruePeakMeter::gainDbFor (double dbtp)
{
    add (std::vector<double> (3 * reach * channels).data(), 3 * reach);
    double highest = 0;

    for (unsigned c = 0; c < channels; ++c)
        if (double peak = 0; ebur128_true_peak (meter->state, c, &peak) == EBUR128_SUCCESS)
            highest = std::max (highest, peak);

    return highest > 0 ? std::optional (dbtp - toDecibels (highest)) : std::nullopt;
}
} // namespace faltung
