#include "Plugin/Core/Advice/Suggestions.h"

#include "Kernels/Measuring/Level.h"
#include "Kernels/Measuring/Span.h"
#include "Plugin/Core/Patch/SoundKind.h"
#include <fmt/ranges.h>

namespace faltung
{
namespace
{

/** Whether the IR is symmetric about its peak, or about a point half a tap beside it. */
bool hasLinearPhase (const ImpulseResponse& ir, std::size_t peak)
{
    for (const auto twiceCenter : { 2 * peak - 1, 2 * peak, 2 * peak + 1 })
    {
        double shared = 0, all = 0;

        for (const auto& taps : ir.channels)
        {
            for (auto late = twiceCenter / 2 + 2; late < taps.size(); ++late)
            {
                const auto early = late <= twiceCenter ? taps[twiceCenter - late] : 0;
                shared += 2 * early * taps[late];
                all += early * early + taps[late] * taps[late];
            }
        }

        if (shared > 0.9 * all)
            return true;
    }

    return false;
}

/** Whether the IR is a filter that delays by design. One that also corrects the phase is not symmetric, but comes as
    coefficients or is centered.
*/
bool isDelayedFilter (const ImpulseResponse& ir, const Landmarks& marks)
{
    const auto peak = static_cast<double> (marks.peakFrame), frames = static_cast<double> (ir.frames());
    const auto isDesigned = ir.isCoefficients || std::abs (peak / frames - 0.5) < 0.01;
    return peak > 0.0005 * ir.rate
           && (hasLinearPhase (ir, marks.peakFrame) || (isDesigned && peak > 0.005 * ir.rate && isShort (ir)));
}

/** A filter that was saved at full scale has lost the level that it was designed with. */
Normalize normalizingOfFilter (const ImpulseResponse& ir)
{
    return toDecibels (largestMagnitude (ir)) > 12 ? Normalize::peak : Normalize::none;
}

std::optional<Suggestion> routingSuggestion (const Patch& patch, const HostLayout& layout, bool isOneFile)
{
    constexpr auto bFormat = static_cast<double> (Routing::bFormat);
    const auto& ir = patch.details.file->ir;
    const auto routing = patch.parameters.routing();
    const auto channels = ir.channels.size();

    if (layout.output.channels == 1 || ir.filterSet || ir.format().isBFormat())
        return std::nullopt;

    if (isRoutingFor (Routing::hesuvi, ir.format()) && routing != Routing::hesuvi && ! layout.output.isWide())
        return Suggestion { fmt::format ("Its {} channels may be a HeSuVi IR, for headphones", channels),
                            "HeSuVi",
                            { { Param::spatialRouting, 2 }, { Param::mix, 100 } } };

    if (layout.input.isWide() || ! isAmbisonicCount (channels))
        return std::nullopt;

    if (routing != Routing::ambix && (channels > 4 || (layout.output.isAmbisonic() && routing != Routing::bFormat)))
        return Suggestion { fmt::format ("Its {} channels may be AmbiX", channels),
                            "AmbiX",
                            { { Param::spatialRouting, 1 } } };

    if (channels == 4 && isOneFile && routing == Routing::automatic && ! layout.isWide())
        return Suggestion { "Its four channels are taken for true stereo, but may be B-format",
                            "B-format",
                            { { Param::routing, bFormat } } };

    if (channels == 4 && ! isOneFile && (routing == Routing::bFormat || routing == Routing::ambix))
        return Suggestion { fmt::format ("Routing is {}, but these files may be true stereo",
                                         routing == Routing::ambix ? "AmbiX" : "B-format"),
                            "True stereo",
                            { { Param::routing, 0 }, { Param::spatialRouting, 0 } } };

    return std::nullopt;
}

/** The level and the channels belong to the file, and have suggestions of their own. */
bool isShaping (const ParameterSpec& spec)
{
    constexpr std::array others { Param::predelay, Param::predelaySync, Param::lengthSync, Param::smoothingRange,
                                  Param::width,    Param::wet,          Param::keepDry,    Param::duck };
    const auto* setting = findSetting (spec.settingName);

    return std::count (others.begin(), others.end(), spec.param) > 0
           || (setting != nullptr && setting->group == Setting::Group::shaping && spec.param != Param::normalize
               && spec.param != Param::routing);
}
} // namespace

void normalizeUnlessFilter (Patch& patch)
{
    const auto& ir = patch.details.file->ir;

    if (patch.aligns() && static_cast<Normalize> (patch.parameters.index (Param::normalize)) == Normalize::none)
        patch.parameters.setValue (Param::normalize,
                                   static_cast<double> (isDelayedFilter (ir, Landmarks (ir)) ? normalizingOfFilter (ir)
                                                                                             : Normalize::automatic));
}

std::vector<Suggestion> suggestionsFor (const Patch& patch, const HostLayout& layout, bool isOneFile)
{
    const auto& ir = patch.details.file->ir;
    const auto& parameters = patch.parameters;
    const Landmarks marks (ir);
    const auto peakSeconds = static_cast<double> (marks.peakFrame) / ir.rate;

    if (isDelayedFilter (ir, marks))
    {
        Suggestion suggestion { fmt::format ("It looks like a correction filter, which delays by {}",
                                             timeText (peakSeconds)),
                                "Use as a filter",
                                { { Param::align, 1 },
                                  { Param::mix, 100 },
                                  { Param::normalize, static_cast<double> (normalizingOfFilter (ir)) },
                                  { Param::start, 0 } } };
        std::erase_if (suggestion.values,
                       [&] (const auto& value) { return parameters.value (value.first) == value.second; });
        return suggestion.values.empty() ? std::vector<Suggestion> {} : std::vector { suggestion };
    }

    std::vector<Suggestion> suggestions;

    if (patch.aligns() && parameters.index (Param::reverse) == 0)
        suggestions.push_back (
            { "Align is on, but this is no linear-phase filter",
              "Align off",
              { { Param::align, 0 }, { Param::normalize, static_cast<double> (Normalize::automatic) } } });

    const auto routing = routingSuggestion (patch, layout, isOneFile);

    if (parameters.value (Param::mix) < 100 && patch.details.file->isShort && ! (routing && routing->label == "HeSuVi"))
        suggestions.push_back ({ fmt::format ("It is as short as a cabinet, and {} Mix leaves much of the raw sound",
                                              specOf (Param::mix).text (parameters.value (Param::mix))),
                                 "Mix 100%",
                                 { { Param::mix, 100 } } });

    if (routing)
        suggestions.push_back (*routing);

    return suggestions;
}

std::optional<Suggestion> resetOfShaping (const Patch& patch)
{
    Suggestion reset { "", std::string (resetLabel) };
    std::vector<std::string> named;

    for (const auto& spec : parameterSpecs())
    {
        if (const auto value = patch.parameters.value (spec.param); isShaping (spec) && value != spec.initial)
        {
            reset.values.emplace_back (spec.param, spec.initial);

            if (patch.parameters.inEffectFor (spec.param) == spec.param)
                named.push_back (fmt::format ("{} {}", spec.name, spec.text (value)));
        }
    }

    if (named.empty())
        return std::nullopt;

    if (named.size() > 3)
    {
        named[2] = fmt::format ("and {} more", named.size() - 2);
        named.resize (3);
    }

    if (soundKindOf (patch) == SoundKind::cabinet)
        reset.values.emplace_back (Param::mix, 100);

    reset.reason = fmt::format ("The last sound's shaping still applies: {}", fmt::join (named, ", "));
    return reset;
}

std::vector<Suggestion> suggestionsForReverse (const Patch& patch, double peakSeconds)
{
    const std::pair second (Param::length, 100 / patch.parameters.value (Param::stretch));

    return { { fmt::format ("Reversed, it peaks {} after the note", timeText (peakSeconds)), "Length 1 s", { second } },
             { "It can also swell for a second before the note, which the host makes up for as latency",
               "End on the note",
               { second, { Param::align, 1 } } } };
}

std::vector<Suggestion> suggestionsForReading (const Diagnostic& diagnostic, const LoadRequest& request)
{
    constexpr std::pair<const char*, const char*> rawFormats[] {
        { "f32", "Float" }, { "f64", "Double" }, { "s16", "16 bits" }, { "s24", "24 bits" }, { "s32", "32 bits" }
    };
    std::vector<Suggestion> suggestions;

    const auto add = [&] (const Fix& fix, std::string_view value, std::string label, std::string reason)
    {
        auto retry = request;
        findSetting (fix.setting)->read (retry.reading, value);

        if (retry != request)
            suggestions.push_back ({ std::move (reason), std::move (label), {}, retry });
    };

    for (const auto& fix : diagnostic.fixes)
    {
        if (fix.setting == "length")
            add (fix, fix.value, fmt::format ("Use the first {} s", mostIrSeconds), "");

        for (const auto& [format, label] : rawFormats)
            if (fix.setting == "ir-format")
                add (fix, format, label, suggestions.empty() ? "If it is raw numbers, choose their kind" : "");
    }

    return suggestions;
}
} // namespace faltung
