#pragma once

#include "Kernels/Measuring/Overview.h"

namespace faltung
{
/** Audio before and after: waveform, spectrum and spectrograms. It reads files of any length, and throws Error. */
class SignalPlot
{
public:
    explicit SignalPlot (const std::string& inputFile);

    /** Each output is a file and its label, which may be empty. */
    std::string drawWith (const std::vector<std::pair<std::string, std::string>>& outputs) const;

private:
    std::string name;
    Overview input;
};
} // namespace faltung
