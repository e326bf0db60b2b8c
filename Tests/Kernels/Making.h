#pragma once

#include "Kernels/MakeKernel.h"
#include "Support/Catch.h"
#include "Support/Signals.h"

#include <sstream>

namespace faltung::test
{
/** From words such as "start=10ms reverse=true". */
inline Settings settingsOf (const std::string& words)
{
    Settings settings;
    std::istringstream stream (words);

    for (std::string word; stream >> word;)
        findSetting (word.substr (0, word.find ('=')))->read (settings, word.substr (word.find ('=') + 1));

    return settings;
}

inline PreparedKernel prepare (const Signals& channels, const std::string& words, double from = 48000,
                               double to = 48000, std::size_t inputs = 1)
{
    return makeKernel (settingsOf ("ir=test normalize=none " + words), { fileSource ({ channels, from, "test" }) }, to,
                       inputs);
}

inline Signal shaped (const Signal& taps, const std::string& words, double from = 48000, double to = 48000)
{
    return prepare ({ taps }, words, from, to).kernel.path (0, 0);
}

/** Schroeder's T30, for a decay that has no noise under it. */
inline double plainT30 (const Signal& taps, double rate)
{
    auto left = energyOf (taps);
    const auto all = left;
    double count = 0, sumX = 0, sumY = 0, sumXX = 0, sumXY = 0;

    for (std::size_t n = 0; n < taps.size(); left -= taps[n] * taps[n], ++n)
    {
        if (const auto x = static_cast<double> (n) / rate, y = 10 * std::log10 (left / all); y <= -5 && y >= -35)
        {
            count += 1;
            sumX += x;
            sumY += y;
            sumXX += x * x;
            sumXY += x * y;
        }
    }

    return -60 * (count * sumXX - sumX * sumX) / (count * sumXY - sumX * sumY);
}

/** Frequencies spread evenly on a logarithmic axis. */
inline std::vector<double> frequencies (double low, double high, int count)
{
    std::vector<double> all (static_cast<std::size_t> (count));

    for (int i = 0; i < count; ++i)
        all[static_cast<std::size_t> (i)] = low * std::pow (high / low, i / (count - 1.0));

    return all;
}
} // namespace faltung::test
