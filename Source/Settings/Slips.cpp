#include "Settings/Slips.h"

namespace faltung
{
namespace
{
/** A bare number above `least` and up to `most` is read as `readAs`, and is more likely `factor` times as many of
    `unit`. */
struct Slip
{
    std::string_view setting;
    double most;
    std::string_view readAs, unit;
    double factor = 1, least = 0;
};

constexpr Slip slips[] {
    { "predelay", 250, "frames", "ms" },       { "early-time", 250, "frames", "ms" },
    { "fade-in", 10, "frames", "s" },          { "length", 15, "frames", "s" },
    { "room", 1e5, "seconds", "ms", 1, 99 },   { "plate", 1e5, "seconds", "ms", 1, 99 },
    { "spring", 1e5, "seconds", "ms", 1, 99 }, { "high-cut", 24, "hertz", "kHz" },
    { "mix", 1, "percent", "%", 100 },         { "blend", 1, "percent", "%", 100 },
    { "damping", 1, "percent", "%", 100 },     { "scatter", 1, "percent", "%", 100 },
    { "fade-out", 10, "frames", "s" },         { "duck-release", 1000, "frames", "ms" },
    { "flatten", 1, "percent", "%", 100 },     { "width", 2, "percent", "%", 100 },
};
} // namespace

void warnOfBareNumber (const Setting& setting, std::string_view text, const Settings& settings, Warnings& warnings)
{
    const auto value = parseNumber (trimmed (text)).value_or (0);

    // With a mask alone, frames are the usual unit.
    for (const auto& slip : slips)
        if (slip.setting == setting.name && value > slip.least && value <= slip.most
            && (settings.hasIr() || slip.readAs != "frames"))
            warnings.add ("`{}` {} is in {}", setting.name, value, slip.readAs).fixes = {
                { std::string (setting.name), fmt::format ("{:g}{}", value * slip.factor, slip.unit),
                  "may be what was meant" }
            };
}
} // namespace faltung
