#include "Support/Fixtures.h"

namespace faltung::test
{
std::string fixture (const std::string& name)
{
    return FALTUNG_TESTS_FOLDER "/Fixtures/" + name;
}

std::string builtPluginsFolder()
{
    return FALTUNG_BUILD_FOLDER "/plugins";
}
} // namespace faltung::test
