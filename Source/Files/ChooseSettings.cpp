#include "Files/ChooseSettings.h"

#include "Files/Preset.h"
#include "Settings/Slips.h"

namespace faltung
{
namespace
{
using Group = Setting::Group;

/** An IR or a mask among the given values takes the place of the preset's. */
void clearReplaced (Settings& settings, const GivenValues& given)
{
    const auto* presetSource = chosenSource (settings);

    for (const auto& setting : settingTable())
    {
        if (setting.group != Group::source || ! given.contains (setting.name))
            continue;

        if (given.contains ("ir-pool"))
            throw UsageError ("`ir-pool` takes the place of `{}`: give one of them", setting.name);

        // A room's preset mutes that room's direct sound. In an IR of another kind it would mute the attack.
        if (settings.hasGeometry() && setting.name != "room" && settings.direct.unit == Unit::mute)
            findSetting ("direct")->reset (settings);

        if (presetSource != nullptr)
            presetSource->reset (settings);
    }

    if (given.contains ("ir-pool"))
    {
        // The seed of a preset's room belongs to that room, and must not pick from the pool.
        if (presetSource != nullptr && settings.ir.empty())
            for (const auto* replaced : { presetSource, findSetting ("seed") })
                replaced->reset (settings);

        settings.ir = { given.at ("ir-pool").back() };
    }

    if (given.contains ("mic-at"))
        settings.micAt.clear();

    if (given.contains ("distance") || given.contains ("angle"))
        settings.sourceAt.clear();

    if (given.contains ("second"))
        settings.second.clear();

    if (given.contains ("gaussian") || given.contains ("mask"))
    {
        settings.gaussian = {};
        settings.mask.clear();
    }
}
} // namespace

Settings chooseSettings (const GivenValues& given, Warnings& warnings)
{
    for (const auto* name : { "preset", "ir-pool" })
        if (given.contains (name) && given.at (name).back().empty())
            throw UsageError ("`{}` is empty", name);

    auto preset = given.contains ("preset") ? loadPreset (given.at ("preset").back()) : Preset {};
    auto& settings = preset.settings;
    clearReplaced (settings, given);

    for (const auto& [name, values] : given)
    {
        try
        {
            if (const auto* setting = findSetting (name))
                for (const auto& value : values)
                    setting->read (settings, value);
        }
        catch (const UsageError& problem)
        {
            throw UsageError ("`{}`: {}", name, problem.what());
        }
    }

    const auto draws = given.contains ("ir-pool") || given.contains ("vary");

    for (const auto& setting : settingTable())
        if (const auto reason = setting.disabledReason (settings);
            ! reason.empty() && given.contains (setting.name) && ! (setting.name == "seed" && draws)
            && ! setting.isDefault (settings) && (settings.hasIr() || settings.hasMask()))
            warnings.add ("`{}` has no effect {}", setting.name, reason);

    warnings.append (preset.warnings);

    for (const auto& [name, values] : given)
        if (const auto* setting = findSetting (name))
            warnOfBareNumber (*setting, values.back(), settings, warnings);

    return std::move (settings);
}
} // namespace faltung
