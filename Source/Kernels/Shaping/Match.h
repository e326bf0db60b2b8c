#pragma once

#include "Fft/Dft.h"
#include "Kernels/ImpulseResponse.h"
#include "Kernels/Measuring/Curve.h"

/** The filter that gives one sound the tone of another. */
namespace faltung
{
/** Adds up the energy spectrum of an IR or of audio, over all its channels. Silence adds nothing, and so does not
 * count. */
class ToneMeter
{
public:
    /** The tone is smoothed by a Gaussian of that width in octaves. */
    ToneMeter (double rate, double octaves);

    void add (const ImpulseResponse& piece);

    /** Nothing if all was silent. */
    std::optional<Curve> tone() const;

private:
    double rate, octaves;
    RealSpectrum transform;
    std::vector<double> energy;
};

struct MatchOptions
{
    double lowHz = 40, highHz = 16000, mostBoostDb = 6;
};

/** The mean of a curve over the band, on a logarithmic axis. */
double meanInBand (const Curve&, const MatchOptions&);

/** The gain that turns one tone into the other within the band, and fades to 0 dB over the next third of an octave.

    Its mean in the band is 0 dB. If no boost at all is allowed that cannot be, and it cuts what lies above the mean.
*/
Curve gainToMatch (const Curve& source, const Curve& target, const MatchOptions&);
} // namespace faltung
