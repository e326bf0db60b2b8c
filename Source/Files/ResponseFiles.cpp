#include "Files/ResponseFiles.h"

#include "Fft/Checkpoint.h"
#include "Files/Audio/AudioReader.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/System/Paths.h"
#include "Files/Text/NumberText.h"
#include "Files/Text/TextEncoding.h"
#include "Settings/Error.h"

#include <algorithm>

namespace faltung
{
namespace
{
constexpr std::size_t pieceFrames = 8192;

std::optional<Packing> rawPacking (const std::string& name)
{
    const auto extension = extensionOf (name);

    if (extension == "f32")
        return Packing::float32;

    return extension == "f64" || extension == "dbl" ? std::optional (Packing::float64) : std::nullopt;
}

void append (Response& response, const std::byte* samples, Packing packing, std::size_t frames)
{
    checkpoint();
    const auto start = response.frames();
    std::vector<double*> ends;
    response.resize (start + frames);

    for (auto& taps : response.channels)
        ends.push_back (taps.data() + start);

    if (Samples<double>::get().unpack (samples, packing, ends.size(), frames, ends.data()))
        return;

    for (std::size_t n = 0; n < frames; ++n)
        for (const auto* taps : ends)
            if (! std::isfinite (taps[n]))
                throw Error ("{}: frame {} is NaN or infinite; export it again", response.name, start + n);
}

Response readAudio (InputFile input, Warnings& warnings)
{
    input.makeSeekable();
    AudioReader reader (std::move (input));
    const auto channels = reader.format().channels;
    std::vector<std::byte> piece (pieceFrames * reader.frameBytes() + packingSlack);
    auto frames = reader.expectedFrames().value_or (0);
    requireWithinLimits (reader.name(), static_cast<double> (frames), static_cast<double> (channels));

    // Compressed audio may be longer or shorter than it says, so it is counted first.
    if (! reader.lengthIsCertain())
    {
        frames = 0;

        while (const auto count = reader.read (piece.data(), pieceFrames))
        {
            checkpoint();
            frames += count;
            requireWithinLimits (reader.name(), static_cast<double> (frames), static_cast<double> (channels));
        }

        reader.rewind();
    }

    Response response { std::vector<Taps> (channels), static_cast<double> (reader.format().rate), reader.name() };

    for (auto& taps : response.channels)
        taps.reserve (static_cast<std::size_t> (frames));

    while (const auto count = reader.read (piece.data(), pieceFrames))
        append (response, piece.data(), reader.packing(), count);

    warnings.insert (warnings.end(), reader.warnings().begin(), reader.warnings().end());
    return response;
}

Response readRaw (InputFile input, Packing packing)
{
    const auto size = bytesOf (packing);
    requireWithinLimits (input.name(),
                         std::floor (static_cast<double> (input.size().value_or (0)) / static_cast<double> (size)), 1);
    const auto bytes = input.readAll (Kernel::maxTapsPerPath * size);

    if (bytes.size() % size != 0)
        throw Error ("{}: its {} bytes are no whole number of {}-byte values; check the extension", input.name(),
                     bytes.size(), size);

    Response response { { {} }, 0, input.name(), true };
    append (response, reinterpret_cast<const std::byte*> (bytes.data()), packing, bytes.size() / size);
    return response;
}

/** Times that were rounded repeat, so it need only never fall. */
std::size_t risesIfNeverFalling (const std::vector<double>& values)
{
    std::size_t rises = 0;

    for (std::size_t n = 1; n < values.size(); ++n)
        rises += values[n] > values[n - 1] ? 1U : 0U;

    return std::is_sorted (values.begin(), values.end()) ? rises : 0;
}

/** A table whose first column is frequency or time would convolve without complaint, and be nonsense. */
void requireTaps (const NumberTable& table, const Settings& settings, const std::string& name)
{
    const auto& first = table.columns.front().values;
    const auto says = [&] (const char* word) { return table.preamble.find (word) != std::string::npos; };
    const auto rises = table.columns.size() > 1 ? risesIfNeverFalling (first) : 0;
    const auto isNamed = (says ("freq") || says ("hz"))
                         && (says ("db") || says ("spl") || says ("phase") || says ("magn") || says ("gain"));
    const auto spansAudio = rises >= 7 && first.back() >= 200 && first.back() > static_cast<double> (first.size());
    const auto counts = rises >= 4 && first.back() - first.front() == static_cast<double> (rises);

    if (extensionOf (name) == "frd" || (rises > 0 && first.front() >= 0 && (isNamed || spansAudio)))
        throw Error ("{}: it is a frequency response, with a row for each frequency, and not taps; export the impulse "
                     "response instead",
                     name);

    if ((rises >= 7 || counts || (rises > 0 && (says ("time") || says ("index")))) && settings.column.empty()
        && settings.irChannels.empty())
        throw Error ("{}: its first column only rises, like a time or an index; give --column 2 for the taps, or "
                     "--column each for all",
                     name);
}

Response readText (InputFile input, const Settings& settings)
{
    auto table = parseNumberText (input.readAll (mostTextBytes), TextOptions::from (settings, TextOptions::Use::taps),
                                  input.name());
    requireTaps (table, settings, input.name());
    Response response { {}, table.rate, input.name(), true };

    for (auto& column : table.columns)
        response.channels.push_back (std::move (column.values));

    return response;
}

std::string toColumns (const Response& response, char separator)
{
    std::string text;

    for (std::size_t n = 0; n < response.frames(); ++n)
        for (const auto& taps : response.channels)
            fmt::format_to (std::back_inserter (text), "{}{}", taps[n],
                            &taps == &response.channels.back() ? '\n' : separator);

    return text;
}

template <typename Sink>
void packPieces (const std::string& name, const Response& response, const Quantizer& quantizer, Sink&& sink)
{
    std::vector<std::byte> piece (pieceFrames * response.channels.size() * bytesOf (quantizer.packing) + packingSlack);

    for (std::size_t at = 0; at < response.frames(); at += pieceFrames)
    {
        const auto frames = std::min (pieceFrames, response.frames() - at);
        std::vector<const double*> channels;

        for (const auto& taps : response.channels)
            channels.push_back (taps.data() + at);

        if (! Samples<double>::get()
                  .pack (channels.data(), channels.size(), frames, 1, quantizer, at, piece.data())
                  .finite)
            throw Error ("{}: the taps are too large for 32-bit float; write .txt", name);

        sink (piece.data(), frames);
    }
}

void writeRaw (const std::string& name, const Response& response, Overwrite overwrite, Packing packing)
{
    if (response.channels.size() != 1)
        throw Error ("{}: raw numbers hold one channel, and this has {}; write .wav, or pick one with --ir-channels",
                     name, response.channels.size());

    OutputFile output (name, overwrite);
    packPieces (name, response, { packing },
                [&] (const std::byte* samples, std::size_t frames) {
                    output.file().write ({ reinterpret_cast<const char*> (samples), frames * bytesOf (packing) });
                });
    output.commit();
}
} // namespace

Response readResponse (const std::string& name, const Settings& settings, Warnings& warnings)
{
    InputFile input (name);
    const Peek peek = [&] (std::uint64_t offset, std::size_t count) { return input.peek (offset, count); };
    const auto raw = rawPacking (name);
    Response response;

    if (raw && ! outlineChunks (peek, input.size()))
        response = readRaw (std::move (input), *raw);
    else if (looksLikeAudio (peek) || foreignEncoding (peek, input.size())
             || (hasAudioExtension (name) && ! decodeText (input.peek (0, 4096))))
        response = readAudio (std::move (input), warnings);
    else if (input.peek (0, 4096).find_first_not_of ('\0') == std::string::npos)
        throw Error ("{}: it is empty, or holds only zero bytes; check that it is the right file", input.name());
    else
        response = readText (std::move (input), settings);

    if (response.frames() == 0)
        throw Error ("{}: it holds no frames; check that it is the right file", response.name);

    return response;
}

Response readResponses (const std::vector<std::string>& names, const Settings& settings, Warnings& warnings)
{
    auto joined = readResponse (names.front(), settings, warnings);

    for (std::size_t i = 1; i < names.size(); ++i)
    {
        auto next = readResponse (names[i], settings, warnings);

        if (next.rate != joined.rate && next.rate > 0 && joined.rate > 0)
            throw Error ("{} is at {} Hz but {} is at {} Hz; bring them to one rate with faltung kernel --rate",
                         next.name, next.rate, joined.name, joined.rate);

        const auto frames = std::max (joined.frames(), next.frames());
        joined.name += " + " + next.name;
        requireWithinLimits (joined.name, static_cast<double> (frames),
                             static_cast<double> (joined.channels.size() + next.channels.size()));

        joined.rate = std::max (joined.rate, next.rate);
        joined.isCoefficients = joined.isCoefficients && next.isCoefficients;
        std::move (next.channels.begin(), next.channels.end(), std::back_inserter (joined.channels));
        joined.resize (frames);
    }

    return joined;
}

Sources loadSources (const Settings& settings, Warnings& warnings)
{
    Sources sources;

    if (! settings.ir.empty())
        sources.response = std::make_shared<const Response> (readResponses (settings.ir, settings, warnings));
    else if (settings.room.isSet())
        sources.response = makeRoom (settings);

    if (sources.response && sources.response->rate > 0 && settings.irRate.isSet()
        && settings.irRate.value != sources.response->rate)
        warnings.push_back (fmt::format ("{}: it states {} Hz, so --ir-rate does not apply", sources.response->name,
                                         sources.response->rate));

    if (! settings.mask.empty())
    {
        auto mask = readResponse (settings.mask, settings, warnings);

        if (mask.channels.size() != 1)
            throw Error ("{}: a mask is one list of weights, and this has {}; pick one with --column", mask.name,
                         counted (mask.channels.size(), "column"));

        sources.mask = std::move (mask.channels.front());
    }

    return sources;
}

Container containerForOutput (const std::string& name)
{
    if (OutputFile::isStream (name))
        return Container::wav;

    if (const auto container = containerForExtension (extensionOf (name)))
        return *container;

    throw UsageError ("{}: its extension names no audio format; use one of {}", name, writableExtensions());
}

void writeResponse (const std::string& name, const Response& response, Overwrite overwrite, Encoding encoding)
{
    for (const auto& taps : response.channels)
        if (! std::all_of (taps.begin(), taps.end(), [] (double tap) { return std::isfinite (tap); }))
            throw Error ("{}: the result is too large for double precision; check the levels of the inputs", name);

    if (const auto extension = extensionOf (name); extension == "txt" || extension == "csv")
        return writeWholeFile (name, toColumns (response, extension == "csv" ? ',' : '\t'), overwrite);

    if (const auto packing = rawPacking (name))
        return writeRaw (name, response, overwrite, *packing);

    const AudioFormat format { containerForOutput (name), encoding,
                               static_cast<std::uint32_t> (std::lround (response.rate)), response.channels.size() };

    if (nearestEncoding (format.container, encoding) != encoding)
        throw UsageError ("{}: this format cannot hold floating-point samples; use .wav, .aiff, .caf or .txt", name);

    if (format.channels > Kernel::maxChannels)
        throw Error ("{}: {} channels are past the limit of 64 channels; write .txt, or pick some with --ir-channels",
                     name, format.channels);

    AudioWriter writer (name, overwrite, format, {}, { response.frames(), true });
    packPieces (name, response, writer.quantizer(),
                [&] (const std::byte* samples, std::size_t frames) { writer.write (samples, frames); });
    writer.commit();
}
} // namespace faltung
