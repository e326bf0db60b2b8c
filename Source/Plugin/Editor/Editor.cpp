#include "Plugin/Editor/Editor.h"

#include "Files/Preset.h"
#include "Plugin/Ardour.h"
#include "Plugin/Editor/NativeWindow.h"

namespace faltung
{
namespace
{
/** The description of the preset that plays, or else what can be done with the picture. */
juce::String hintFor (const Patch& patch, const Instance::Status& status)
{
    if (const auto* preset = findBuiltInPreset (status.presetName);
        preset != nullptr && preset->name == status.presetName && ! status.isPresetEdited)
        return toJuce (preset->description) + ".";

    switch (soundKindOf (patch))
    {
        case SoundKind::room:
            return "Drag the source and the microphones on the floor plan. The tabs have more controls.";
        case SoundKind::reverb:
            return "Drag the handles to cut and fade the reverb, and scroll to zoom. The tabs have more controls.";
        case SoundKind::cabinet: return "Step through the folder with < and >, and drag the handles to shape the tone.";
        case SoundKind::gaussian:
            return "Drag the bell wider to smooth more. Residual keeps what the smoothing would take away.";
        default: return "You can drop an impulse response or a preset anywhere on this window.";
    }
}
} // namespace

Editor::Editor (Processor& edited) : AudioProcessorEditor (edited), owner (edited)
{
    const auto width = owner.editorMemory.width = owner.editorMemory.width > 0 ? owner.editorMemory.width : designWidth;
    setLookAndFeel (&theme);
    setOpaque (true);
    setTitle ("Faltung");
    setWantsKeyboardFocus (true);
    addAndMakeVisible (canvas);

    for (auto* part : std::initializer_list<Component*> { &header, &sources, &plots, &browser, &controls, &notice })
        canvas.addAndMakeVisible (part);

    canvas.setSize (designWidth, designHeight);
    canvas.sendLookAndFeelChange();

    auto area = canvas.getLocalBounds().reduced (12, 0).withTrimmedBottom (6);
    header.setBounds (area.removeFromTop (48).withTrimmedTop (4));
    sources.setBounds (area.removeFromTop (40).withHeight (32));
    notice.setBounds (area.removeFromBottom (46).withTrimmedTop (6));
    middleArea = area;

    sources.browse.setToggleState (owner.editorMemory.isBrowserOpen, juce::dontSendNotification);
    sources.browse.onClick = [this]
    {
        owner.editorMemory.isBrowserOpen = sources.browse.getToggleState();
        browser.aimAt (sources.first.isVisible() || ! sources.second.isVisible() ? IrSlot::first : IrSlot::second);
    };

    setResizable (true, true);
    setResizeLimits (designWidth * 4 / 5, designHeight * 4 / 5, designWidth * 2, designHeight * 2);
    getConstrainer()->setFixedAspectRatio (static_cast<double> (designWidth) / designHeight);

    // Ardour never lets a window get smaller than it opened.
    const auto opensSmall = owner.wrapperType == juce::AudioProcessor::wrapperType_VST3 && isInArdour();
    const auto firstWidth = opensSmall ? getConstrainer()->getMinimumWidth() : width;
    ticksUntilGrowing = opensSmall ? 6 : 0;
    setSize (firstWidth, firstWidth * designHeight / designWidth);
    addMouseListener (&lastClick, true);

    ++owner.instance().builder.watchers;
    refresh();
    startTimerHz (30);
}

Editor::~Editor()
{
    --owner.instance().builder.watchers;
    removeMouseListener (&lastClick);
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
    const auto& zone = isSecond ? static_cast<const Component&> (sources.second) : plots;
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

    if (ticksUntilGrowing == 0)
        owner.editorMemory.width = getWidth();
}

bool Editor::keyPressed (const juce::KeyPress& key)
{
    constexpr auto command = juce::ModifierKeys::commandModifier, shift = juce::ModifierKeys::shiftModifier;

    if (key == juce::KeyPress ('z', command, 0))
        owner.instance().undo();
    else if (key == juce::KeyPress ('z', command | shift, 0) || key == juce::KeyPress ('y', command, 0))
        owner.instance().redo();
    else if (const auto keys = key.getModifiers();
             key != juce::KeyPress::tabKey && owner.wrapperType != juce::AudioProcessor::wrapperType_Standalone)
        return native::sendToHost (getWindowHandle(),
                                   { key.getKeyCode(), keys.isShiftDown(), keys.isCtrlDown(), keys.isAltDown() });
    else
        return false;

    return true;
}

IrSlot Editor::slotAt (juce::Point<int> point) const
{
    const auto& slot = sources.second;
    return slot.isVisible() && getLocalArea (&slot, slot.getLocalBounds().expanded (0, 20)).contains (point)
               ? IrSlot::second
               : IrSlot::first;
}

void Editor::filesDropped (const juce::StringArray& files, int x, int y)
{
    showDropZone (std::nullopt);

    if (files.size() != 1 || ! juce::File (files[0]).isDirectory())
        return openFiles (owner.instance(), files, slotAt ({ x, y }));

    sources.browse.setToggleState (true, juce::sendNotificationSync);
    refresh();
    browser.open (files[0]);
}

void Editor::showDropZone (std::optional<IrSlot> slot)
{
    if (std::exchange (dropZone, slot) != slot)
        repaint();
}

void Editor::show (Shown now)
{
    for (const auto slot : { IrSlot::first, IrSlot::second })
        if (const auto& loaded = now.patch.details.in (slot); shown && loaded != shown->patch.details.in (slot))
            if (const auto folder = folderOf (loaded.get()); folder != juce::File() && folder != userPresetFolder())
                noteRecentFolder (folder);

    const auto& [patch, status, layout, page, isBrowserOpen] = shown.emplace (std::move (now));
    auto area = middleArea;
    controls.setBounds (area.removeFromBottom (controls.neededHeight()));
    browser.setBounds (area.removeFromRight (isBrowserOpen ? 360 : 0).withTrimmedLeft (8));

    // JUCE would pass the focus on to the first button, where Return loads a preset.
    if (! isBrowserOpen && browser.hasKeyboardFocus (true))
        grabKeyboardFocus();

    browser.setVisible (isBrowserOpen);
    plots.setBounds (area);

    header.show (patch, status);
    sources.show (patch, status, page == Page::blend);
    plots.show (patch, status.plotData, page, isBrowserOpen);
    controls.show (patch, status);
    notice.show (status.notice, hintFor (patch, status));
}

void Editor::ClickWatcher::mouseUp (const juce::MouseEvent& event)
{
    clicked = event.eventComponent;
    ticksLeft = 10;
}

// A window manager may give the keyboard to the host's window just after a click, so for a moment a field takes it
// back.
void Editor::focusOpenField()
{
    if (lastClick.ticksLeft == 0)
        return;

    --lastClick.ticksLeft;
    auto* label = dynamic_cast<juce::Label*> (lastClick.clicked.getComponent());
    auto* field = label != nullptr ? label->getCurrentTextEditor()
                                   : dynamic_cast<juce::TextEditor*> (lastClick.clicked.getComponent());

    for (auto* each :
         { field, &header.presetNameField(), lastClick.clicked == &sources.browse ? &browser.searchField() : nullptr })
    {
        if (each != nullptr && each->isShowing())
            return each->hasKeyboardFocus (true) ? void() : each->grabKeyboardFocus();
    }
}

void Editor::timerCallback()
{
    if (ticksUntilGrowing > 0 && isShowing() && native::isOnScreen (getWindowHandle()) && --ticksUntilGrowing == 0)
        setSize (owner.editorMemory.width, owner.editorMemory.width * designHeight / designWidth);

    refresh();
    focusOpenField();
}

void Editor::refresh()
{
    auto& instance = owner.instance();

    if (Shown now { instance.patch.get(), instance.status(), instance.builder.layout(), controls.page(),
                    owner.editorMemory.isBrowserOpen };
        now != shown)
        show (std::move (now));

    header.watchDemo();
    controls.refreshMeters();

    if (shown && browser.isVisible())
        browser.refresh (shown->status);

#if JUCE_WINDOWS
    // JUCE puts repaints off until the display's next refresh, of which Wine never tells. Menus are windows of their
    // own.
    for (int index = 0; index < juce::ComponentPeer::getNumPeers(); ++index)
        juce::ComponentPeer::getPeer (index)->performAnyPendingRepaintsNow();
#endif
}
} // namespace faltung
