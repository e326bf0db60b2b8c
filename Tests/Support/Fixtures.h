#pragma once

#include <string>

namespace faltung::test
{
/** The path of a file in Tests/Fixtures. */
std::string fixture (const std::string& name);

std::string builtPluginsFolder();
} // namespace faltung::test
