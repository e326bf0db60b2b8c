#pragma once

#include "Kernels/Routing/ChannelLayout.h"

#include <array>
#include <map>
#include <memory>
#include <vector>

/** BS.1770, by libebur128. The samples are interleaved. */
namespace faltung
{
class LibraryMeter;

/** The shelf of the loudness filter is at 1.7 kHz, and the upper limit is the library's. */
constexpr bool canMeterAt (std::uint32_t rate) noexcept
{
    return rate >= 4000 && rate <= 2822400;
}

/** Its memory does not grow with the length. */
class LoudnessMeter
{
public:
    LoudnessMeter (std::uint32_t rate, const ChannelLayout&);
    ~LoudnessMeter();

    void add (const double* samples, std::size_t frames);

    /** Ends the measurement, with silence up to the first 400 ms. Nothing if all was silent. */
    std::optional<double> gainDbFor (double lufs);

private:
    struct Blocks
    {
        double count = 0, power = 0;
    };

    double meanLoudnessAbove (double lufs) const;

    std::unique_ptr<LibraryMeter> meter;
    std::size_t channels, stepFrames;
    std::uint64_t framesAdded = 0;
    std::map<long, Blocks> blocks; ///< The 400 ms blocks, binned by their loudness in hundredths of an LU.
};

class TruePeakMeter
{
public:
    TruePeakMeter (std::uint32_t rate, std::size_t channelCount);
    ~TruePeakMeter();

    void add (const double* samples, std::size_t frames);

    /** Ends the measurement. Nothing if all was silent. */
    std::optional<double> gainDbFor (double dbtp);

private:
    static constexpr std::size_t reach = 16; ///< The frames on each side that a value between two is made of.

    std::unique_ptr<LibraryMeter> meter;
    std::size_t channels;
    std::array<double, reach> weights {};
    std::vector<double> recent;
};
} // namespace faltung
