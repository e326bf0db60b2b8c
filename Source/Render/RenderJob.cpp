#include "Render/RenderJob.h"

#include "Base/Messages/Diagnostic.h"

#include <utility>

namespace faltung
{
namespace
{
/** The number before that unit, in any letter case. */
std::optional<double> numberIn (std::string_view text, std::string_view unit)
{
    const auto words = lowerCase (trimmed (text));
    return words.ends_with (unit) ? parseNumber (trimmed (words.substr (0, words.size() - unit.size()))) : std::nullopt;
}

void readTail (RenderJob& job, std::string_view text)
{
    const auto word = lowerCase (trimmed (text));
    job.tail = word == "cut" ? Tail::cut : (word == "wrap" ? Tail::wrap : Tail::keep);
    job.tailDb = numberIn (text, word.ends_with ("db") ? "db" : "");

    if (job.tail == Tail::keep && word != "keep" && ! (job.tailDb >= -200.0 && job.tailDb < 0.0))
        throw UsageError ("`tail`: {} is not one of keep, cut, wrap, or a level below the peak such as -60dB",
                          excerpt (text));
}

LevelTarget readLevel (std::string_view text)
{
    if (lowerCase (trimmed (text)) == "input")
        return {};

    if (const auto lufs = numberIn (text, "lufs") ? numberIn (text, "lufs") : numberIn (text, "lkfs");
        lufs > -70.0 && lufs <= 0.0)
        return { LevelTarget::Measure::loudness, *lufs };

    if (const auto peak = numberIn (text, "dbtp"); peak >= -120.0 && peak <= 24.0)
        return { LevelTarget::Measure::truePeak, *peak };

    throw UsageError (
        "`level`: {} is not input, a loudness above -70LUFS and up to 0LUFS, or a true peak from -120dBTP to 24dBTP",
        excerpt (text));
}

/** For a mask alone, a wrapped tail and a predelay each need their own edge mode. */
void settleEdge (Settings& settings, Tail tail, bool isEdgeGiven)
{
    const auto replaces = [&] (Edge needed) { return std::exchange (settings.edge, needed) != needed && isEdgeGiven; };

    if (tail == Tail::wrap)
    {
        if (replaces (Edge::wrap))
            throw UsageError ("`tail` wrap and this `edge` contradict each other: give one of them");

        return;
    }

    if (settings.edge == Edge::renormalize && settings.gaussian.isSet() && settings.order.value > 0)
        throw UsageError (
            "a derivative's weights sum to zero, so `edge` renormalize cannot divide by them; use another `edge`");

    // Any other mode would fill the delay with its copies of the input.
    if (settings.predelay.value > 0 && replaces (Edge::zero))
        throw UsageError ("`predelay` on a mask alone needs `edge` zero");
}
} // namespace

RenderJob::RenderJob (Settings sound, const RenderRequest& request)
    : settings (std::move (sound)), precision (request.precision)
{
    if (! request.level.empty() && request.isGainGiven)
        throw UsageError ("`level` and `gain` both set the output's level: give one of them");

    validate (settings);
    readTail (*this, request.tail.empty() ? "keep" : request.tail);

    if (! request.level.empty())
        level = readLevel (request.level);

    if (! settings.hasIr())
        settleEdge (settings, tail, request.isEdgeGiven);
}
} // namespace faltung
