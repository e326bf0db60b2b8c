#include "Plugin/Editor/FactsView.h"

#include "Plugin/Editor/Theme.h"
#include "Plugin/HostParameter.h"

namespace faltung
{
namespace
{
constexpr int headingHeight = 44, rowHeight = 25;

juce::String shortRouting (const PlotData& plotData)
{
    const auto routing = toJuce (plotData.routing);

    for (const auto& [word, name] : { std::pair ("b-format", "B-format"),
                                      { "ambi", "AmbiX" },
                                      { "hesuvi", "HeSuVi" },
                                      { "filter set", "Filter set" },
                                      { "room", "Room" },
                                      { "true-stereo", "True stereo" },
                                      { "mono to stereo", "Mono to stereo" },
                                      { "parallel stereo", "Stereo" },
                                      { "parallel", "Parallel" },
                                      { "matrix", "Matrix" } })
        if (routing.contains (word))
            return name;

    const auto inputs = plotData.layout.input.channels;
    return routing.isEmpty() ? "-" : (inputs == 1 ? "Mono" : (inputs == 2 ? "Same on both" : "Same on all"));
}
} // namespace

FactsView::FactsView()
{
    setComponentID ("facts");
    setTitle ("The kernel in figures");
    setTooltip ("RT60 is the time in which the kernel dies away by 60 dB. Normalized is the gain that Normalize "
                "applied. The host makes up for the latency.");
    addAndMakeVisible (routing);
}

void FactsView::resized()
{
    routing.setBounds (
        getLocalBounds().reduced (12).withTrimmedTop (22 + headingHeight).withTrimmedBottom (6 * rowHeight));
}

void FactsView::show (const juce::String& name, const PlotData* plotData)
{
    heading = name;
    rows.clear();
    routing.show (plotData);

    if (plotData != nullptr && ! plotData->hasFailed)
        rows = { { "Length", toJuce (timeText (plotData->seconds)) },
                 { "RT60", plotData->rt60 ? toJuce (timeText (*plotData->rt60)) : "-" },
                 { "Rate", plotData->hasIr ? toJuce (Scale {}.label (plotData->sourceRate / 1000)) + " kHz" : "-" },
                 { "Routing", shortRouting (*plotData) },
                 { "Normalized", plotData->hasIr ? toJuce (specOf (Param::gain).text (plotData->gainDb)) : "-" },
                 { "Latency", toJuce (timeText (plotData->latencySeconds)) } };

    auto spoken = heading;

    for (const auto& [label, value] : rows)
        spoken << ", " << label << " " << value;

    if (spoken != getDescription())
        repaint();

    setDescription (spoken);
}

void FactsView::paint (juce::Graphics& g)
{
    paintPanel (g, getLocalBounds().toFloat(), palette::panel, "Kernel");
    auto area = getLocalBounds().reduced (12).withTrimmedTop (22);

    g.setColour (palette::text);
    g.setFont (uiFont (16, Weight::bold));
    g.drawFittedText (heading, area.removeFromTop (headingHeight - 4), juce::Justification::topLeft, 2, 0.7F);
    g.setFont (uiFont (14.5F));
    area = area.withTop (area.getBottom() - 6 * rowHeight).translated (0, 4);

    for (const auto& [label, value] : rows)
    {
        const auto row = area.removeFromTop (rowHeight);
        g.setColour (palette::control);
        g.fillRect (row.withHeight (1));
        g.setColour (palette::quiet);
        g.drawText (label, row, juce::Justification::centredLeft);
        g.setColour (palette::text);
        g.drawText (value, row, juce::Justification::centredRight);
    }
}
} // namespace faltung
