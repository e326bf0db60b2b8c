#include "Files/EqualizerFile.h"
#include "Fuzz/Harness.h"

void fuzz (std::string_view input)
{
    using namespace faltung;
    Warnings warnings;
    const auto equalizer = parseEqualizer (std::string (input), {}, "settings", warnings);
    expect (equalizer.ringFrames (8000) > 0);
}
