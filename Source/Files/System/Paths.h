#pragma once

#include <filesystem>
#include <string>
#include <string_view>

/** Names of files are kept as UTF-8 strings, and become paths only where the system is asked about them. */
namespace faltung
{
std::filesystem::path toPath (std::string_view utf8);
std::string toUtf8 (const std::filesystem::path&);

/** In lower case and without the dot. */
std::string extensionOf (std::string_view name);

/** The name with the suffix before its extension. */
std::string withSuffix (std::string name, std::string_view suffix);

enum class Shell : std::uint8_t
{
    posix,
    powerShell,
#ifdef _WIN32
    usual = powerShell
#else
    usual = posix
#endif
};

/** The text as one word. */
std::string shellQuoted (std::string_view, Shell = Shell::usual);

/** A hash that is the same on every machine and in every release. */
std::uint64_t stableHash (std::string_view);
} // namespace faltung
