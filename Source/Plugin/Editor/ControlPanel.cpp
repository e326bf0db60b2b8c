#include "Plugin/Editor/ControlPanel.h"

#include "Plugin/Core/Patch/SoundKind.h"
#include "Plugin/Editor/Theme.h"

namespace faltung
{
namespace
{
constexpr int gap = 8, tabHeight = 34, rowHeight = 112, outputWidth = 240, widestGap = 28;

/** A knob or a menu alone, or up to three switches above each other. */
struct Column
{
    std::vector<Control*> controls;
    int width = 0, height = 0;
};

std::vector<Column> columnsOf (const std::vector<Control*>& controls)
{
    std::vector<Column> columns;

    for (auto* control : controls)
    {
        // A sync stands beside its own knob, and Line up has a note below it.
        const auto isStacked = [] (const Control* each)
        {
            const auto param = each->id.param;
            return each->usualSize().getHeight() <= 32 && param != Param::predelaySync && param != Param::lengthSync
                   && param != Param::lineUp;
        };

        if (columns.empty() || ! isStacked (control) || ! isStacked (columns.back().controls.back())
            || columns.back().controls.size() == 3)
            columns.emplace_back();

        auto& column = columns.back();
        column.controls.push_back (control);
        column.width =
            std::max (column.width, control->id.param == Param::lineUp ? 132 : control->usualSize().getWidth());
        column.height += control->usualSize().getHeight() + 2;
    }

    return columns;
}

juce::String describe (const Shift& shift)
{
    const auto move = shift.seconds == 0
                          ? "Not moved"
                          : toJuce (timeText (std::abs (shift.seconds))) + (shift.seconds < 0 ? " earlier" : " later");
    return move + (shift.isInverted ? ", inverted" : "");
}
} // namespace

ControlPanel::Tab::Tab (const PageSpec& spec) : Button (toJuce (spec.name)), page (spec.page)
{
    setTooltip (toJuce (spec.help));
    setToggleable (true);
}

void ControlPanel::Tab::paintButton (juce::Graphics& g, bool isHighlighted, bool)
{
    const auto area = getLocalBounds().toFloat();

    if (getToggleState())
    {
        g.setColour (palette::panel);
        g.fillRoundedRectangle (area.withTrimmedTop (-cornerRadius), cornerRadius);
    }

    g.setColour (getToggleState() || isHighlighted || hasKeyboardFocus (false) ? palette::text : palette::quiet);
    g.setFont (uiFont (14.5F, getToggleState() ? Weight::bold : Weight::regular));
    g.drawText (getName(), area, juce::Justification::centred, false);
    g.setColour (palette::accent);

    if (getDescription().isNotEmpty())
        g.fillEllipse (area.getRight() - 10, 6, 6, 6);
}

ControlPanel::ControlPanel (Processor& owner)
    : processor (owner), inputMeter ("In", owner.instance().inputMeters),
      outputMeter ("Out", owner.instance().outputMeters), duckMeter (owner.instance().duckMeter)
{
    for (const auto& spec : pageSpecs())
    {
        auto& tab = *tabs.add (std::make_unique<Tab> (spec));
        tab.onClick = [this, &tab]
        { processor.editorMemory.page = static_cast<int> (page() == tab.page ? Page::main : tab.page); };
        addChildComponent (tab);
    }

    for (auto* part : std::initializer_list<Component*> { &facts, &lockMix, &inputMeter, &outputMeter, &duckMeter,
                                                          &lineUpNote, &blendHint })
        addAndMakeVisible (part);

    lockMix.setTitle ("Lock Mix");
    lockMix.setToggleable (true);
    lockMix.onClick = [this] { processor.instance().lockMix (! lockMix.getToggleState()); };
    lineUpNote.setComponentID ("line-up-note");
    lineUpNote.setBorderSize ({});
    blendHint.setText ("Load or drop a second IR at the top right.", juce::dontSendNotification);

    for (auto* label : { &lineUpNote, &blendHint })
    {
        label->setFont (uiFont (label == &blendHint ? 15 : 13));
        label->setColour (juce::Label::textColourId, palette::quiet);
        label->setJustificationType (label == &blendHint ? juce::Justification::centred
                                                         : juce::Justification::centredTop);
    }
}

int ControlPanel::neededHeight() const noexcept
{
    return rowHeight + tabHeight + (page() == Page::main ? 0 : rowHeight + gap);
}

Control& ControlPanel::controlFor (ControlId id)
{
    for (auto* control : controls)
        if (control->id == id)
            return *control;

    auto& made = *controls.add (Control::make (processor, id));
    addChildComponent (made);
    return made;
}

void ControlPanel::showTabs (const Patch& patch, const HostLayout& layout)
{
    auto row = tabsArea.withTrimmedBottom (4).withTrimmedLeft (gap);

    for (auto* tab : tabs)
    {
        const auto ids = controlsOn (tab->page, patch, layout);
        const auto isBlend = tab->page == Page::blend;
        const auto isUsed =
            isBlend ? ! ids.empty()
                    : std::any_of (ids.begin(), ids.end(), [&] (ControlId id) { return isInUse (id, patch); });

        tab->setVisible (! ids.empty() || (isBlend && isReverb (soundKindOf (patch))));
        tab->setBounds (row.removeFromLeft (tab->isVisible() ? 66 : 0));
        tab->setToggleState (tab->page == page(), juce::dontSendNotification);

        if (const juce::String description = isUsed ? "In use" : ""; tab->getDescription() != description)
        {
            tab->setDescription (description);
            tab->repaint();
        }

        if (tab->page == page() && ! tab->isVisible())
            processor.editorMemory.page = static_cast<int> (Page::main);
    }

    facts.setBounds (row.withTrimmedRight (12));
}

void ControlPanel::layOutRow (const std::vector<ControlId>& ids, juce::Rectangle<int> area)
{
    std::vector<Control*> row;
    std::transform (ids.begin(), ids.end(), std::back_inserter (row),
                    [this] (ControlId id) { return &controlFor (id); });
    const auto columns = columnsOf (row);
    const auto needed = std::accumulate (columns.begin(), columns.end(), 0,
                                         [] (int sum, const Column& column) { return sum + column.width; });
    const auto spacing = std::min (widestGap, (area.getWidth() - needed) / static_cast<int> (columns.size() + 1));

    for (const auto& column : columns)
    {
        const auto param = column.controls.front()->id.param;
        area.removeFromLeft (param == Param::predelaySync || param == Param::lengthSync ? std::min (0, spacing)
                                                                                        : spacing);
        auto place = area.removeFromLeft (column.width).withSizeKeepingCentre (column.width, column.height);

        for (auto* control : column.controls)
        {
            control->setBounds (place.removeFromTop (control->usualSize().getHeight() + 2).reduced (0, 1));
            control->setExplicitFocusOrder (1 + control->getX() + (area.getY() < tabsArea.getY() ? 0 : getWidth()));
        }
    }
}

// The bars of a wide bus need the width of both meters, so those are then one above the other.
void ControlPanel::layOutOutput (bool isWide)
{
    auto area = outputArea.reduced (gap);
    controlFor (Param::mix).setBounds (area.removeFromLeft (72));
    lockMix.setBounds (area.removeFromLeft (54).withSizeKeepingCentre (54, 30));
    duckMeter.setBounds (area.removeFromRight (isWide ? 12 : 38));

    if (isWide)
    {
        inputMeter.setBounds (area.removeFromTop (area.getHeight() / 2));
        outputMeter.setBounds (area.translated (0, 3));
    }
    else
    {
        outputMeter.setBounds (area.removeFromRight (26));
        inputMeter.setBounds (area.removeFromRight (28).withWidth (26));
    }
}

void ControlPanel::showLineUp (const Patch& patch, const PlotData* plotData)
{
    const auto& control = controlFor (Param::lineUp);
    lineUpNote.setVisible (control.isVisible() && patch.parameters.index (Param::lineUp) > 0 && plotData != nullptr);
    lineUpNote.setBounds (control.getBounds().translated (0, 34).withHeight (32).expanded (10, 0));
    lineUpNote.setText (plotData != nullptr ? describe (plotData->lineUp) : "", juce::dontSendNotification);
    lineUpNote.setDescription (lineUpNote.getText());
}

void ControlPanel::show (const Patch& patch, const Instance::Status& status)
{
    const auto* plotData = status.plotData.get();
    const auto layout = processor.instance().builder.layout();
    auto area = getLocalBounds();
    mainArea = area.removeFromBottom (rowHeight);
    outputArea = mainArea.removeFromRight (outputWidth);
    mainArea.removeFromRight (gap);
    tabsArea = area.removeFromBottom (tabHeight);
    pageArea = area.withTrimmedTop (gap);
    showTabs (patch, layout);

    auto shown = controlsOn (Page::main, patch, layout);
    const auto onPage = page() == Page::main ? std::vector<ControlId> {} : controlsOn (page(), patch, layout);
    layOutRow (shown, mainArea);
    layOutRow (onPage, pageArea);
    layOutOutput (layout.isWide());
    shown.insert (shown.end(), onPage.begin(), onPage.end());
    shown.emplace_back (Param::mix);

    for (auto* control : controls)
    {
        control->setVisible (std::count (shown.begin(), shown.end(), control->id) > 0);

        if (control->isVisible())
            control->refresh (patch, plotData != nullptr ? plotData->fileRt60 : std::nullopt);
    }

    showLineUp (patch, plotData);
    blendHint.setVisible (page() == Page::blend && onPage.empty());
    blendHint.setBounds (pageArea);
    facts.show (patch, plotData);
    lockMix.setToggleState (status.editHistory.isMixLocked, juce::dontSendNotification);
    duckMeter.setVisible (patch.parameters.value (Param::duck) > 0);
}

void ControlPanel::refreshMeters()
{
    const auto layout = processor.instance().builder.layout();
    inputMeter.refresh (layout.input);
    outputMeter.refresh (layout.output);
    duckMeter.refresh();
}

void ControlPanel::paint (juce::Graphics& g)
{
    for (const auto& area : { pageArea, mainArea, outputArea })
        if (! area.isEmpty())
            paintPanel (g, area.toFloat(), palette::panel, {});
}
} // namespace faltung
