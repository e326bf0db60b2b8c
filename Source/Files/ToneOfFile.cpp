#include "Files/ToneOfFile.h"

#include "Files/AudioPieces.h"
#include "Files/EqualizerFile.h"
#include "Files/IrFiles.h"
#include "Files/OtherTools.h"
#include "Kernels/Shaping/Match.h"

namespace faltung
{
namespace
{
ImpulseResponse readTapsOrCurve (const std::string& name, const Settings& settings, double rate, Warnings& warnings)
{
    try
    {
        // A curve of a few rows passes for channels of taps, of which the first rises to some hertz.
        auto ir = readIr (name, settings, warnings);

        if (const auto& first = ir.channels.front();
            ir.channels.size() == 1 || first.back() <= 30 || ! std::is_sorted (first.begin(), first.end()))
            return ir;
    }
    catch (const IsEqualizer&) // NOLINT(bugprone-empty-catch): it is read as one below
    {}

    auto ir = readEqualizer (name, settings, warnings).toIr (rate, warnings);
    ir.rate = 0;
    return ir;
}

/** One `column` stands for both files of a match, so it applies only to a table that cannot be read without it. */
ImpulseResponse readWithColumnIfNeeded (const std::string& name, const Settings& settings, double rate,
                                        Warnings& warnings)
{
    try
    {
        auto whole = settings;
        whole.column.clear();
        return readTapsOrCurve (name, whole, rate, warnings);
    }
    catch (const Error&)
    {
        if (settings.column.empty())
            throw;
    }

    return readTapsOrCurve (name, settings, rate, warnings);
}

Curve soundingTone (const ToneMeter& meter, const std::string& name)
{
    if (auto tone = meter.tone())
        return std::move (*tone);

    throw Error ("{}: it is silent, so it has no tone; check that it is the right file", name);
}
} // namespace

FileTone readTone (const std::string& name, const Settings& settings, double usualRate, Warnings& warnings)
{
    InputFile input (name);

    // Audio may be far longer than an IR can be.
    if (input.isPipe()
        || looksLikeAudio ([&] (std::uint64_t offset, std::size_t count) { return input.peek (offset, count); }))
    {
        AudioPieces audio (std::move (input));
        ToneMeter meter (audio.piece.rate, settings.smoothTone.value);

        while (audio.next())
            meter.add (audio.piece);

        warnings.append (audio.reader.warnings());
        return { soundingTone (meter, audio.piece.name), audio.piece.rate };
    }

    const auto rate = settings.irRate.isSet() ? settings.irRate.value : usualRate;
    const auto ir = readWithColumnIfNeeded (name, settings, rate, warnings);
    ToneMeter meter (ir.rate > 0 ? ir.rate : rate, settings.smoothTone.value);
    meter.add (ir);
    return { soundingTone (meter, name), ir.rate };
}
} // namespace faltung
