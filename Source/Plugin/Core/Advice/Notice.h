#pragma once

#include "Plugin/Core/Advice/Suggestions.h"

namespace faltung
{
/** Spells a setting as the control that stands for it, or else as a preset's key. */
std::optional<std::string> asControl (std::string_view setting);

/** What the editor's notice bar shows. */
struct Notice
{
    std::string text;
    bool isError = false;
    std::string command; ///< After an export: the line that renders a folder.
    std::vector<Suggestion> suggestions;
    std::string topic; ///< It stays the same while only the figures in the text change.

    /** Each fix that a control can make becomes a suggestion. */
    static Notice of (const Diagnostic&);
    static Notice of (const Warnings&);
    static Notice of (const std::exception&);

    /** Both notices in one. A suggestion is left out if one of the other's includes it. */
    Notice followedBy (const Notice&) const;

    /** The text, and the reasons for the suggestions. */
    std::string wholeText() const;
    bool isEmpty() const noexcept { return text.empty() && suggestions.empty(); }

    bool operator== (const Notice&) const = default;
};
} // namespace faltung
