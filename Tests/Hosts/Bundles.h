#pragma once

#include "Plugin/Core/Storage/State.h"
#include "Support/Fixtures.h"
#include "Support/Signals.h"

#include <juce_core/juce_core.h>

namespace faltung::test
{
/** A built bundle. FALTUNG_PLUGINS in the environment names another folder than this build's, such as a release's. */
inline juce::File bundle (const juce::String& name)
{
    return juce::File (juce::SystemStats::getEnvironmentVariable ("FALTUNG_PLUGINS", builtPluginsFolder()))
        .getChildFile (name);
}

using Values = std::initializer_list<std::pair<Param, double>>;

inline Patch patchWith (Values values)
{
    Patch patch;

    for (const auto& [param, value] : values)
        patch.parameters.setValue (param, value);

    return patch;
}

inline Patch patchWith (const Signals& ir, double rate, Values values)
{
    auto patch = patchWith (values);
    patch.parameters.setValue (Param::source, static_cast<double> (SourceKind::file));
    patch.details.file = embedIr ({ ir, rate, "test" }, "");
    return patch;
}
} // namespace faltung::test
