#include "Plugin/Editor/ControlPanel.h"

#include "Plugin/Editor/Theme.h"

namespace faltung
{
namespace
{
constexpr int gap = 8, knobWidth = 80, rowHeight = 30;

const char* whyIdle (Param param, const Positions& positions, const Instance::Status& status)
{
    const auto isRoom = positions.source() == SourceKind::room,
               isFile = positions.source() == SourceKind::file && status.file;

    if (param == Param::room || param == Param::damping)
        return isRoom ? "" : "It applies when the source is Room.";

    if (param == Param::sigma || param == Param::residual)
        return positions.index (Param::smoothingRange) > 0 ? "" : "It applies when a smoothing range is chosen.";

    if (param == Param::routing)
        return isFile && status.file->response.channels.size() == 4 ? "" : "It applies to a file of four channels.";

    if (param == Param::reverse && positions.index (Param::minPhase) > 0)
        return "Min phase takes its place.";

    return param >= Param::start && param <= Param::normalize && ! isRoom && ! isFile
               ? "It applies to a room or a file."
               : "";
}

juce::Rectangle<int> rowOf (juce::Rectangle<int> area, int row)
{
    return area.withHeight (rowHeight).translated (0, 10 + row * (rowHeight + 10));
}
} // namespace

ControlPanel::ControlPanel (Processor& owner)
    : processor (owner), inputMeter ("In", owner.instance().inputMeters),
      outputMeter ("Out", owner.instance().outputMeters)
{
    setSize (width, height);
    auto area = getLocalBounds();
    const auto outputArea = area.removeFromRight (230);
    area.removeFromRight (gap);
    auto top = area.removeFromTop ((height - gap) / 2), bottom = area.withTrimmedTop (gap);

    auto room = addGroup ("Room", top.removeFromLeft (176));
    addKnobs (room, { Param::room, Param::damping });

    auto time = addGroup ("Time", top.withTrimmedLeft (gap));
    addKnobs (time, { Param::predelay, Param::start, Param::length, Param::fadeIn, Param::decay, Param::stretch });
    place<Switch> (Param::reverse, rowOf (time.reduced (4, 0), 0));
    place<Switch> (Param::minPhase, rowOf (time.reduced (4, 0), 1));

    auto tone = addGroup ("Tone", bottom.removeFromLeft (176));
    addKnobs (tone, { Param::lowCut, Param::highCut });

    smoothingGroup = groups.size();
    auto smoothing = addGroup ("Smoothing", bottom.removeFromLeft (362).withTrimmedLeft (gap));
    const auto sigma = smoothing.removeFromRight (150);
    place<Menu> (Param::smoothingRange, rowOf (smoothing.reduced (4, 0), 0));
    place<Switch> (Param::residual, rowOf (smoothing.reduced (4, 0), 1).removeFromRight (122));
    place<Knob> (Param::sigma, sigma);

    const auto level = addGroup ("Level and channels", bottom.withTrimmedLeft (gap)).reduced (4, 0);
    place<Menu> (Param::normalize, rowOf (level, 0));
    place<Menu> (Param::routing, rowOf (level, 1));

    auto output = addGroup ("Output", outputArea);
    outputMeter.setBounds (output.removeFromRight (28));
    inputMeter.setBounds (output.removeFromRight (26));
    auto lower = output.removeFromBottom (tone.getHeight());
    place<Knob> (Param::mix, output.withTrimmedBottom (12));
    addKnobs (lower, { Param::gain, Param::width });

    addAndMakeVisible (inputMeter);
    addAndMakeVisible (outputMeter);
}

template <typename Kind>
void ControlPanel::place (Param param, juce::Rectangle<int> bounds)
{
    auto& control = *controls.add (std::make_unique<Kind> (processor.parameter (param)));
    addAndMakeVisible (control);
    control.setBounds (bounds);
    control.setExplicitFocusOrder (controls.size());
}

juce::Rectangle<int> ControlPanel::addGroup (const juce::String& heading, juce::Rectangle<int> area)
{
    groups.emplace_back (heading, area);
    return area.reduced (8).withTrimmedTop (22);
}

void ControlPanel::addKnobs (juce::Rectangle<int>& area, std::initializer_list<Param> params)
{
    for (const auto param : params)
        place<Knob> (param, area.removeFromLeft (knobWidth));
}

void ControlPanel::refresh (const Positions& positions, const Instance::Status& status)
{
    const auto range = smoothingRanges[positions.index (Param::smoothingRange)];

    for (auto* control : controls)
    {
        control->refresh();
        control->setIdleBecause (whyIdle (control->parameter.spec.param, positions, status));
    }

    if (const auto isHeld = range > 0 && positions.value (Param::sigma) > range;
        isHeld != (groups[smoothingGroup].first != "Smoothing"))
    {
        groups[smoothingGroup].first = isHeld ? "Smoothing (sigma is held at the range)" : "Smoothing";
        repaint (groups[smoothingGroup].second.withHeight (30));
    }

    inputMeter.refresh();
    outputMeter.refresh();
}

void ControlPanel::paint (juce::Graphics& g)
{
    for (const auto& [heading, area] : groups)
        paintPanel (g, area.toFloat(), palette::panel, heading);
}
} // namespace faltung
