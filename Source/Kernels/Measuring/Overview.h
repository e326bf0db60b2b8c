#pragma once

#include "Fft/Dft.h"
#include "Kernels/ImpulseResponse.h"

namespace faltung
{
/** What it takes to draw audio of any length: its waveform, spectrum and spectrogram, over all channels. */
class Overview
{
public:
    Overview (double rate, std::uint64_t frames);

    /** The next frames. */
    void add (const ImpulseResponse& piece);

    /** Comes after the last add(). */
    void finish();

    double seconds() const noexcept { return static_cast<double> (frames) / rate; }
    bool hasEachFrame() const noexcept { return highest.size() == frames; }

    double rate, lowHz; ///< The frequencies lie on a logarithmic axis from lowHz to Nyquist.

    /** The extremes of equal stretches. Where each is one frame, they are those of the first channel. */
    std::vector<double> lowest, highest;

    std::vector<double> spectrum;                 ///< The energy in a hertz, in decibels.
    std::vector<std::vector<double>> spectrogram; ///< [frequency][time]: the power in a hertz, in decibels.

private:
    void takeWindows();
    void endColumn();

    std::uint64_t frames, added = 0, center = 0;
    RealSpectrum transform;
    std::size_t hop, columns, windowsInColumn = 0;
    std::vector<double> window, columnPower, totalPower;
    std::vector<Taps> pending; ///< From the start of the next window on.
};
} // namespace faltung
