#include "Cli/KernelFlags.h"

#include "Base/Messages/Diagnostic.h"
#include "Cli/Console.h"
#include "Cli/KernelOutput.h"
#include "Cli/Variants.h"
#include "Files/ChooseSettings.h"
#include "Files/IrFiles.h"
#include "Files/Preset.h"

namespace faltung
{
namespace
{
using Group = Setting::Group;

constexpr std::string_view presetUse = "the preset that is read";

const char* headingOf (Group group)
{
    switch (group)
    {
        case Group::model: return "Room, plate and spring";
        case Group::second: return "Second IR";
        case Group::mask: return "Mask";
        case Group::text: return "Reading text";
        case Group::shaping:
        case Group::delay: return "Shaping the IR";
        case Group::output: return "Output";
        default: return "Impulse response (IR)";
    }
}
} // namespace

Flag flagFor (std::string_view name)
{
    const auto& setting = *findSetting (name);
    const auto usual = setting.write ({});
    const auto isSwitch = setting.placeholder().empty();
    const auto showsDefault =
        ! isSwitch && ! usual.empty() && usual != "off" && usual != "0" && usual != "0dB" && usual != "0%";

    return { std::string (name), setting.placeholder(),
             fmt::format ("{}{}", spell (setting.help, asFlag), showsDefault ? " (default: " + usual + ")" : ""),
             headingOf (setting.group), isSwitch && setting.group != Group::text };
}

std::vector<Flag> withKernelFlags (std::vector<Flag> flags)
{
    flags.push_back ({ "preset", "NAME|FILE",
                       "A built-in or JSON preset to start from; flags override it, and 'off' clears one without a "
                       "default, such as --low-cut",
                       "Presets" });
    flags.push_back ({ "save-preset", "FILE", "Write the settings in force as a JSON preset", "Presets" });

    for (const auto& setting : settingTable())
        flags.push_back (flagFor (setting.name));

    return flags;
}

Settings settingsFrom (const Arguments& arguments)
{
    Warnings warnings;
    auto settings = chooseSettings (arguments.flags, warnings);
    printWarnings (warnings);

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

void guardSources (const Arguments& arguments, const Settings& settings, FileGuard& guard)
{
    for (const auto& name : filesReadFor (settings))
        guard.reads (name, name == settings.eq ? "the file of --eq" : kernelUse);

    if (arguments.has ("preset") && findBuiltInPreset (arguments.text ("preset")) == nullptr)
        guard.reads (arguments.text ("preset"), presetUse);
}

void checkPresetPath (const Arguments& arguments, const Settings& settings, FileGuard& guard)
{
    if (! arguments.has ("save-preset"))
        return;

    const auto& path = arguments.text ("save-preset");
    guard.writes (path, "the preset", { presetUse });
    OutputFile::requireWritable (path, arguments.overwrite(),
                                 arguments.has ("out-dir") ? MissingFolders::make : MissingFolders::fail);
    static_cast<void> (presetTextFor (path, settings));
}

void savePresetIfAsked (const Arguments& arguments, const Settings& settings)
{
    if (arguments.has ("save-preset"))
        savePreset (arguments.text ("save-preset"), settings, arguments.overwrite());
}

std::vector<Flag> withAudioFlags (std::vector<Flag> flags)
{
    flags.push_back (
        { "rate", "HZ", "The rate of the audio that the kernel is for (default: the IR's own, else 48000)" });
    flags.push_back ({ "channels", "N", "The channels of that audio (default: what the IR suggests)" });
    flags.push_back (varyListFlag());
    return withKernelFlags (std::move (flags));
}

PreparedKernel prepareKernel (const Arguments& arguments, const Settings& settings, const Sources& sources)
{
    const auto channels = arguments.quantity ("channels", Dimension::count, 1, Kernel::maxChannels);
    return makeKernelAlone (settings, sources, rateFrom (arguments),
                            channels ? std::optional (static_cast<std::size_t> (channels->value)) : std::nullopt);
}

void warnOfOutputFlags (const Arguments& arguments)
{
    for (const auto& setting : settingTable())
        if (setting.group == Group::output && arguments.has (setting.name) && ! arguments.has ("save-preset"))
            printWarning (fmt::format (
                "--{} is not part of the kernel, so here it has no effect except on --save-preset", setting.name));
}
} // namespace faltung
