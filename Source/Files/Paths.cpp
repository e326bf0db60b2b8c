#include "Files/Paths.h"

#include "Kernels/Quantity.h"

namespace faltung
{
std::filesystem::path toPath (std::string_view utf8)
{
    return std::u8string (utf8.begin(), utf8.end());
}

std::string toUtf8 (const std::filesystem::path& path)
{
    const auto text = path.u8string();
    return { text.begin(), text.end() };
}

std::string extensionOf (std::string_view name)
{
    const auto dot = name.find_last_of ("./\\");
    return dot != std::string_view::npos && name[dot] == '.' ? lowerCase (name.substr (dot + 1)) : std::string();
}

std::string shellQuoted (std::string_view text)
{
    constexpr std::string_view harmless = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,/:@%";

    if (! text.empty() && text.find_first_not_of (harmless) == std::string_view::npos)
        return std::string (text);

    std::string quoted = "'";

    for (const char c : text)
        quoted += c == '\'' ? std::string ("'\\''") : std::string (1, c);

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
