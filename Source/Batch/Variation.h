#pragma once

#include "Settings/Settings.h"

/** --vary: settings that each output of a batch draws for itself. */
namespace faltung
{
/** NAME=A..B */
struct SettingRange
{
    /** Throws UsageError. */
    explicit SettingRange (std::string_view text);

    const Setting* setting;
    std::string low, high;
};

/** Values by the names of their settings, as flags would give them. */
using Varied = std::vector<std::pair<std::string, std::string>>;

/** Draws each range's value evenly, and a seed if the source is a model and has none among them.

    The result depends on the settings' seed and the other arguments alone, and each range's on no other range. People
    keep a seed in place of the data that it gave, so that has to stay the same in every release. `name` is the input's
    relative path.
*/
Varied drawValues (const std::vector<SettingRange>&, const Settings&, std::string_view name, std::size_t copy,
                   int attempt);
} // namespace faltung
