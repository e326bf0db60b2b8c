#include "Settings/Slips.h"

namespace faltung
{
namespace
{
bool always (const Settings&)
{
    return true;
}

/** With a mask alone, frames are the usual unit. */
bool withIr (const Settings& settings)
{
    return settings.hasIr();
}

/** A cabinet's file is well cut or faded to a few hundred frames, but a reverb is not. */
bool withModel (const Settings& settings)
{
    return settings.hasIr() && settings.ir.empty() && ! settings.isFilterAlone();
}

/** A bare number above `least` and up to `most` is read as `readAs`, and is more likely `factor` times as many of
    `unit`.
*/
struct Slip
{
    std::string_view setting;
    double least, most;
    std::string_view readAs, unit;
    bool (*applies) (const Settings&) = always;
    double factor = 1;
};

// clang-format off
constexpr Slip slips[] {
    { "predelay", 0, 250, "frames", "ms", withIr },
    { "early-time", 0, 250, "frames", "ms", withIr },
    { "duck-release", 0, 1000, "frames", "ms", withIr },
    { "length", 0, 15, "frames", "s", withIr },
    { "length", 15, 1000, "frames", "ms", withModel },
    { "fade-in", 0, 10, "frames", "s", withIr },
    { "fade-in", 10, 500, "frames", "ms", withModel },
    { "fade-out", 0, 10, "frames", "s", withIr },
    { "fade-out", 10, 500, "frames", "ms", withModel },
    { "gaussian", 0, 0.05, "frames", "s" },
    { "room", 99, 1e5, "seconds", "ms" },
    { "plate", 99, 1e5, "seconds", "ms" },
    { "spring", 99, 1e5, "seconds", "ms" },
    { "decay", 0, 9, "percent", "s" },
    { "high-cut", 0, 24, "hertz", "kHz" },
    { "mix", 0, 1, "percent", "%", always, 100 },
    { "blend", 0, 1, "percent", "%", always, 100 },
    { "damping", 0, 1, "percent", "%", always, 100 },
    { "scatter", 0, 1, "percent", "%", always, 100 },
    { "flatten", 0, 1, "percent", "%", always, 100 },
    { "width", 0, 2, "percent", "%", always, 100 },
};
// clang-format on
} // namespace

void warnOfBareNumber (const Setting& setting, std::string_view text, const Settings& settings, Warnings& warnings)
{
    const auto value = parseNumber (trimmed (text)).value_or (0);

    for (const auto& slip : slips)
        if (slip.setting == setting.name && value > slip.least && value <= slip.most && slip.applies (settings))
            warnings.add ("`{}` {} is in {}", setting.name, value, slip.readAs).fixes = {
                { std::string (setting.name), fmt::format ("{:g}{}", value * slip.factor, slip.unit),
                  "may be what was meant" }
            };
}
} // namespace faltung
