#include "Plugin/Editor/Editor.h"

#include "Plugin/Editor/Library/UserFolder.h"

namespace faltung
{
namespace
{
juce::String nameOf (SourceKind source, ModelKind model, const Instance::Status& status)
{
    constexpr std::array models { "Noise room", "Room", "Plate", "Spring" };

    const auto second = status.second ? ", with " + toJuce (status.second->ir.name) : juce::String();

    if (source == SourceKind::room)
        return models[static_cast<std::size_t> (model)] + second;

    if (source == SourceKind::file && status.file)
        return toJuce (status.file->ir.name) + second;

    return status.plotData && status.plotData->isMaskAlone ? "Gaussian" : "None";
}
} // namespace

Editor::Editor (Processor& shown) : AudioProcessorEditor (shown), owner (shown)
{
    const auto width = owner.editorMemory.width > 0 ? owner.editorMemory.width : designWidth;
    setLookAndFeel (&theme);
    setOpaque (true);
    setTitle ("Faltung");
    addAndMakeVisible (canvas);

    for (auto* part : std::initializer_list<Component*> { &header, &sourceKind, &first, &browse, &facts, &browser,
                                                          &envelope, &magnitude, &bands, &controls })
        canvas.addAndMakeVisible (part);

    canvas.addChildComponent (notice);
    canvas.setSize (designWidth, designHeight);
    canvas.sendLookAndFeelChange();

    auto area = canvas.getLocalBounds().reduced (12, 0).withTrimmedBottom (12);
    header.setBounds (area.removeFromTop (48).withTrimmedTop (4));
    auto sourceRow = area.removeFromTop (40).withHeight (32);
    sourceKind.setBounds (sourceRow.removeFromLeft (192));
    browse.setBounds (sourceRow.removeFromRight (88));
    first.setBounds (sourceRow.withTrimmedLeft (8).withTrimmedRight (4));
    controls.setBounds (area.removeFromBottom (ControlPanel::height));
    plotsArea = area.withTrimmedBottom (8);

    browse.setClickingTogglesState (true);
    browse.setToggleState (owner.editorMemory.isBrowserOpen, juce::dontSendNotification);
    browse.onClick = [this]
    {
        owner.editorMemory.isBrowserOpen = browse.getToggleState();
        layOutPlots();
    };

    layOutPlots();

    setResizable (true, true);
    setResizeLimits (designWidth * 4 / 5, designHeight * 4 / 5, designWidth * 2, designHeight * 2);
    getConstrainer()->setFixedAspectRatio (static_cast<double> (designWidth) / designHeight);
    setSize (width, width * designHeight / designWidth);

    status = owner.instance().status();
    ++owner.instance().builder.watchers;
    timerCallback();
    startTimerHz (30);
}

Editor::~Editor()
{
    owner.instance().audition.play (nullptr);
    --owner.instance().builder.watchers;
    setLookAndFeel (nullptr);
}

void Editor::paint (juce::Graphics& g)
{
    g.fillAll (palette::window);
}

void Editor::paintOverChildren (juce::Graphics& g)
{
    if (! dropZone)
        return;

    const auto isSecond = dropZone == IrSlot::second;
    const auto& zone = isSecond ? static_cast<const Component&> (controls.second) : envelope;
    const auto area = getLocalArea (&zone, zone.getLocalBounds()).toFloat();
    g.setColour (palette::well.withAlpha (0.85F));
    g.fillRoundedRectangle (area, cornerRadius);
    g.setColour (palette::accent);
    g.drawRoundedRectangle (area.reduced (1), cornerRadius, 2);
    g.setFont (uiFont (static_cast<float> (getHeight()) / 40));
    g.drawText (isSecond ? "Drop the second IR" : "Drop an IR, a left and right pair, or a preset", area,
                juce::Justification::centred);
}

void Editor::resized()
{
    // Some hosts do not keep to the aspect ratio.
    const auto scale =
        std::min (static_cast<float> (getWidth()) / designWidth, static_cast<float> (getHeight()) / designHeight);
    canvas.setTransform (juce::AffineTransform::scale (std::max (scale, 0.1F)));
    owner.editorMemory.width = getWidth();
}

bool Editor::keyPressed (const juce::KeyPress& key)
{
    constexpr auto command = juce::ModifierKeys::commandModifier, shift = juce::ModifierKeys::shiftModifier;

    if (key == juce::KeyPress ('z', command, 0))
        owner.instance().undo();
    else if (key == juce::KeyPress ('z', command | shift, 0) || key == juce::KeyPress ('y', command, 0))
        owner.instance().redo();
    else
        return false;

    return true;
}

// A notice shortens only the plots, so that a row of the browser stays under the mouse.
void Editor::layOutPlots()
{
    auto area = plotsArea;
    const auto isBrowsing = browse.getToggleState();
    browser.setVisible (isBrowsing);
    facts.setVisible (! isBrowsing);
    browser.setBounds (area.withLeft (area.getRight() - 320));
    facts.setBounds (area.withLeft (area.getRight() - 172));
    area.removeFromRight ((isBrowsing ? browser.getWidth() : facts.getWidth()) + 8);

    if (notice.isVisible())
        notice.setBounds (area.removeFromBottom (66).withTrimmedTop (6));

    auto column = area.removeFromRight (isBrowsing ? 296 : 340).withTrimmedLeft (8);
    magnitude.setBounds (column.removeFromTop (column.getHeight() / 2).withTrimmedBottom (4));
    bands.setBounds (column.withTrimmedTop (4));
    envelope.setBounds (area);
}

IrSlot Editor::slotAt (juce::Point<int> point) const
{
    const auto& slot = controls.second;
    return slot.isVisible() && getLocalArea (&slot, slot.getLocalBounds().expanded (0, 50)).contains (point)
               ? IrSlot::second
               : IrSlot::first;
}

void Editor::filesDropped (const juce::StringArray& files, int x, int y)
{
    showDropZone (std::nullopt);

    if (files.size() != 1 || ! juce::File (files[0]).isDirectory())
        return openFiles (owner.instance(), files, slotAt ({ x, y }));

    browse.setToggleState (true, juce::sendNotificationSync);
    browser.refresh (status);
    browser.open (files[0]);
}

void Editor::showDropZone (std::optional<IrSlot> slot)
{
    if (std::exchange (dropZone, slot) != slot)
        repaint();
}

void Editor::showStatus (Instance::Status now, SourceKind kind)
{
    for (const auto& [was, is] :
         { std::pair (status.file.get(), now.file.get()), { status.second.get(), now.second.get() } })
        if (const auto folder = folderOf (is); is != was && folder != juce::File() && folder != userPresetFolder())
            noteRecentFolder (folder);

    status = std::move (now);
    source = kind;
    facts.show (nameOf (kind, owner.instance().patch.get().parameters.model(), status), status.plotData.get());
    notice.show (status.notice);
    layOutPlots();
}

void Editor::timerCallback()
{
    const auto patch = owner.instance().patch.get();
    const auto kind = patch.parameters.source();

    if (auto now = owner.instance().status(); now != status || source != kind)
        showStatus (std::move (now), kind);

    header.refresh (status);
    sourceKind.refresh();
    first.refresh (status, kind == SourceKind::file);
    envelope.showParts (controls.page() == ControlPanel::Page::parts);
    controls.refresh (patch, status);

    for (auto* plot : std::initializer_list<PlotView*> { &envelope, &magnitude, &bands })
        plot->refresh (patch.parameters, status.plotData);

    if (browser.isVisible())
        browser.refresh (status);

#if JUCE_WINDOWS
    // JUCE puts repaints off until the display's next refresh, of which Wine never tells. Menus are windows of their
    // own.
    for (int index = 0; index < juce::ComponentPeer::getNumPeers(); ++index)
        juce::ComponentPeer::getPeer (index)->performAnyPendingRepaintsNow();
#endif
}
} // namespace faltung
