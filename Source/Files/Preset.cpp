#include "Files/Preset.h"

#include "Base/Messages/Diagnostic.h"
#include "Files/Audio/Formats.h"
#include "Files/System/FileSystem.h"
#include "Files/System/InputFile.h"
#include "Files/Text/TextEncoding.h"
#include "Settings/Slips.h"

#include <nlohmann/json.hpp>

#include <cmath>
#include <set>

namespace faltung
{
namespace fs = std::filesystem;

namespace
{
using Json = nlohmann::ordered_json;

struct PresetSource
{
    std::string_view category, name, json;
};

constexpr PresetSource presetSources[] {
#include "BuiltInPresets.inc"
};

template <typename Kind>
bool is (const Setting& setting)
{
    return std::holds_alternative<Kind> (setting.field);
}

Json parseObject (std::string_view text, const std::string& name)
{
    std::set<std::string> keys;

    const auto watch = [&] (int depth, Json::parse_event_t event, const Json& value)
    {
        if (depth > 4)
            throw Error ("{}: it is nested too deeply to be a preset", name);

        if (event == Json::parse_event_t::key && depth == 1 && ! keys.insert (value.get<std::string>()).second)
            throw Error ("{}: the key {} is there twice; remove one", name, excerpt (value.get<std::string>()));

        return true;
    };

    try
    {
        if (auto json = Json::parse (text, watch); json.is_object())
            return json;
    }
    catch (const Json::parse_error& problem)
    {
        const auto before = text.substr (0, problem.byte > 0 ? problem.byte - 1 : 0);
        throw Error ("{}: line {}: it is not valid JSON; fix it, or write a preset with faltung kernel --save-preset",
                     name, 1 + std::count (before.begin(), before.end(), '\n'));
    }
    catch (const Json::exception&)
    {
        throw Error ("{}: a number in it is out of range; fix it", name);
    }

    throw Error ("{}: a preset is a JSON object, in braces; write one with faltung kernel --save-preset", name);
}

void checkVersion (const Json& json, const std::string& name)
{
    const auto version = json.value ("version", Json());

    if (version.is_null())
        return;

    if (! version.is_number() || version < 1 || version.get<double>() != std::floor (version.get<double>()))
        throw Error ("{}: \"version\" has to be a whole number such as {}", name, presetVersion);

    if (version > presetVersion)
        throw Error ("{}: it has version {}, and this Faltung reads up to version {}; update Faltung", name,
                     version.dump(), presetVersion);
}

std::vector<std::string> textsOf (const Setting& setting, const Json& value)
{
    const auto takesNumber = is<Setting::Number> (setting) || is<Setting::Name> (setting)
                             || is<Setting::ChannelList> (setting) || is<Setting::Choice> (setting);
    const auto holds = [&] (auto test)
    { return value.is_array() && ! value.empty() && std::all_of (value.begin(), value.end(), test); };

    if (is<Setting::Switch> (setting))
    {
        if (! value.is_boolean())
            throw UsageError ("it has to be true or false, not a {}", value.type_name());

        return { value.dump() };
    }

    if (value.is_string() || (value.is_number() && takesNumber))
        return { value.is_string() ? value.get<std::string>() : value.dump() };

    const auto* points = std::get_if<Setting::Points> (&setting.field);

    if (points != nullptr && holds ([] (const Json& item) { return item.is_number(); }))
    {
        auto list = value.dump();
        std::replace (list.begin(), list.end(), ',', points->separator);
        return { list.substr (1, list.size() - 2) };
    }

    if ((is<Setting::Files> (setting) || (points != nullptr && points->isList))
        && holds ([] (const Json& item) { return item.is_string(); }))
        return value.get<std::vector<std::string>>();

    if (is<Setting::ChannelList> (setting) && holds ([] (const Json& item) { return item.is_number(); }))
    {
        const auto list = value.dump();
        return { list.substr (1, list.size() - 2) };
    }

    throw UsageError ("it has the wrong type, {}; give {} as a string", value.type_name(), setting.placeholder());
}

FileOrigins readOrigins (const Json& json)
try
{
    FileOrigins origins;

    for (const auto& [key, origin] : json.get_ref<const Json::object_t&>())
        origins[key] = { origin.at ("name").get<std::string>(), origin.at ("path").get<std::string>() };

    return origins;
}
catch (const Json::exception&)
{
    throw UsageError ("it has to give a name and a path for each file; remove it");
}

Json writeValue (const Settings& settings, const Setting& setting)
{
    if (const auto* member = std::get_if<Setting::Switch> (&setting.field))
        return settings.**member;

    if (const auto* member = std::get_if<Setting::ChannelList> (&setting.field))
        return settings.**member;

    if (const auto* member = std::get_if<Setting::Files> (&setting.field);
        member != nullptr && (settings.**member).size() > 1)
        return settings.**member;

    return setting.write (settings);
}

template <typename Change>
void changeFiles (Settings& settings, Change&& change)
{
    for (auto* files : { &settings.ir, &settings.second })
        for (auto& file : *files)
            file = toUtf8 (change (toPath (file)));

    for (auto* file : { &settings.mask, &settings.eq })
        if (! file->empty())
            *file = toUtf8 (change (toPath (*file)));
}
} // namespace

Preset parsePreset (std::string_view text, const std::string& name)
{
    const auto json = parseObject (text, name);
    checkVersion (json, name);
    Preset preset { name };

    for (const auto& [key, value] : json.items())
    {
        // Other programs write null for what is not set.
        if (value.is_null() && (key == "description" || findSetting (key) != nullptr))
            continue;

        try
        {
            if (const auto* setting = findSetting (key))
                for (const auto& each : textsOf (*setting, value))
                    setting->read (preset.settings, each);
            else if (key == "description" && value.is_string())
                preset.description = value.get<std::string>();
            else if (key == "description")
                throw UsageError ("it has to be a string");
            else if (key == "origins")
                preset.origins = readOrigins (value);
            else if (key != "version")
                throw UsageError (
                    "this key is unknown; the keys are the flags of faltung kernel --help, without their dashes");
        }
        catch (const UsageError& problem)
        {
            throw Error ("{}: {}: {}", name, excerpt (key), problem.what());
        }
    }

    // A preset that Faltung wrote has its values as strings.
    for (const auto& [key, value] : json.items())
        if (const auto* setting = findSetting (key); setting != nullptr && value.is_number())
            warnOfBareNumber (*setting, value.dump(), preset.settings, preset.warnings);

    for (auto& warning : preset.warnings)
        warning = warning.within (name);

    try
    {
        // It may leave the kernel to the flags.
        if (chosenSource (preset.settings) != nullptr || preset.settings.hasMask())
            validate (preset.settings);
    }
    catch (const UsageError& problem)
    {
        throw Error (problem.diagnostic.within (name));
    }

    return preset;
}

std::vector<std::string> textsOfValue (const Setting& setting, std::string_view json)
try
{
    return textsOf (setting, Json::parse (json));
}
catch (const Json::exception&)
{
    throw UsageError ("{} is not a value", excerpt (json));
}

std::string presetText (const Settings& settings, const FileOrigins& origins)
{
    // These versions also added what is not a key of a setting.
    Json json { { "version", settings.decay.unit == Unit::seconds || ! origins.empty()
                                 ? 5
                                 : (isSpatial (settings.routing) ? 3 : 1) } };

    for (const auto& setting : settingTable())
    {
        if (! setting.isDefault (settings) || (setting.group == Setting::Group::output && setting.presetVersion == 1))
        {
            json[std::string (setting.name)] = writeValue (settings, setting);
            json["version"] = std::max (json["version"].get<int>(), setting.presetVersion);
        }
    }

    for (const auto& [key, origin] : origins)
        json["origins"][key] = { { "name", origin.name }, { "path", origin.path } };

    try
    {
        return json.dump (2) + "\n";
    }
    catch (const Json::exception&)
    {
        throw Error ("a preset cannot hold a file name that is not UTF-8; rename the file");
    }
}

const std::vector<Preset>& builtInPresets()
{
    static const auto presets = []
    {
        std::vector<Preset> parsed;

        for (const auto& [category, name, json] : presetSources)
            parsed.emplace_back (parsePreset (json, std::string (name))).category = category;

        return parsed;
    }();

    return presets;
}

const Preset* findBuiltInPreset (std::string_view name)
{
    for (const auto& preset : builtInPresets())
        if (preset.name == lowerCase (name))
            return &preset;

    return nullptr;
}

Preset loadPreset (const std::string& name)
{
    if (const auto* builtIn = findBuiltInPreset (name))
        return *builtIn;

    if (name != "-" && name.find_first_of ("./\\") == std::string::npos && kindOf (toPath (name)) == FileKind::missing)
        throw UsageError ("{} is neither a built-in preset nor a file; faltung presets lists them", excerpt (name));

    if (hasAudioExtension (name))
        throw Error ("{}: it is named as audio, and is not a preset; if it is an IR, give it as `ir`", name);

    auto preset = parsePreset (decodeText (InputFile (name).readAll (1 << 20)).value_or (""), name);
    const auto folder = toPath (name).parent_path();

    // MinGW does not take a network path for an absolute one, and would put the folder's drive before it.
    const auto isOnNetwork = [] (const fs::path& file)
    { return file.has_root_directory() && toUtf8 (file).find_first_not_of ("/\\") > 1; };

    changeFiles (preset.settings, [&] (const fs::path& file)
                 { return isOnNetwork (file) ? file : (folder.empty() && file == "-" ? "./-" : folder / file); });
    return preset;
}

std::string presetTextFor (const std::string& file, Settings settings, const FileOrigins& origins)
{
    const auto folder = resolvedPath (absolutePath (toPath (file)).parent_path());

    changeFiles (
        settings,
        [&] (const fs::path& path)
        {
            if (path == "-")
                throw UsageError ("{}: a preset cannot name the standard input; save the IR as a file first", file);

            // Another drive has no relative path. Slashes are understood on every system.
            const auto resolved = resolvedPath (path), relative = resolved.lexically_relative (folder);
            const auto isNear = ! relative.empty() && resolvedPath (folder / relative) == resolved;
            auto name = (isNear ? relative : resolved).native();
            std::replace (name.begin(), name.end(), fs::path::preferred_separator, fs::path::value_type { '/' });
            return fs::path (name);
        });

    return presetText (settings, origins);
}

void savePreset (const std::string& file, const Settings& settings, Overwrite overwrite, const FileOrigins& origins)
{
    writeWholeFile (file, presetTextFor (file, settings, origins), overwrite);
}
} // namespace faltung
