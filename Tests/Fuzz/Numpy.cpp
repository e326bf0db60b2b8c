#include "Files/NumpyIr.h"
#include "Fuzz/Harness.h"

#include <algorithm>
#include <cmath>

void fuzz (std::string_view input)
{
    using namespace faltung;

    const Peek peek = [input] (std::uint64_t at, std::size_t count)
    { return std::string (at < input.size() ? input.substr (at, count) : ""); };
    const auto ir = readNumpyIr (peek, input.size(), "array");

    for (const auto& taps : ir.channels)
        expect (taps.size() == ir.frames()
                && std::all_of (taps.begin(), taps.end(), [] (double tap) { return std::isfinite (tap); }));
}
