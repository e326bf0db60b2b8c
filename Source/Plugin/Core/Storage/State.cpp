#include "Plugin/Core/Storage/State.h"

#include "Base/Messages/Diagnostic.h"
#include "Files/System/Bytes.h"

#include <nlohmann/json.hpp>

#include <zlib.h>

#include <algorithm>
#include <memory>

namespace faltung
{
namespace
{
using Json = nlohmann::json;
using EmbeddedIrs = std::vector<std::shared_ptr<const EmbeddedIr>>;
constexpr std::string_view magic { "FALTUNG\0", 8 };
constexpr std::size_t headerBytes = 16, mostJsonBytes = 1 << 20;

[[noreturn]] void damaged (std::string_view how)
{
    throw Error (
        "The saved state is damaged ({}), and stays in the project as it is until you change something; open a backup",
        how);
}

std::uint64_t checksum (std::string_view bytes)
{
    return crc32_z (0, reinterpret_cast<const Bytef*> (bytes.data()), bytes.size());
}

double within (const Json& value, double least, double most)
{
    const auto number = value.get<double>();
    return number >= least && number <= most ? number : (damaged ("a value is out of range"), 0);
}

PathList readPathList (const Json& json, std::size_t channels)
{
    const auto count = [] (const Json& value, double least, std::size_t most)
    { return static_cast<std::size_t> (within (value, least, static_cast<double> (most))); };
    PathList set { count (json.at ("inputs"), 1, Kernel::maxChannels),
                   count (json.at ("outputs"), 1, Kernel::maxChannels),
                   {},
                   static_cast<std::uint32_t> (count (json.at ("mask"), 0, UINT32_MAX)) };

    for (const auto& path : json.at ("paths").get_ref<const Json::array_t&>())
        set.paths.push_back ({ count (path.at (0), 0, set.inputs - 1), count (path.at (1), 0, set.outputs - 1) });

    if (set.paths.size() != channels
        || std::adjacent_find (set.paths.begin(), set.paths.end(), std::greater_equal()) != set.paths.end())
        damaged ("a filter set's paths are wrong");

    return set;
}

Json writePathList (const PathList& set)
{
    Json json { { "inputs", set.inputs }, { "outputs", set.outputs }, { "mask", set.outputMask } };

    for (const auto [input, output] : set.paths)
        json["paths"].push_back ({ input, output });

    return json;
}

std::shared_ptr<const EmbeddedIr> readIr (const Json& json, std::string_view packed)
{
    const auto rate = within (json.at ("rate"), 1, 1e10);
    const auto channels = static_cast<std::size_t> (within (json.at ("channels"), 1, 4096));
    const auto frames = within (json.at ("frames"), 1, std::min<double> (mostIrSeconds * rate, Kernel::maxTapsPerPath));
    requireWithinLimits ("The saved IR", frames, static_cast<double> (channels));

    auto taps = unpack (packed, channels, static_cast<std::size_t> (frames));

    if (! taps)
        damaged ("an IR cannot be unpacked");

    ImpulseResponse ir { std::move (*taps), rate, json.at ("name").get<std::string>(),
                         json.at ("coefficients").get<bool>() };

    if (json.value ("b-format", false))
        ir.layout = ChannelLayout::ofKind (channels, ChannelLayout::Kind::fuma);

    if (json.contains ("filter-set"))
        ir.filterSet = readPathList (json.at ("filter-set"), channels);

    return std::make_shared<const EmbeddedIr> (
        EmbeddedIr { std::move (ir), json.at ("path").get<std::string>(), std::string (packed) });
}

std::vector<std::size_t> readChannels (const Json& json)
{
    std::vector<std::size_t> channels;

    for (const auto& channel : json.get_ref<const Json::array_t&>())
        channels.push_back (static_cast<std::size_t> (within (channel, 1, 4096)));

    return channels;
}

Patch readPatch (const Json& json, const EmbeddedIrs& irs)
{
    Patch patch;
    auto& details = patch.details;

    if (! json.at ("positions").is_object())
        damaged ("a part has the wrong type");

    for (const auto& spec : parameterSpecs())
        if (const auto found = json.at ("positions").find (spec.id); found != json.at ("positions").end())
            patch.parameters[spec.param] = static_cast<float> (within (*found, 0, 1));
        else
            patch.parameters.setValue (spec.param, spec.whenAbsent());

    const auto irAt = [&] (const char* key)
    {
        return json.contains (key)
                   ? irs[static_cast<std::size_t> (within (json.at (key), 0, static_cast<double> (irs.size()) - 1))]
                   : nullptr;
    };

    Settings aligned;
    findSetting ("align")->read (aligned, json.at ("align").get<std::string>());

    details = { irAt ("first"),
                static_cast<std::uint32_t> (within (json.at ("seed"), 0, UINT32_MAX)),
                readChannels (json.at ("ir-channels")),
                json.at ("trim-silence").get<bool>(),
                aligned.align,
                irAt ("second"),
                readChannels (json.at ("second-channels")),
                json.at ("preset").get<std::string>(),
                json.at ("preset-mark").get_ref<const Json::number_unsigned_t&>() };
    patch.tempo = static_cast<float> (within (json.at ("tempo"), 1, 10000));
    return patch;
}

Project readProject (const Json& json, std::string_view packed)
{
    const auto& sounds = json.at ("sounds").get_ref<const Json::array_t&>();
    EmbeddedIrs irs;

    if (sounds.empty() || sounds.size() > 2 || json.at ("responses").size() > 4)
        damaged ("it has the wrong number of parts");

    for (const auto& ir : json.at ("responses"))
    {
        const auto bytes = static_cast<std::size_t> (within (ir.at ("bytes"), 1, static_cast<double> (packed.size())));
        irs.push_back (readIr (ir, packed.substr (0, bytes)));
        packed.remove_prefix (bytes);
    }

    return { readPatch (sounds[0], irs), sounds.size() > 1 ? std::optional (readPatch (sounds[1], irs)) : std::nullopt,
             json.at ("side-b").get<bool>(), json.at ("mix-locked").get<bool>() };
}

Json fromVersion1 (Json sound, std::size_t packedBytes)
{
    Json project { { "responses", Json::array() }, { "side-b", false }, { "mix-locked", false } };
    sound.update ({ { "align", "peak" },
                    { "second-channels", Json::array() },
                    { "preset", "" },
                    { "preset-mark", 0U },
                    { "tempo", 120 } });

    if (sound.contains ("response"))
    {
        sound["response"]["bytes"] = packedBytes;
        sound["first"] = 0;
        project["responses"].push_back (std::move (sound["response"]));
    }

    project["sounds"].push_back (std::move (sound));
    return project;
}

/** Adds its IRs to those that are not yet there. */
Json writePatch (const Patch& patch, EmbeddedIrs& irs)
{
    const auto& details = patch.details;
    Json json { { "seed", details.seed },
                { "trim-silence", details.trimSilence },
                { "ir-channels", details.irChannels },
                { "align", toText (details.alignedTap) },
                { "second-channels", details.secondChannels },
                { "preset", details.presetName },
                { "preset-mark", details.presetMark },
                { "tempo", patch.tempo } };

    for (const auto& spec : parameterSpecs())
        json["positions"][std::string (spec.id)] = patch.parameters[spec.param];

    for (const auto slot : { IrSlot::first, IrSlot::second })
    {
        if (const auto& embedded = details.in (slot))
        {
            const auto found = std::find_if (
                irs.begin(), irs.end(), [&] (const auto& other) { return other == embedded || *other == *embedded; });
            json[slot == IrSlot::first ? "first" : "second"] = found - irs.begin();

            if (found == irs.end())
                irs.push_back (embedded);
        }
    }

    return json;
}
} // namespace

std::string saveState (const Project& project)
{
    EmbeddedIrs irs;
    Json json { { "responses", Json::array() }, { "side-b", project.isSideB }, { "mix-locked", project.isMixLocked } };
    json["sounds"].push_back (writePatch (project.patch, irs));

    if (project.otherSide)
        json["sounds"].push_back (writePatch (*project.otherSide, irs));

    for (const auto& embedded : irs)
    {
        const auto& ir = embedded->ir;
        json["responses"].push_back ({ { "name", ir.name },
                                       { "path", embedded->path },
                                       { "rate", ir.rate },
                                       { "channels", ir.channels.size() },
                                       { "frames", ir.frames() },
                                       { "coefficients", ir.isCoefficients },
                                       { "b-format", ir.format().isBFormat() },
                                       { "bytes", embedded->packed.size() } });

        if (ir.filterSet)
            json["responses"].back()["filter-set"] = writePathList (*ir.filterSet);
    }

    const auto text = json.dump (-1, ' ', false, Json::error_handler_t::replace);
    auto state = std::string (magic) + toBytes (stateVersion, 4) + toBytes (text.size(), 4) + text;

    for (const auto& embedded : irs)
        state += embedded->packed;

    return state += toBytes (checksum (state), 4);
}

Project loadState (std::string_view state)
{
    if (! state.starts_with (magic) || state.size() < headerBytes + 4)
        damaged ("it is not Faltung's");

    const auto version = numberAt (state, 8, 4);

    if (version > stateVersion)
        throw Error ("The saved state is from a newer Faltung (format {}), and stays in the project as it is until you "
                     "change something; update Faltung",
                     version);

    const auto body = state.substr (0, state.size() - 4);
    const auto jsonBytes = static_cast<std::size_t> (numberAt (state, 12, 4));

    if (checksum (body) != numberAt (state, body.size(), 4)
        || jsonBytes > std::min (mostJsonBytes, body.size() - headerBytes))
        damaged ("its checksum is wrong");

    try
    {
        const auto packed = body.substr (headerBytes + jsonBytes);
        auto json = Json::parse (body.substr (headerBytes, jsonBytes));
        return readProject (version < 2 ? fromVersion1 (std::move (json), packed.size()) : std::move (json), packed);
    }
    catch (const UsageError&)
    {
        damaged ("a value cannot be read");
    }
    catch (const Json::exception&)
    {
        damaged ("a part is missing or has the wrong type");
    }
}
} // namespace faltung
