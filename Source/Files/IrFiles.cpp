#include "Files/IrFiles.h"

#include "Base/Checkpoint.h"
#include "Base/Messages/Diagnostic.h"
#include "Files/Audio/AudioReader.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/EqualizerFile.h"
#include "Files/FilterSets/Members.h"
#include "Files/FilterSets/SetFiles.h"
#include "Files/FilterSets/SumPaths.h"
#include "Files/NumpyIr.h"
#include "Files/OtherTools.h"
#include "Files/RawIr.h"
#include "Files/Sofa.h"
#include "Files/System/Paths.h"
#include "Files/Text/TextEncoding.h"
#include "Files/TextIr.h"

#include <algorithm>

namespace faltung
{
namespace
{
constexpr std::size_t pieceFrames = 8192;

/** Warns of channels that are not what their count suggests. */
void warnOfChannels (const AudioReader& reader, bool isWir, const Settings& settings, Warnings& warnings)
{
    const auto channels = reader.format().channels;

    if (settings.routing != Routing::automatic || ! settings.irChannels.empty() || ! settings.secondChannels.empty())
        return;

    if (reader.layout().kind == ChannelLayout::Kind::ambix)
        warnings.add ("{}: its iXML says that it is AmbiX, which is not decoded by default", reader.name()).fixes = {
            { "routing", "ambix", "decodes it" }
        };

    if (isWir && (channels == 3 || channels == 5))
        warnings.add ("{}: a .wir of {} channels may hold a mono IR before a stereo one", reader.name(), channels)
            .fixes = { { "ir-channels", channels == 3 ? "2,3" : "2,3,4,5", "picks the stereo one" } };
}

ImpulseResponse readAudio (InputFile input, const Settings& settings, Warnings& warnings)
{
    input.makeSeekable();
    const auto isWir = input.peek (0, 4) == "wvIR";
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

    ImpulseResponse ir { std::vector<Taps> (channels), static_cast<double> (reader.format().rate), reader.name() };

    if (const auto& stated = reader.metadata().layout(); stated.kind == SpeakerLayout::Kind::bFormat)
        ir.layout = ChannelLayout::ofKind (channels, ChannelLayout::Kind::fuma);
    else if (const auto speakers = ChannelLayout::withMask (channels, stated.mask);
             speakers.isWide() && ! speakers.isAssumed)
        ir.layout = speakers;

    for (auto& taps : ir.channels)
        reserveLarge (taps, static_cast<std::size_t> (frames));

    while (const auto count = reader.read (piece.data(), pieceFrames))
        if (const auto frame = appendSamples (ir, piece.data(), reader.packing(), count))
            throw Error ("{}: frame {} is NaN or infinite; export it again", ir.name, *frame);

    warnings.append (reader.warnings());
    warnOfChannels (reader, isWir, settings, warnings);
    return ir;
}

std::string toColumns (const ImpulseResponse& ir, char separator)
{
    std::string text;

    for (std::size_t n = 0; n < ir.frames(); ++n)
        for (const auto& taps : ir.channels)
            fmt::format_to (std::back_inserter (text), "{}{}", taps[n],
                            &taps == &ir.channels.back() ? '\n' : separator);

    return text;
}

template <typename Sink>
void packPieces (const std::string& name, const ImpulseResponse& ir, const Quantizer& quantizer, Sink&& sink)
{
    std::vector<std::byte> piece (pieceFrames * ir.channels.size() * bytesOf (quantizer.packing) + packingSlack);

    for (std::size_t at = 0; at < ir.frames(); at += pieceFrames)
    {
        const auto frames = std::min (pieceFrames, ir.frames() - at);
        std::vector<const double*> channels;

        for (const auto& taps : ir.channels)
            channels.push_back (taps.data() + at);

        if (! Samples<double>::get()
                  .pack (channels.data(), channels.size(), frames, 1, quantizer, at, piece.data())
                  .finite)
            throw Error ("{}: the taps are too large for 32-bit float; write .txt", name);

        sink (piece.data(), frames);
    }
}

void writeRaw (const std::string& name, const ImpulseResponse& ir, Overwrite overwrite, Packing packing)
{
    if (ir.channels.size() != 1)
        throw Error ("{}: raw numbers hold one channel, and this has {}; write .wav, or pick one with `ir-channels`",
                     name, ir.channels.size());

    OutputFile output (name, overwrite);
    packPieces (name, ir, { packing },
                [&] (const std::byte* samples, std::size_t frames) {
                    output.file().write ({ reinterpret_cast<const char*> (samples), frames * bytesOf (packing) });
                });
    output.commit();
}

ImpulseResponse readOneFile (const std::string& name, const Settings& settings, Warnings& warnings)
{
    InputFile input (name);
    const Peek peek = [&] (std::uint64_t offset, std::size_t count) { return input.peek (offset, count); };
    const auto raw = rawPacking (name, settings.irFormat);
    ImpulseResponse ir;
    refusePackages (input);

    const auto isNumpy = looksLikeNumpy (peek);

    if (isNumpy)
        input.makeSeekable();

    if (isNumpy)
        ir = readNumpyIr (peek, input.size().value_or (0), input.name());
    else if (raw && ! outlineChunks (peek, input.size()))
        ir = readRawIr (std::move (input), *raw, warnings);
    else if (looksLikeAudio (peek) || foreignEncoding (peek, input.size())
             || (hasAudioExtension (name) && ! decodeText (input.peek (0, 4096))))
        ir = readAudio (std::move (input), settings, warnings);
    else if (input.peek (0, 4096).find_first_not_of ('\0') == std::string::npos)
        throw Error ("{}: it is empty, or holds only zero bytes; check that it is the right file", input.name());
    else
        ir = readTextIr (std::move (input), settings, warnings);

    if (settings.irFormat != RawFormat::automatic && (isNumpy || ! ir.isCoefficients))
        warnings.add ("{}: it has a header of its own, so `ir-format` does not apply", ir.name);

    if (ir.frames() == 0)
        throw Error ("{}: it holds no frames; check that it is the right file", ir.name);

    return ir;
}

ImpulseResponse readMembers (const FilterSet& set, const Settings& settings, Warnings& warnings)
{
    const auto files = findMembers (set);

    const auto read = [&] (std::size_t member)
    {
        try
        {
            return readOneFile (files[member], settings, warnings);
        }
        catch (const Error& problem)
        {
            set.refuse (set.members[member].line, problem.what());
        }
    };

    return sumPaths (set, read, warnings);
}
} // namespace

ImpulseResponse readIr (const std::string& name, const Settings& settings, Warnings& warnings)
{
    const auto set = readFilterSet (name);
    return set ? readMembers (*set, settings, warnings) : readOneFile (name, settings, warnings);
}

ImpulseResponse readIrs (const std::vector<std::string>& names, const Settings& settings, Warnings& warnings)
{
    auto joined = readIr (names.front(), settings, warnings);

    for (std::size_t i = 1; i < names.size(); ++i)
    {
        auto next = readIr (names[i], settings, warnings);

        if (joined.filterSet || next.filterSet)
            throw Error ("{}: a filter set cannot be joined with other files; give it alone",
                         joined.filterSet ? joined.name : next.name);

        if (next.rate != joined.rate && next.rate > 0 && joined.rate > 0)
            throw Error ("{} is at {} Hz but {} is at {} Hz; bring them to one rate with faltung kernel --rate",
                         next.name, next.rate, joined.name, joined.rate);

        const auto frames = std::max (joined.frames(), next.frames());
        joined.name += " + " + next.name;
        requireWithinLimits (joined.name, static_cast<double> (frames),
                             static_cast<double> (joined.channels.size() + next.channels.size()));

        joined.rate = std::max (joined.rate, next.rate);
        joined.isCoefficients = joined.isCoefficients && next.isCoefficients;
        joined.layout.reset();
        std::move (next.channels.begin(), next.channels.end(), std::back_inserter (joined.channels));
        joined.resize (frames);
    }

    return joined;
}

Sources loadSources (const Settings& settings, Warnings& warnings, Sources given)
{
    auto sources = std::move (given);

    if (settings.hasSofa())
        sources.first = headSource (readSofa (settings.ir.front()));
    else if (! sources.first)
        sources.first =
            settings.ir.empty() ? modelSource (settings) : fileSource (readIrs (settings.ir, settings, warnings));

    if (! settings.eq.empty())
    {
        sources.eq = std::make_shared<const Equalizer> (readEqualizer (settings.eq, settings, warnings));
        requireLevelOfFilter (*sources.eq);
    }

    if (! settings.second.empty() && ! sources.second)
        sources.second = fileSource (readIrs (settings.second, settings, warnings));

    if (sources.first && sources.first->rate > 0 && settings.irRate.isSet()
        && settings.irRate.value != sources.first->rate && (! sources.second || sources.second->rate > 0))
        warnings.add ("{}: it states {} Hz, so `ir-rate` does not apply", sources.first->format.name,
                      sources.first->rate);

    if (! settings.mask.empty() && sources.mask.empty())
    {
        auto forMask = settings;
        forMask.irFormat = RawFormat::automatic;
        auto mask = readIr (settings.mask, forMask, warnings);

        if (mask.channels.size() != 1)
            throw Error ("{}: a mask is one list of weights, and this has {}; pick one with `column`", mask.name,
                         counted (mask.channels.size(), "column"));

        sources.mask = std::move (mask.channels.front());
    }

    return sources;
}

std::vector<std::string> filesReadFor (const Settings& settings)
{
    auto files = settings.files();

    for (const auto& name : settings.files())
    {
        try
        {
            if (const auto set = readFilterSet (name))
                for (auto& member : findMembers (*set))
                    files.push_back (std::move (member));
        }
        catch (const Error&) // NOLINT(bugprone-empty-catch): reading the IR will say so
        {}
    }

    return files;
}

Container containerForOutput (const std::string& name)
{
    if (OutputFile::isStream (name))
        return Container::wav;

    if (const auto container = containerForExtension (extensionOf (name)))
        return *container;

    throw UsageError ("{}: its extension names no audio format; use one of {}", name, writableExtensions());
}

void writeIr (const std::string& name, const ImpulseResponse& ir, Overwrite overwrite, Encoding encoding)
{
    for (const auto& taps : ir.channels)
        if (! std::all_of (taps.begin(), taps.end(), [] (double tap) { return std::isfinite (tap); }))
            throw Error ("{}: the result is too large for double precision; check the levels of the inputs", name);

    if (const auto extension = extensionOf (name); extension == "txt" || extension == "csv")
        return writeWholeFile (name, toColumns (ir, extension == "csv" ? ',' : '\t'), overwrite);

    if (const auto packing = rawPacking (name))
        return writeRaw (name, ir, overwrite, *packing);

    const AudioFormat format { containerForOutput (name), encoding, static_cast<std::uint32_t> (std::lround (ir.rate)),
                               ir.channels.size() };

    if (nearestEncoding (format.container, encoding) != encoding)
        throw UsageError ("{}: this format cannot hold {} samples; use .wav, .aiff, .caf or .txt", name,
                          encoding >= Encoding::float32 ? "floating-point" : "such");

    if (format.channels > AudioFormat::mostChannels)
        throw Error (
            "{}: {} channels are past an audio file's limit of {}; write .txt, or pick some with `ir-channels`", name,
            format.channels, AudioFormat::mostChannels);

    Metadata metadata;
    metadata.replaceLayout (ir.layout ? SpeakerLayout::of (*ir.layout) : SpeakerLayout {});

    AudioWriter writer (name, overwrite, format, metadata, { ir.frames(), true });
    packPieces (name, ir, writer.quantizer(),
                [&] (const std::byte* samples, std::size_t frames) { writer.write (samples, frames); });
    writer.commit();
}
} // namespace faltung
