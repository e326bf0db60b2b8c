#include "Plugin/Editor/RoutingView.h"

#include "Plugin/Editor/Theme.h"
#include "Plugin/HostParameter.h"

namespace faltung
{
namespace
{
constexpr float captionHeight = 18, labelHeight = 14, labelWidth = 24, largestCell = 34;
constexpr double rangeDb = 40;
} // namespace

RoutingView::RoutingView()
{
    setComponentID ("routing-grid");
    setTitle ("Routing grid");
}

juce::String RoutingView::caption() const
{
    const auto name = [] (const ChannelLayout& bus)
    { return toJuce (bus.name()).replace ("of order ", "").replace (" channels", " ch"); };
    const auto text = name (layout.input) + (layout.input == layout.output ? "" : " to " + name (layout.output));
    return text.substring (0, 1).toUpperCase() + text.substring (1);
}

void RoutingView::show (const PlotData* plotData)
{
    if (plotData == nullptr || (plotData->layout == layout && plotData->paths == paths))
        return;

    layout = plotData->layout;
    paths = plotData->paths;
    const auto used = std::count_if (paths.begin(), paths.end(), [] (double energy) { return energy > 0; });
    setDescription (caption() + ", " + toJuce (counted (static_cast<std::uint64_t> (used), "path")));
    repaint();
}

juce::Rectangle<float> RoutingView::cellOf (std::size_t input, std::size_t output) const
{
    const auto area =
        getLocalBounds().toFloat().withTrimmedTop (captionHeight + labelHeight).withTrimmedLeft (labelWidth);
    const auto width = std::min (largestCell, area.getWidth() / static_cast<float> (layout.output.channels));
    const auto height =
        std::min (std::max (width, labelHeight), area.getHeight() / static_cast<float> (layout.input.channels));
    return { area.getX() + width * static_cast<float> (output), area.getY() + height * static_cast<float> (input),
             width, height };
}

// Where they would touch, only every few channels have one.
void RoutingView::paintLabels (juce::Graphics& g) const
{
    const auto first = cellOf (0, 0);
    const auto rowStep = static_cast<std::size_t> (std::ceil (10.5F / first.getHeight()));
    const auto columnStep = static_cast<std::size_t> (std::ceil (15 / first.getWidth()));
    g.setFont (uiFont (11.5F));

    for (std::size_t input = 0; input < layout.input.channels; input += rowStep)
        g.drawText (toJuce (layout.input.nameOf (input)),
                    cellOf (input, 0).withX (0).withWidth (labelWidth - 3).expanded (0, 4),
                    juce::Justification::centredRight, false);

    for (std::size_t output = 0; output < layout.output.channels; output += columnStep)
        g.drawFittedText (toJuce (layout.output.nameOf (output)),
                          cellOf (0, output)
                              .withY (captionHeight)
                              .withHeight (labelHeight)
                              .withSizeKeepingCentre (first.getWidth() * static_cast<float> (columnStep), labelHeight)
                              .toNearestInt(),
                          juce::Justification::centred, 1, 0.6F);
}

void RoutingView::paint (juce::Graphics& g)
{
    if (paths.empty())
        return;

    g.setColour (palette::quiet);
    g.setFont (uiFont (14.5F));
    g.drawText (caption(), getLocalBounds().toFloat().withHeight (captionHeight), juce::Justification::topLeft);
    paintLabels (g);

    for (std::size_t at = 0; at < paths.size(); ++at)
    {
        const auto output = at % layout.output.channels;
        const auto level = static_cast<float> (std::clamp (1 + 10 * std::log10 (paths[at]) / rangeDb, 0.2, 1.0));
        g.setColour (paths[at] > 0 ? palette::well.interpolatedWith (colorOf (layout.output, output), level)
                                   : palette::well);
        g.fillRect (cellOf (at / layout.output.channels, output).withTrimmedRight (1).withTrimmedBottom (1));
    }
}

juce::String RoutingView::getTooltip()
{
    for (std::size_t at = 0; at < paths.size(); ++at)
        if (const auto input = at / layout.output.channels, output = at % layout.output.channels;
            cellOf (input, output).contains (getMouseXYRelative().toFloat()))
            return toJuce (fmt::format ("From {} to {}: {}", layout.input.nameOf (input), layout.output.nameOf (output),
                                        paths[at] > 0 ? fmt::format ("{:.0f} dB below the strongest path.",
                                                                     std::abs (10 * std::log10 (paths[at])))
                                                      : "no path."));

    return "The wet signal's paths: a row for each input, and a column for each output. A stronger one is brighter.";
}
} // namespace faltung
