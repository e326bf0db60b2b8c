#include "Files/Preset.h"

#include "Fuzz/Harness.h"

void fuzz (std::string_view input)
{
    const auto text = faltung::presetText (faltung::parsePreset (input, "preset").settings);
    expect (faltung::presetText (faltung::parsePreset (text, "preset").settings) == text);
}
