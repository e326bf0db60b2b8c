#pragma once

#include "Kernels/Shaping/Equalizer.h"
#include "Settings/Settings.h"

/** Equalizer settings and curves, as text. What goes wrong throws Error, with the line. */
namespace faltung
{
/** The settings of Equalizer APO, AutoEq or REW, or a table of hertz and decibels, for which `column` has its say. */
Equalizer parseEqualizer (const std::string& bytes, const Settings&, const std::string& name, Warnings&);

/** Refuses a curve whose level is that of a measurement in dB SPL, which as a filter would be dangerously loud. */
void requireLevelOfFilter (const Equalizer&);

Equalizer readEqualizer (const std::string& name, const Settings&, Warnings&);
} // namespace faltung
