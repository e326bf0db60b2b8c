#include "Cli/KernelFlags.h"

#include "Base/Messages/Diagnostic.h"
#include "Cli/Console.h"
#include "Files/IrFiles.h"
#include "Files/Preset.h"

#include <array>

namespace faltung
{
namespace
{
using Group = Setting::Group;

/** What the setting lacks to have an effect, or null. */
const char* missingFor (const Setting& setting, const Settings& settings)
{
    if (setting.name == "damping" || setting.name == "seed")
        return settings.room.isSet() ? nullptr : "without --room";

    if (setting.name == "radius" || setting.name == "order")
        return settings.gaussian.isSet() ? nullptr : "without --gaussian";

    if (setting.name == "residual")
        return settings.hasMask() ? nullptr : "without --gaussian or --mask";

    if (setting.name == "ir-rate" || setting.name == "ir-format")
        return settings.ir.empty() && settings.second.empty() ? "without --ir" : nullptr;

    if (setting.group == Group::second && settings.second.empty())
        return "without --second";

    if ((setting.name == "blend" || setting.name == "line-up") && settings.series)
        return "with --series";

    if (setting.name == "extend-tail" && settings.isRoomAlone())
        return "on a room, which has no noise floor";

    if (setting.name == "low-crossover" && settings.decayLow.ratio() == 1)
        return "without --decay-low";

    if (setting.name == "high-crossover" && settings.decayHigh.ratio() == 1)
        return "without --decay-high";

    if (setting.name == "mid-frequency" && settings.mid.value == 0)
        return "without --mid";

    if (setting.name == "cut-slope" && ! settings.lowCut.isSet() && ! settings.highCut.isSet())
        return "without --low-cut or --high-cut";

    if (setting.name == "edge")
        return settings.hasIr() ? "with an IR" : nullptr;

    return setting.group == Group::shaping && setting.name != "predelay" && ! settings.hasIr()
               ? "without --ir or --room"
               : nullptr;
}

/** An IR or a mask among the flags takes the place of the preset's. */
void clearReplaced (Settings& settings, const Arguments& arguments)
{
    if (arguments.has ("ir") || arguments.has ("room"))
    {
        settings.ir.clear();
        settings.room = {};
    }

    if (arguments.has ("ir-pool"))
    {
        if (arguments.has ("ir") || arguments.has ("room"))
            throw UsageError ("--ir-pool takes the place of --ir and --room: give one of them");

        // The seed of a preset's room goes with that room.
        settings.seed = settings.room.isSet() ? Settings {}.seed : settings.seed;
        settings.ir = { arguments.text ("ir-pool") };
        settings.room = {};
    }

    if (arguments.has ("second"))
        settings.second.clear();

    if (arguments.has ("gaussian") || arguments.has ("mask"))
    {
        settings.gaussian = {};
        settings.mask.clear();
    }
}
} // namespace

Flag flagFor (std::string_view name)
{
    constexpr std::array groups { "Response", "Second IR", "Mask", "Reading text", "Shaping the IR, in this order",
                                  "Output" };
    const auto& setting = *findSetting (name);
    const auto usual = setting.write ({});
    const auto isSwitch = setting.placeholder().empty();
    const auto showsDefault =
        ! isSwitch && ! usual.empty() && usual != "off" && usual != "0" && usual != "0dB" && usual != "0%";

    return { std::string (name), setting.placeholder(),
             fmt::format ("{}{}", setting.help, showsDefault ? " (default: " + usual + ")" : ""),
             groups[static_cast<std::size_t> (setting.group)], isSwitch && setting.group != Group::text };
}

std::vector<Flag> withKernelFlags (std::vector<Flag> flags)
{
    flags.push_back ({ "preset", "NAME|FILE",
                       "A built-in or JSON preset to start from; flags override it, and 'off' clears a value",
                       "Presets" });
    flags.push_back ({ "save-preset", "FILE", "Write the settings in force as a JSON preset", "Presets" });

    for (const auto& setting : settingTable())
        flags.push_back (flagFor (setting.name));

    return flags;
}

Settings settingsFrom (const Arguments& arguments)
{
    auto settings = arguments.has ("preset") ? loadPreset (arguments.text ("preset")).settings : Settings {};
    clearReplaced (settings, arguments);

    for (const auto& [name, values] : arguments.flags)
    {
        try
        {
            if (const auto* setting = findSetting (name))
                for (const auto& value : values)
                    setting->read (settings, value);
        }
        catch (const UsageError& problem)
        {
            throw UsageError ("--{}: {}", name, problem.what());
        }
    }

    for (const auto& setting : settingTable())
        if (const auto* reason = missingFor (setting, settings);
            reason != nullptr && arguments.has (setting.name) && ! (setting.name == "seed" && arguments.has ("ir-pool"))
            && ! setting.isDefault (settings) && (settings.hasIr() || settings.hasMask()))
            printWarning (fmt::format ("--{} has no effect {}", setting.name, reason));

    if (arguments.has ("ir-rate") && settings.irRate.isSet())
        warnOfLowRate ("ir-rate", settings.irRate.value);

    return settings;
}

Sources sourcesFor (const Settings& settings)
{
    Warnings warnings;
    auto sources = loadSources (settings, warnings);
    printWarnings (warnings);
    return sources;
}

void checkPresetPath (const Arguments& arguments, const Settings& settings)
{
    if (! arguments.has ("save-preset"))
        return;

    const auto& path = arguments.text ("save-preset");
    auto others = filesReadFor (settings);
    others.insert (others.end(), arguments.operands.begin(), arguments.operands.end());

    for (const auto* flag : { "output", "plot" })
        if (arguments.has (flag))
            others.push_back (arguments.text (flag));

    requireApart (path, others, "the command has another use for it");
    OutputFile::requireWritable (path, arguments.overwrite(),
                                 arguments.has ("out-dir") ? MissingFolders::make : MissingFolders::fail);
    static_cast<void> (presetTextFor (path, settings));
}

void savePresetIfAsked (const Arguments& arguments, const Settings& settings)
{
    if (arguments.has ("save-preset"))
        savePreset (arguments.text ("save-preset"), settings, arguments.overwrite());
}

void warnOfOutputFlags (const Arguments& arguments)
{
    for (const auto& setting : settingTable())
        if (setting.group == Group::output && arguments.has (setting.name) && ! arguments.has ("save-preset"))
            printWarning (fmt::format ("--{} is no part of the kernel, so it has no effect here but in --save-preset",
                                       setting.name));
}
} // namespace faltung
