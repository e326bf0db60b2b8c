#include "Cli/Plots/MatchPlot.h"

#include "Base/Messages/Strings.h"
#include "Cli/Plots/Svg.h"
#include "Kernels/Measuring/Level.h"

namespace faltung
{
std::string plotMatch (const NamedTone& source, const NamedTone& target, const ImpulseResponse& filter,
                       const MatchOptions& options)
{
    using namespace svg;
    constexpr std::size_t points = 400;
    const Scale hertz { std::min (20.0, options.lowHz / 1.5),
                        std::min (filter.rate / 2, std::max (20000.0, 1.3 * options.highHz)), true };
    const auto gains = magnitudeCurve (filter.channels.front(), filter.rate, hertz.low, hertz.high, points);
    const auto sourceMean = meanInBand (source.curve, options), targetMean = meanInBand (target.curve, options);
    std::vector<double> before, wanted, after, shown { -5, 5 };

    for (std::size_t i = 0; i < points; ++i)
    {
        const auto frequency = hertz.valueAt (static_cast<double> (i) / (points - 1));
        before.push_back (source.curve.at (frequency) - sourceMean);
        wanted.push_back (target.curve.at (frequency) - targetMean);
        after.push_back (before.back() + gains[i]);

        for (const auto level : { before.back(), wanted.back(), after.back() })
            shown.push_back (frequency >= options.lowHz && frequency <= options.highHz ? level
                                                                                       : std::max (level, -20.0));
    }

    Page page (source.name + " matched to " + target.name,
               fmt::format ("{} at {} Hz, boosting by {:g} dB at most", counted (filter.frames(), "tap"), filter.rate,
                            options.mostBoostDb));
    page.addLegend (
        { { "Before", std::string (gray) }, { "Target", colors[1] }, { "After", colors[0] }, { "Filter", colors[2] } });

    const Panel tones (page, "Smoothed tone", hertz, "Frequency (Hz)", scaleAround (shown), "Level (dB)");
    tones.draw (before, gray);
    tones.draw (wanted, colors[1]);
    tones.draw (after, colors[0]);

    shown = gains;
    shown.insert (shown.end(), { -1, 1 });
    const Panel gain (page, "Filter", hertz, "Frequency (Hz)", scaleAround (shown), "Gain (dB)");
    gain.draw (gains, colors[2]);

    for (const auto* panel : { &tones, &gain })
    {
        panel->markColumn (panel == &tones ? "tone-from" : "filter-from", "Band", options.lowHz);
        panel->markColumn (panel == &tones ? "tone-to" : "filter-to", "", options.highHz);
    }

    return page.finish();
}
} // namespace faltung
