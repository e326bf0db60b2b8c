#include "Files/System/Paths.h"

#include "Settings/Quantity.h"

namespace faltung
{
std::string extensionOf (std::string_view name)
{
    const auto dot = name.find_last_of ("./\\");
    return dot != std::string_view::npos && name[dot] == '.' ? lowerCase (name.substr (dot + 1)) : std::string();
}

std::string withSuffix (std::string name, std::string_view suffix)
{
    return suffix.empty() ? name : name.insert (name.size() - toUtf8 (toPath (name).extension()).size(), suffix);
}

std::string shellQuoted (std::string_view text, Shell shell)
{
    const auto harmless = std::string ("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./:%")
                          + (shell == Shell::posix ? ",@" : "\\");

    if (! text.empty() && text.find_first_not_of (harmless) == std::string_view::npos)
        return std::string (text);

    // A message shows no control characters, and takes backticks for its own. Bash and zsh read them as escapes.
    if (shell == Shell::posix && (printable (text) != text || text.find ('`') != std::string_view::npos))
    {
        std::string escaped = "$'";

        for (const char c : text)
            escaped += harmless.find (c) != std::string::npos
                           ? std::string (1, c)
                           : fmt::format ("\\{:03o}", static_cast<unsigned char> (c));

        return escaped + "'";
    }

    std::string quoted = "'";

    for (const char c : text)
    {
        quoted += c;

        // PowerShell doubles a quote, and takes the four typographic ones for quotes too.
        for (const std::string_view quote : { "'", "\u2018", "\u2019", "\u201a", "\u201b" })
            if (quoted.ends_with (quote))
                quoted += shell == Shell::powerShell ? quote : (c == '\'' ? "\\''" : "");
    }

    return quoted + "'";
}

std::uint64_t stableHash (std::string_view text)
{
    std::uint64_t hash = 0xcbf29ce484222325; // FNV-1a

    for (const char c : text)
        hash = (hash ^ static_cast<unsigned char> (c)) * 0x100000001b3;

    return hash ^ (hash >> 32);
}
} // namespace faltung
