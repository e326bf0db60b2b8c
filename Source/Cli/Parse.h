#pragma once

#include "Cli/Command.h"

namespace faltung
{
/** Reads the words after the command's name. Gives nothing if they ask for help. Throws UsageError. */
std::optional<Arguments> parseArguments (const Command&, std::vector<std::string> words);

/** "; did you mean X?" if one of the names is a slip of the finger away, and else `otherwise`. */
std::string suggestion (std::string_view word, const std::vector<std::string>& names, std::string_view otherwise);
} // namespace faltung
