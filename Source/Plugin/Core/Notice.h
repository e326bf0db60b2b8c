#pragma once

#include <exception>
#include <string>

namespace faltung
{
/** What the editor's bar says. It is hidden while the text is empty. */
struct Notice
{
    std::string text;
    bool isError = false;
    std::string command; ///< After an export: the line that renders a folder.

    /** These leave out the folders of a path at the start: a window has no room, and the user has just chosen the file.
     */
    static Notice warning (std::string message);
    static Notice error (const std::exception&);

    bool operator== (const Notice&) const = default;
};
} // namespace faltung
