#pragma once

#include "Fft/Dft.h"

namespace faltung
{
/** The frequencies that a sweep covers, as found in its spectrum, so that it may be any tool's and of any shape. */
class SweptBand
{
public:
    /** `power` is by bin of a RealSpectrum. */
    SweptBand (const std::vector<double>& power, double rate);

    double lowHz() const noexcept { return (static_cast<double> (low.inside) + 0.5) * hertzPerBin; }
    double highHz() const noexcept { return (static_cast<double> (high.inside) + 0.5) * hertzPerBin; }

    /** Whether the band has the holes that lie between the harmonics of notes. A sweep or noise has none. */
    bool hasHoles() const noexcept { return isRagged; }

    /** What to add to the sweep's power in a bin before dividing by it. Within the band that is nothing. Outside, where
           a recording holds only noise, it is the power that the sweep would have had there, had it gone on.
        */
    double floorAt (std::size_t bin) const noexcept;

private:
    struct Edge
    {
        std::size_t inside = 0;
        double width = 0;     ///< The bins in which the power falls by 10 dB from there.
        double pinkPower = 0; ///< Power times frequency, which is the same all over an exponential sweep.
    };

    double hertzPerBin;
    Edge low, high;
    bool isRagged = false;
};
} // namespace faltung
