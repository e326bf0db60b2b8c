#include "Plugin/Core/Storage/State.h"

#include "Files/System/Bytes.h"
#include "Fuzz/Harness.h"

#include <zlib.h>

void fuzz (std::string_view input)
{
    using namespace faltung;

    // With the checksum put right, or nothing behind it would be reached.
    std::string state (input.substr (0, input.size() - std::min<std::size_t> (input.size(), 4)));
    state += toBytes (crc32_z (0, reinterpret_cast<const Bytef*> (state.data()), state.size()), 4);

    const auto project = loadState (state);
    const auto& patch = project.patch;
    expect (loadState (saveState (project)).patch.parameters == patch.parameters);
    expect (patch.toSettings ({}).hasIr() == patch.hasIr());
}
