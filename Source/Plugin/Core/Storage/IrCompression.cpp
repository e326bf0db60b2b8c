#include "Plugin/Core/Storage/IrCompression.h"

#include "Base/Checkpoint.h"
#include "Base/Messages/Diagnostic.h"
#include "Files/System/Bytes.h"

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <memory>

namespace faltung
{
namespace
{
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
std::string pack (const ImpulseResponse& ir)
{
    const std::size_t width = fitsSinglePrecision (ir) ? 4 : 8, count = ir.frames() * ir.channels.size();
    auto planes = zeros<Bytef> (count * width);
    std::size_t at = 0;

    for (const auto& taps : ir.channels)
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

} // namespace

std::optional<std::vector<Taps>> unpack (std::string_view packed, std::size_t channels, std::size_t frames)
{
    constexpr std::size_t bestCompression = 1040; // deflate's, so a size past it is a lie
    const auto width = static_cast<std::size_t> (numberAt (packed, 0, 1)), count = channels * frames;

    if ((width != 4 && width != 8) || count * width > packed.size() * bestCompression)
        return std::nullopt;

    std::string planes (count * width, '\0');
    auto size = static_cast<uLongf> (planes.size());

    if (uncompress (reinterpret_cast<Bytef*> (planes.data()), &size, reinterpret_cast<const Bytef*> (packed.data()) + 1,
                    static_cast<uLong> (packed.size() - 1))
            != Z_OK
        || size != planes.size())
        return std::nullopt;

    std::vector<Taps> taps (channels, Taps (frames));

    for (std::size_t at = 0; at < count; ++at)
    {
        std::uint64_t bits = 0;

        for (std::size_t plane = 0; plane < width; ++plane)
            bits |= std::uint64_t { static_cast<unsigned char> (planes[plane * count + at]) } << 8 * plane;

        const auto tap = width == 4 ? static_cast<double> (std::bit_cast<float> (static_cast<std::uint32_t> (bits)))
                                    : std::bit_cast<double> (bits);

        if (! std::isfinite (tap))
            return std::nullopt;

        taps[at / frames][at % frames] = tap;
    }

    return taps;
}

bool fitsSinglePrecision (const ImpulseResponse& ir)
{
    const auto fits = [] (double tap)
    { return std::abs (tap) < 1e38 && static_cast<double> (static_cast<float> (tap)) == tap; };
    return std::all_of (ir.channels.begin(), ir.channels.end(),
                        [&] (const Taps& taps) { return std::all_of (taps.begin(), taps.end(), fits); });
}

std::shared_ptr<const EmbeddedIr> embedIr (ImpulseResponse ir, std::string path)
{
    if (const auto seconds = static_cast<double> (ir.frames()) / ir.rate; seconds > mostIrSeconds)
        throw Error ("{}: its {:.1f} s are past the plugin's limit of {} s", ir.name, seconds, mostIrSeconds)
            .withFixes ({ { "length", toText ({ mostIrSeconds, Unit::seconds }), "fits" } });

    if (const auto& set = ir.filterSet; set && std::max (set->inputs, set->outputs) > HostLayout::mostChannels)
        throw Error ("{}: its {} inputs and {} outputs are past the plugin's limit of 16 channels; use faltung apply",
                     ir.name, set->inputs, set->outputs);

    if (ir.channels.size() > HostLayout::mostChannels * HostLayout::mostChannels)
        throw Error ("{}: its {} channels are past the plugin's limit of 16 by 16 paths; use faltung apply", ir.name,
                     ir.channels.size());

    // The host's bus says which speakers there are, so a project does not store those of the file.
    if (! ir.format().isBFormat())
        ir.layout.reset();

    auto packed = pack (ir);
    return std::make_shared<const EmbeddedIr> (EmbeddedIr { std::move (ir), std::move (path), std::move (packed) });
}
} // namespace faltung
