#pragma once

#include "Plugin/Core/Advice/Suggestions.h"

#include <exception>

namespace faltung
{
/** What the editor's bar says. It is hidden while this is empty. */
struct Notice
{
    std::string text;
    bool isError = false;
    std::string command; ///< After an export: the line that renders a folder.
    std::vector<Suggestion> suggestions;

    /** The text, and the reasons for the offers. */
    std::string wholeText() const;
    bool isEmpty() const noexcept { return text.empty() && suggestions.empty(); }

    /** These leave out the folders of a path at the start: a window has no room, and the user has just chosen the file.
     */
    static Notice warning (std::string message);
    static Notice error (const std::exception&);

    bool operator== (const Notice&) const = default;
};
} // namespace faltung
