#pragma once

#include <juce_core/juce_core.h>

namespace faltung
{
/** Ardour's scanner and tools are separate programs in its folder, and count as Ardour. So does Mixbus. */
inline bool isInArdour()
{
    const auto host = juce::File::getSpecialLocation (juce::File::hostApplicationPath);
    const auto name = host.getParentDirectory().getParentDirectory().getFileName()
                      + host.getParentDirectory().getFileName() + host.getFileName();
    return name.containsIgnoreCase ("ardour") || name.containsIgnoreCase ("mixbus");
}
} // namespace faltung
