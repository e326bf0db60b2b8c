#include "Plugin/Core/Advice/Notice.h"

#include "Files/System/Paths.h"

namespace faltung
{
namespace
{
const ParameterSpec* specFor (std::string_view setting)
{
    for (const auto& spec : parameterSpecs())
        if (spec.settingName == setting || (spec.param == Param::align && setting == "align"))
            return &spec;

    return nullptr;
}

/** A control shows a time with three digits. Rounding Start up would cut into the sound, and Length would not fit. */
double roundedDown (double seconds)
{
    const auto step = std::pow (10.0, std::floor (std::log10 (std::max (seconds, 1e-4))) - 2);
    return std::floor (seconds / step + 1e-9) * step;
}

std::optional<Suggestion> suggestionFor (const Fix& fix)
{
    const auto* spec = specFor (fix.setting);

    // Align has no control for the tap.
    if (spec == nullptr || (spec->param == Param::align && fix.value != "peak" && fix.value != "off"))
        return std::nullopt;

    Settings settings;
    findSetting (fix.setting)->read (settings, fix.value);
    Suggestion suggestion;

    if (spec->param == Param::routing)
    {
        ParameterSet parameters;
        parameters.setRouting (settings.routing);
        suggestion.values = { { Param::spatialRouting, parameters.value (Param::spatialRouting) } };

        if (! isSpatial (settings.routing))
            suggestion.values.emplace_back (Param::routing, parameters.value (Param::routing));
    }
    else
    {
        const auto value = spec->param == Param::align ? (settings.align.isSet() ? 1 : 0)
                                                       : fix.seconds.value_or (spec->valueIn (settings, 1));
        suggestion.values = { { spec->param, spec->unit == Unit::seconds ? roundedDown (value) : value } };
    }

    const auto [param, value] = suggestion.values.back();
    suggestion.label = fmt::format ("{}: {}", specOf (param).name, specOf (param).text (value));
    suggestion.reason =
        fmt::format ("Setting {} to {} {}", specOf (param).name, specOf (param).text (value), fix.effect);
    return suggestion;
}

std::string joined (const std::string& first, const std::string& second)
{
    return first + (first.empty() || second.empty() ? "" : (first.ends_with ('.') ? " " : ". ")) + second;
}
} // namespace

std::optional<std::string> asControl (std::string_view setting)
{
    constexpr std::pair<std::string_view, const char*> inWords[] { { "ir", "a file" },
                                                                   { "room", "the room" },
                                                                   { "size", "the model Room" },
                                                                   { "plate", "the plate" },
                                                                   { "spring", "the spring" },
                                                                   { "second", "a second IR" },
                                                                   { "gaussian", "Gaussian smoothing" },
                                                                   { "mask", "a mask" } };

    for (const auto& [name, words] : inWords)
        if (name == setting)
            return words;

    if (const auto* spec = specFor (setting))
        return std::string (spec->name);

    return findSetting (setting) != nullptr ? std::optional (fmt::format ("the preset key \"{}\"", setting))
                                            : std::nullopt;
}

Notice Notice::of (const Diagnostic& diagnostic)
{
    // The window has no room for a file's folders, and the user has just chosen the file.
    const auto subject = toPath (diagnostic.subject).is_absolute() ? toUtf8 (toPath (diagnostic.subject).filename())
                                                                   : diagnostic.subject;
    Notice notice { (subject.empty() ? "" : subject + ": ") + spell (diagnostic.text, asControl),
                    diagnostic.severity == Diagnostic::Severity::error };
    notice.topic = diagnostic.fixes.empty()
                       ? notice.text
                       : subject + diagnostic.fixes.front().setting + diagnostic.fixes.front().effect;

    for (const auto& fix : diagnostic.fixes)
        if (const auto suggestion = suggestionFor (fix))
            notice.suggestions.push_back (*suggestion);

    return notice;
}

Notice Notice::of (const Warnings& warnings)
{
    Notice all;

    for (const auto& warning : warnings)
        all = all.followedBy (of (warning));

    return all;
}

Notice Notice::of (const std::exception& problem)
{
    const auto* known = dynamic_cast<const Error*> (&problem);
    const auto isOutOfMemory = dynamic_cast<const std::bad_alloc*> (&problem) != nullptr;
    auto notice =
        of (known != nullptr
                ? known->diagnostic
                : Error ("{}", isOutOfMemory ? "There is not enough memory for this IR" : problem.what()).diagnostic);

    // Muting every part of an IR is a choice, and silence is its right result.
    notice.isError = dynamic_cast<const SilentKernel*> (&problem) == nullptr;
    return notice;
}

Notice Notice::followedBy (const Notice& next) const
{
    Notice both { joined (text, next.text), isError || next.isError, command + next.command, suggestions,
                  topic + next.topic };

    for (const auto& later : next.suggestions)
        std::erase_if (both.suggestions,
                       [&] (const Suggestion& earlier) {
                           return ! earlier.load
                                  && std::count (later.values.begin(), later.values.end(), earlier.values.back()) > 0;
                       });

    both.suggestions.insert (both.suggestions.end(), next.suggestions.begin(), next.suggestions.end());
    return both;
}

std::string Notice::wholeText() const
{
    auto whole = text;

    for (const auto& suggestion : suggestions)
        whole = joined (whole, suggestion.reason.empty() ? "" : suggestion.reason + ".");

    return whole;
}
} // namespace faltung
