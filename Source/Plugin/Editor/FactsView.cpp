#include "Plugin/Editor/FactsView.h"

#include "Plugin/Core/Patch/SoundKind.h"
#include "Plugin/Editor/Theme.h"
#include "Plugin/HostParameter.h"

namespace faltung
{
namespace
{
juce::String nameOf (const Patch& patch)
{
    constexpr std::array models { "Noise room", "Room", "Plate", "Spring" };
    const auto& [parameters, details, tempo] = patch;

    if (! patch.hasIr())
        return soundKindOf (patch) == SoundKind::gaussian ? "Gaussian" : "None";

    return (parameters.source() == SourceKind::room ? models[parameters.index (Param::model)]
                                                    : toJuce (details.file->ir.name))
           + (details.second ? ", with " + toJuce (details.second->ir.name) : "");
}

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
    setTitle ("The sound in figures");
    setTooltip ("These are measured from what plays. RT60 is the time in which it dies away by 60 dB. The host makes "
                "up for any latency.");
}

void FactsView::show (const Patch& patch, const PlotData* plotData)
{
    facts.clear();

    if (plotData != nullptr && plotData->hasIr)
        facts.emplace_back ("Length", toJuce (timeText (plotData->seconds)));

    if (plotData != nullptr && plotData->rt60 && isReverb (soundKindOf (patch)))
        facts.emplace_back ("RT60", toJuce (timeText (*plotData->rt60)));

    if (plotData != nullptr && ! plotData->isRoutingPlain)
        facts.emplace_back ("Routing", shortRouting (*plotData));

    if (plotData != nullptr && plotData->latencySeconds > 0)
        facts.emplace_back ("Latency", toJuce (timeText (plotData->latencySeconds)));

    auto spoken = nameOf (patch);

    for (const auto& [label, value] : facts)
        spoken << ", " << label << " " << value;

    if (spoken != getDescription())
        repaint();

    setDescription (spoken);
}

void FactsView::paint (juce::Graphics& g)
{
    juce::AttributedString text;
    text.setJustification (juce::Justification::centredRight);
    text.setWordWrap (juce::AttributedString::none);

    for (const auto& [label, value] : facts)
    {
        text.append ("     " + label + " ", uiFont (14), palette::quiet);
        text.append (value, uiFont (14), palette::text);
    }

    text.draw (g, getLocalBounds().toFloat());
}
} // namespace faltung
