#pragma once

#include "Base/Messages/Diagnostic.h"

#include <cstdint>
#include <cstdlib>

/** Each harness defines this. It may throw Error, as the parsers do for bad input; anything else is a fault. */
void fuzz (std::string_view input);

inline void expect (bool condition)
{
    if (! condition)
        std::abort();
}

// NOLINTNEXTLINE(*-identifier-naming, *-definitions-in-headers): libFuzzer's name, once in each program
extern "C" int LLVMFuzzerTestOneInput (const std::uint8_t* data, std::size_t size)
{
    try
    {
        fuzz ({ reinterpret_cast<const char*> (data), size });
    }
    catch (const faltung::Error& problem)
    {
        expect (std::string_view (problem.what()).find ('\n') == std::string_view::npos);
    }

    return 0;
}
