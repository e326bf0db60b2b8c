#include "Plugin/Editor/ControlPanel.h"

#include "Plugin/Core/Advice/DisabledReason.h"
#include "Plugin/Editor/Theme.h"

namespace faltung
{
namespace
{
constexpr int gap = 8, tabHeight = 32, rowHeight = 30, menuHeight = 49;

constexpr std::array<std::pair<const char*, const char*>, 10> pageNames { {
    { "Room", "The synthetic room, plate or spring." },
    { "Size", "The room's shape and its walls." },
    { "Place", "Where the microphones and the source stand in the room." },
    { "Blend", "A second IR, blended with the first or after it." },
    { "Time", "Cut, fade, stretch or reverse the IR, and take the predelay from the tempo." },
    { "Parts", "Balance the direct sound, the early reflections and the late reverberation." },
    { "Decay", "The decay of the lows and the highs, and a tail without the recording's noise." },
    { "Tone", "An equalizer, and less of the IR's own coloring." },
    { "Smooth", "Gaussian smoothing, of the IR's tone or of the sound itself." },
    { "Setup", "Level, width, channels and phase." },
} };

constexpr std::array<int, pageNames.size()> tabWidths { 52, 42, 48, 50, 46, 46, 52, 44, 62, 50 };

/** The upper (0) or lower (1) row of an area. */
juce::Rectangle<int> rowOf (juce::Rectangle<int> area, int row)
{
    return area.reduced (4, 0).withHeight (rowHeight).translated (0, 14 + row * (rowHeight + 10));
}

juce::Rectangle<int> menuOf (juce::Rectangle<int> area, int row)
{
    return area.reduced (4, 0).withHeight (menuHeight).translated (0, row * (menuHeight + 4));
}
} // namespace

void ControlPanel::Tab::paintButton (juce::Graphics& g, bool isHighlighted, bool)
{
    const auto area = getLocalBounds().toFloat();
    g.setColour (getToggleState() || isHighlighted || hasKeyboardFocus (false) ? palette::text : palette::quiet);
    g.setFont (uiFont (14.5F, getToggleState() ? Weight::bold : Weight::regular));
    g.drawText (getName(), area, juce::Justification::centred, false);
    g.setColour (getToggleState() ? palette::text : palette::control);
    g.fillRect (area.withTop (area.getBottom() - (getToggleState() ? 2.0F : 1.0F)));
    g.setColour (palette::accent);

    if (isInUse)
        g.fillEllipse (area.getRight() - 9, 5, 6, 6);
}

ControlPanel::ControlPanel (Processor& owner, Chooser& chooser)
    : second (owner.instance(), chooser, IrSlot::second), processor (owner),
      inputMeter ("In", owner.instance().inputMeters), outputMeter ("Out", owner.instance().outputMeters)
{
    setSize (width, height);
    auto area = getLocalBounds();
    reverbArea = area.removeFromLeft (320);
    outputArea = area.removeFromRight (172);
    pagesArea = area.reduced (gap, 0);
    const auto inside = [] (juce::Rectangle<int> panel) { return panel.reduced (gap).withTrimmedTop (tabHeight); };

    auto reverb = inside (reverbArea);
    addKnobs (Page::always, reverb, 76, { Param::decay, Param::predelay, Param::lowCut, Param::highCut });
    auto row = pagesArea.reduced (gap, 0).withHeight (tabHeight);

    for (const auto& [name, help] : pageNames)
    {
        const auto itsPage = static_cast<Page> (tabs.size());
        auto& tab = *tabs.add (std::make_unique<Tab> (name));
        tab.setTooltip (help);
        tab.setToggleable (true);
        tab.onClick = [this, itsPage] { showPage (itsPage); };
        add (Page::always, tab, row.removeFromLeft (tabWidths[static_cast<std::size_t> (itsPage)]));
    }

    layOutPages (inside (pagesArea));

    add (Page::always, outputMeter, {});
    add (Page::always, inputMeter, {});
    place<Knob> (Page::always, Param::mix, {});
    mix = controls.getLast();
    add (Page::always, lockMix, {});
    layOutOutput (false);

    lockMix.setTitle ("Lock Mix");
    lockMix.setToggleable (true);
    lockMix.onClick = [this] { processor.instance().lockMix (! lockMix.getToggleState()); };
    removeSecond.onClick = [this] { processor.instance().removeSecond(); };
    sigmaNote.setFont (uiFont (14.5F));
    sigmaNote.setColour (juce::Label::textColourId, palette::accent);
    showPage (page());
}

// The bars of a wide bus need the width of both meters, so those are then one above the other.
void ControlPanel::layOutOutput (bool isWide)
{
    auto area = outputArea.reduced (gap);

    if (isWide)
    {
        auto meters = area.removeFromRight (90).translated (4, 0);
        inputMeter.setBounds (meters.removeFromTop (meters.getHeight() / 2));
        outputMeter.setBounds (meters.translated (0, 3));
    }
    else
    {
        outputMeter.setBounds (area.removeFromRight (26));
        inputMeter.setBounds (area.removeFromRight (28).withWidth (26));
    }

    mix->setBounds (area.withTrimmedBottom (26));
    lockMix.setBounds (area.removeFromBottom (24).withSizeKeepingCentre (54, 24));
}

void ControlPanel::layOutPages (juce::Rectangle<int> whole)
{
    auto area = whole;
    const auto menus = area.removeFromLeft (130);
    place<Menu> (Page::room, Param::model, menuOf (menus, 0));
    place<Menu> (Page::room, Param::mics, menuOf (menus, 1));
    addKnobs (Page::room, area, 104, { Param::room, Param::damping });
    place<Switch> (Page::room, Param::roomDirect, rowOf (area.withTrimmedLeft (16), 0));
    place<Switch> (Page::room, Param::flightTime, rowOf (area.withTrimmedLeft (16), 1));

    area = whole;
    addKnobs (Page::size, area, 112, { Param::roomLength, Param::roomWidth, Param::roomHeight, Param::scatter });

    area = whole;
    addKnobs (Page::place, area, 76, { Param::micX, Param::micY, Param::micZ, Param::distance, Param::angle });
    addKnobs (Page::place, area, 100, { Param::sourceRise });

    area = whole;
    addKnobs (Page::blend, area, 80, { Param::blend });
    add (Page::blend, second, rowOf (area, 0));
    place<Switch> (Page::blend, Param::lineUp, rowOf (area.removeFromLeft (96), 1));
    place<Switch> (Page::blend, Param::series, rowOf (area.removeFromLeft (96), 1));
    add (Page::blend, removeSecond, rowOf (area.removeFromRight (82), 1));

    area = whole;
    addKnobs (Page::time, area, 88, { Param::start, Param::length, Param::fadeIn, Param::stretch });
    place<Menu> (Page::time, Param::predelaySync, menuOf (area.withTrimmedLeft (16), 0));
    place<Switch> (Page::time, Param::reverse, rowOf (area.withTrimmedLeft (16), 1).translated (0, 10));

    area = whole;
    addKnobs (Page::parts, area, 96, { Param::direct, Param::early, Param::late, Param::earlyTime });

    area = whole;
    addKnobs (Page::decay, area, 84, { Param::decayLow });
    addKnobs (Page::decay, area, 104, { Param::lowCrossover });
    addKnobs (Page::decay, area, 84, { Param::decayHigh });
    addKnobs (Page::decay, area, 104, { Param::highCrossover });
    place<Switch> (Page::decay, Param::extendTail, rowOf (area.withTrimmedLeft (6), 0).translated (0, 20));

    area = whole;
    addKnobs (Page::tone, area, 72, { Param::bass, Param::mid });
    addKnobs (Page::tone, area, 100, { Param::midFrequency });
    addKnobs (Page::tone, area, 72, { Param::treble, Param::flatten });
    place<Menu> (Page::tone, Param::cutSlope, menuOf (area.withTrimmedLeft (8), 0).translated (0, 16));

    area = whole;
    addKnobs (Page::smooth, area, 104, { Param::smoothTone });
    const auto column = area.removeFromLeft (154).withTrimmedLeft (24);
    place<Menu> (Page::smooth, Param::smoothingRange, menuOf (column, 0));
    place<Switch> (Page::smooth, Param::residual, rowOf (column, 1).translated (0, 10));
    addKnobs (Page::smooth, area, 150, { Param::sigma });
    add (Page::smooth, sigmaNote, area);

    area = whole;
    addKnobs (Page::setup, area, 70, { Param::gain, Param::width });
    const auto routings = area.removeFromLeft (130), levels = area.removeFromLeft (118);
    place<Menu> (Page::setup, Param::routing, menuOf (routings, 0));
    place<Menu> (Page::setup, Param::spatialRouting, menuOf (routings, 1));
    place<Menu> (Page::setup, Param::normalize, menuOf (levels, 0));
    place<Switch> (Page::setup, Param::minPhase, rowOf (area, 0).translated (0, 5));
    place<Switch> (Page::setup, Param::align, rowOf (area, 1).translated (0, 18));
}

void ControlPanel::add (Page itsPage, juce::Component& part, juce::Rectangle<int> bounds)
{
    parts.emplace_back (itsPage, &part);
    addChildComponent (part);
    part.setBounds (bounds);
    part.setExplicitFocusOrder (static_cast<int> (parts.size()));
}

template <typename Kind>
void ControlPanel::place (Page itsPage, Param param, juce::Rectangle<int> bounds)
{
    add (itsPage, *controls.add (std::make_unique<Kind> (processor.parameter (param))), bounds);
}

void ControlPanel::addKnobs (Page itsPage, juce::Rectangle<int>& area, int knobWidth,
                             std::initializer_list<Param> params)
{
    for (const auto param : params)
        place<Knob> (itsPage, param, area.removeFromLeft (knobWidth));
}

void ControlPanel::showPage (Page shown)
{
    processor.editorMemory.page = static_cast<int> (shown);

    for (const auto& [itsPage, part] : parts)
        part->setVisible (itsPage == shown || itsPage == Page::always);

    for (int i = 0; i < tabs.size(); ++i)
        tabs[i]->setToggleState (static_cast<Page> (i) == shown, juce::dontSendNotification);
}

void ControlPanel::refresh (const Patch& patch, const Instance::Status& status)
{
    std::array<bool, pageNames.size() + 1> isInUse {};
    isInUse[static_cast<std::size_t> (Page::blend)] = status.second && patch.hasIr();

    for (const auto& [itsPage, part] : parts)
    {
        if (auto* control = dynamic_cast<Control*> (part))
        {
            const auto& spec = control->parameter.spec;
            const auto reason =
                disabledReason (spec.param, patch, status.plotData ? status.plotData->layout : HostLayout {});
            control->refresh();
            control->setDisabledReason (toJuce (reason));
            isInUse[static_cast<std::size_t> (itsPage)] |=
                reason.empty() && patch.parameters.value (spec.param) != spec.initial;
        }
    }

    for (int i = 0; i < tabs.size(); ++i)
    {
        if (const auto isNow = isInUse[static_cast<std::size_t> (i)]; std::exchange (tabs[i]->isInUse, isNow) != isNow)
        {
            tabs[i]->setDescription (isNow ? "In use" : "");
            tabs[i]->repaint();
        }
    }

    const auto range = smoothingRanges[patch.parameters.index (Param::smoothingRange)];
    sigmaNote.setText (range > 0 && patch.parameters.value (Param::sigma) > range ? "Sigma is held at the range" : "",
                       juce::dontSendNotification);
    second.refresh (status, patch.hasIr());
    removeSecond.setEnabled (status.second != nullptr);
    lockMix.setToggleState (status.editHistory.isMixLocked, juce::dontSendNotification);

    const auto layout = processor.instance().builder.layout();
    layOutOutput (layout.isWide());
    inputMeter.refresh (layout.input);
    outputMeter.refresh (layout.output);
}

void ControlPanel::paint (juce::Graphics& g)
{
    paintPanel (g, reverbArea.toFloat(), palette::panel, "Reverb");
    paintPanel (g, pagesArea.toFloat(), palette::panel, {});
    paintPanel (g, outputArea.toFloat(), palette::panel, {});
}
} // namespace faltung
