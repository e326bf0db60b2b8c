#include "Files/FilterSets/ConvolverCfg.h"
#include "Files/FilterSets/Jconvolver.h"
#include "Files/FilterSets/SumPaths.h"
#include "Fuzz/Harness.h"

#include <algorithm>
#include <cmath>

void fuzz (std::string_view input)
{
    using namespace faltung;

    auto set = input.find ("/convolver") != std::string_view::npos ? parseJconvolver (input, "set")
                                                                   : parseConvolverCfg (input, "set");

    // What is within the limits may still take gigabytes.
    set.mostFrames = std::min<std::size_t> (set.mostFrames, 2000);
    Warnings warnings;
    const auto ir = sumPaths (
        set,
        [] (std::size_t) {
            return ImpulseResponse { { { 1, 0.5, -2 }, { 0, 1, 0 } }, 0, "member" };
        },
        warnings);
    const auto& paths = ir.filterSet->paths;
    expect (paths.size() == ir.channels.size()
            && std::adjacent_find (paths.begin(), paths.end(), std::greater_equal()) == paths.end());

    for (std::size_t c = 0; c < paths.size(); ++c)
        expect (paths[c].input < set.inputs && paths[c].output < set.outputs && ir.channels[c].size() == ir.frames()
                && std::isfinite (largestTap (ir.channels[c])));

    const auto again = parseJconvolver (jconvolverText (ir, "a \"b\" #c.wav"), "again");
    expect (again.entries.size() == paths.size() && again.members.front().spellings.front() == "a \"b\" #c.wav");
}
