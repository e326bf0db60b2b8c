#pragma once

#include <cstddef>
#include <vector>

namespace faltung
{
/** Smooths power spectra with a Gaussian on a logarithmic frequency axis. The bins are those of a RealSpectrum.

    It works on a grid that runs down from Nyquist to 5 Hz, and is mirrored at both ends.
*/
class OctaveSmoother
{
public:
    /** `octaves` is the Gaussian's full width at half its height. */
    OctaveSmoother (std::size_t bins, double rate, double octaves);

    std::vector<double> operator() (const std::vector<double>& power) const;

private:
    struct Cell
    {
        std::size_t firstBin;
        std::vector<double> weights; ///< They give the cell's mean, weighted by 1 / frequency.
    };

    std::vector<Cell> cells;
    std::vector<double> gaussian, places; ///< A bin's place is counted in cells.
};
} // namespace faltung
