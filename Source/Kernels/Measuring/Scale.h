#pragma once

#include <string>
#include <vector>

namespace faltung
{
/** An axis of a drawing of a kernel. */
struct Scale
{
    double low = 0, high = 1;
    bool isLogarithmic = false;

    /** A scale from the next multiple of 10 dB above `peakDb`, down by `rangeDb`. */
    static Scale decibelsBelow (double peakDb, double rangeDb);

    /** 0 at `low` and 1 at `high`. */
    double fractionOf (double value) const;
    double valueAt (double fraction) const;

    /** Round values for tick marks, about `most` of them at most. */
    std::vector<double> ticks (int most) const;

    /** Short, such as "0.5" or "2k". */
    std::string label (double tick) const;
};
} // namespace faltung
