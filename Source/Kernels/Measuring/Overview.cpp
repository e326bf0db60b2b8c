#include "Kernels/Measuring/Overview.h"

#include "Kernels/Measuring/Level.h"

#include <algorithm>
#include <cmath>

namespace faltung
{
namespace
{
constexpr std::size_t mostStretches = 1600, mostColumns = 200, spectrumPoints = 240, spectrogramRows = 68;

/** The mean power in `count` bands of one width in octaves, in decibels. */
std::vector<double> inBands (const std::vector<double>& power, double lowBin, std::size_t count, double scale)
{
    const auto step = std::pow (static_cast<double> (power.size()) / lowBin, 1 / static_cast<double> (count));
    std::vector<double> levels;

    for (; levels.size() < count; lowBin *= step)
        levels.push_back (10 * std::log10 (std::max (scale * meanPinkPower (power, lowBin, lowBin * step), 1e-30)));

    return levels;
}
} // namespace

Overview::Overview (double itsRate, std::uint64_t frameCount)
    : rate (itsRate), lowHz (std::min (20.0, rate / 400)), spectrogram (spectrogramRows), frames (frameCount),
      transform (static_cast<std::size_t> (std::clamp (rate / 6, 1024.0, 65536.0))),
      hop (static_cast<std::size_t> (std::clamp<std::uint64_t> (frames / mostColumns, 1, transform.bins() / 2))),
      columns (static_cast<std::size_t> (std::min<std::uint64_t> (frames, mostColumns))),
      columnPower (transform.bins()), totalPower (transform.bins())
{
    lowest.assign (static_cast<std::size_t> (std::min<std::uint64_t> (frames, mostStretches)), HUGE_VAL);
    highest.assign (lowest.size(), -HUGE_VAL);

    // A Hann window, whose squares sum to 1.
    const auto size = static_cast<double> (transform.bins());

    for (std::size_t n = 0; n < transform.bins(); ++n)
        window.push_back (halfCosine (1 - std::abs (2 * static_cast<double> (n) / size - 1))
                          / std::sqrt (0.375 * size));
}

void Overview::add (const ImpulseResponse& piece)
{
    pending.resize (piece.channels.size(), Taps (window.size() / 2));
    const auto count = static_cast<std::size_t> (std::min<std::uint64_t> (piece.frames(), frames - added));

    for (std::size_t c = 0; c < pending.size(); ++c)
    {
        const auto& samples = piece.channels[c];
        pending[c].insert (pending[c].end(), samples.data(), samples.data() + count);

        for (std::size_t n = 0; n < count && (c == 0 || ! hasEachFrame()); ++n)
        {
            const auto stretch = static_cast<std::size_t> ((added + n) * highest.size() / frames);
            lowest[stretch] = std::min (lowest[stretch], samples[n]);
            highest[stretch] = std::max (highest[stretch], samples[n]);
        }
    }

    added += count;
    takeWindows();
}

void Overview::takeWindows()
{
    Taps part (window.size());
    std::size_t first = 0;

    for (; ! pending.empty() && first + window.size() <= pending.front().size() && center < frames; first += hop)
    {
        for (const auto& samples : pending)
        {
            std::transform (window.begin(), window.end(), samples.data() + first, part.begin(), std::multiplies());
            const auto power = transform.power (part);
            std::transform (power.begin(), power.end(), columnPower.begin(), columnPower.begin(), std::plus());
        }

        ++windowsInColumn;
        center += hop;

        if (center * columns / frames > spectrogram.front().size())
            endColumn();
    }

    for (auto& samples : pending)
        samples.erase (samples.begin(), samples.begin() + static_cast<std::ptrdiff_t> (first));
}

void Overview::endColumn()
{
    const auto levels = inBands (columnPower, lowHz / rate * static_cast<double> (transform.samples()), spectrogramRows,
                                 2 / rate / static_cast<double> (windowsInColumn * pending.size()));

    for (std::size_t row = 0; row < levels.size(); ++row)
        spectrogram[row].push_back (levels[row]);

    std::transform (columnPower.begin(), columnPower.end(), totalPower.begin(), totalPower.begin(), std::plus());
    std::fill (columnPower.begin(), columnPower.end(), 0.0);
    windowsInColumn = 0;
}

void Overview::finish()
{
    for (auto& samples : pending)
        samples.resize (samples.size() + window.size());

    takeWindows();
    spectrum = inBands (totalPower, lowHz / rate * static_cast<double> (transform.samples()), spectrumPoints,
                        2 / rate / rate * static_cast<double> (hop)
                            / static_cast<double> (std::max<std::size_t> (pending.size(), 1)));
}
} // namespace faltung
