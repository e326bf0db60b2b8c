#include "Plugin/Core/Patch/State.h"

#include "Fft/Checkpoint.h"
#include "Files/System/Bytes.h"
#include "Settings/Error.h"

#include <nlohmann/json.hpp>

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <memory>

namespace faltung
{
namespace
{
using Json = nlohmann::json;
constexpr std::string_view magic { "FALTUNG\0", 8 };
constexpr std::size_t headerBytes = 16, mostJsonBytes = 1 << 20;

[[noreturn]] void damaged (std::string_view how)
{
    throw Error (
        "The saved state is damaged ({}), and stays in the project as it is until you change something; open a backup",
        how);
}

const Bytef* bytesOf (std::string_view text)
{
    return reinterpret_cast<const Bytef*> (text.data());
}

std::uint64_t checksum (std::string_view bytes)
{
    return crc32_z (0, bytesOf (bytes), bytes.size());
}

/** Deflates in pieces, so that it can be cancelled. */
void appendCompressed (std::string& packed, const std::vector<Bytef>& bytes)
{
    z_stream stream {};

    if (deflateInit (&stream, 3) != Z_OK)
        throw std::bad_alloc();

    const std::unique_ptr<z_stream, decltype (&deflateEnd)> ending (&stream, deflateEnd);
    std::string piece (65536, '\0');

    inPieces (bytes.size(),
              [&] (std::size_t first, std::size_t last)
              {
                  stream.next_in = bytes.data() + first;
                  stream.avail_in = static_cast<uInt> (last - first);

                  do
                  {
                      stream.next_out = reinterpret_cast<Bytef*> (piece.data());
                      stream.avail_out = static_cast<uInt> (piece.size());
                      deflate (&stream, last == bytes.size() ? Z_FINISH : Z_NO_FLUSH);
                      packed.append (piece, 0, piece.size() - stream.avail_out);
                  } while (stream.avail_out == 0);
              });
}

/** The first byte says how many each number has. */
std::string pack (const Response& response)
{
    const std::size_t width = fitsSinglePrecision (response) ? 4 : 8,
                      count = response.frames() * response.channels.size();
    auto planes = zeros<Bytef> (count * width);
    std::size_t at = 0;

    for (const auto& taps : response.channels)
    {
        forEachIndex (taps.size(),
                      [&] (std::size_t n)
                      {
                          const auto bits = width == 4 ? std::bit_cast<std::uint32_t> (static_cast<float> (taps[n]))
                                                       : std::bit_cast<std::uint64_t> (taps[n]);

                          for (std::size_t plane = 0; plane < width; ++plane)
                              planes[plane * count + at] = static_cast<Bytef> (bits >> 8 * plane);

                          ++at;
                      });
    }

    std::string packed (1, static_cast<char> (width));
    packed.reserve (1 + compressBound (static_cast<uLong> (planes.size())));
    appendCompressed (packed, planes);
    packed.shrink_to_fit();
    return packed;
}

std::vector<Taps> unpack (std::string_view packed, std::size_t channels, std::size_t frames)
{
    constexpr std::size_t bestCompression = 1040; // deflate's, so a size past it is a lie
    const auto width = static_cast<std::size_t> (numberAt (packed, 0, 1)), count = channels * frames;

    if ((width != 4 && width != 8) || count * width > packed.size() * bestCompression)
        damaged ("its response has the wrong size");

    std::string planes (count * width, '\0');
    auto size = static_cast<uLongf> (planes.size());

    if (uncompress (reinterpret_cast<Bytef*> (planes.data()), &size, bytesOf (packed) + 1,
                    static_cast<uLong> (packed.size() - 1))
            != Z_OK
        || size != planes.size())
        damaged ("its response cannot be unpacked");

    std::vector<Taps> taps (channels, Taps (frames));

    for (std::size_t at = 0; at < count; ++at)
    {
        std::uint64_t bits = 0;

        for (std::size_t plane = 0; plane < width; ++plane)
            bits |= std::uint64_t { static_cast<unsigned char> (planes[plane * count + at]) } << 8 * plane;

        const auto tap = width == 4 ? static_cast<double> (std::bit_cast<float> (static_cast<std::uint32_t> (bits)))
                                    : std::bit_cast<double> (bits);
        taps[at / frames][at % frames] = std::isfinite (tap) ? tap : (damaged ("a tap is not a number"), 0);
    }

    return taps;
}

double within (const Json& value, double least, double most)
{
    const auto number = value.get<double>();
    return number >= least && number <= most ? number : (damaged ("a value is out of range"), 0);
}

std::shared_ptr<const HeldResponse> readResponse (const Json& json, std::string_view packed)
{
    const auto rate = within (json.at ("rate"), 1, 1e10);
    const auto channels = static_cast<std::size_t> (within (json.at ("channels"), 1, 4096));
    const auto frames =
        within (json.at ("frames"), 1, std::min<double> (mostResponseSeconds * rate, Kernel::maxTapsPerPath));
    requireWithinLimits ("The saved response", frames, static_cast<double> (channels));

    Response response { unpack (packed, channels, static_cast<std::size_t> (frames)), rate,
                        json.at ("name").get<std::string>(), json.at ("coefficients").get<bool>() };
    return std::make_shared<const HeldResponse> (
        HeldResponse { std::move (response), json.at ("path").get<std::string>(), std::string (packed) });
}

Patch readPatch (const Json& json, std::string_view packed)
{
    Patch patch;

    if (! json.at ("positions").is_object() || ! json.at ("ir-channels").is_array())
        damaged ("a part has the wrong type");

    for (const auto& spec : parameterSpecs())
        if (const auto found = json.at ("positions").find (spec.id); found != json.at ("positions").end())
            patch.positions[spec.param] = static_cast<float> (within (*found, 0, 1));

    patch.details.seed = static_cast<std::uint32_t> (within (json.at ("seed"), 0, UINT32_MAX));
    patch.details.trimSilence = json.at ("trim-silence").get<bool>();

    for (const auto& channel : json.at ("ir-channels"))
        patch.details.irChannels.push_back (static_cast<std::size_t> (within (channel, 1, 4096)));

    if (json.contains ("response"))
        patch.details.file = readResponse (json.at ("response"), packed);

    return patch;
}
} // namespace

bool fitsSinglePrecision (const Response& response)
{
    const auto fits = [] (double tap)
    { return std::abs (tap) < 1e38 && static_cast<double> (static_cast<float> (tap)) == tap; };
    return std::all_of (response.channels.begin(), response.channels.end(),
                        [&] (const Taps& taps) { return std::all_of (taps.begin(), taps.end(), fits); });
}

std::shared_ptr<const HeldResponse> holdResponse (Response response, std::string path)
{
    if (const auto seconds = static_cast<double> (response.frames()) / response.rate; seconds > mostResponseSeconds)
        throw Error ("{}: its {:.1f} s are past the plugin's limit of {} s; shorten it with faltung kernel --length",
                     response.name, seconds, mostResponseSeconds);

    if (response.channels.size() > Kernel::maxChannels)
        throw Error ("{}: its {} channels are past the limit of 64 channels", response.name, response.channels.size());

    auto packed = pack (response);
    return std::make_shared<const HeldResponse> (
        HeldResponse { std::move (response), std::move (path), std::move (packed) });
}

std::string saveState (const Patch& patch)
{
    const auto& details = patch.details;
    Json json { { "seed", details.seed },
                { "trim-silence", details.trimSilence },
                { "ir-channels", details.irChannels } };

    for (const auto& spec : parameterSpecs())
        json["positions"][std::string (spec.id)] = patch.positions[spec.param];

    if (details.file)
    {
        const auto& response = details.file->response;
        json["response"] = { { "name", response.name },       { "path", details.file->path },
                             { "rate", response.rate },       { "channels", response.channels.size() },
                             { "frames", response.frames() }, { "coefficients", response.isCoefficients } };
    }

    const auto text = json.dump (-1, ' ', false, Json::error_handler_t::replace);
    auto state = std::string (magic) + toBytes (stateVersion, 4) + toBytes (text.size(), 4) + text;

    if (details.file)
        state += details.file->packed;

    return state += toBytes (checksum (state), 4);
}

Patch loadState (std::string_view state)
{
    if (! state.starts_with (magic) || state.size() < headerBytes + 4)
        damaged ("it is not Faltung's");

    if (const auto version = numberAt (state, 8, 4); version > stateVersion)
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
        return readPatch (Json::parse (body.substr (headerBytes, jsonBytes)), body.substr (headerBytes + jsonBytes));
    }
    catch (const Json::exception&)
    {
        damaged ("a part is missing or has the wrong type");
    }
}
} // namespace faltung
