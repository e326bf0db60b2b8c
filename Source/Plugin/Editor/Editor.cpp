#include "Plugin/Editor/Editor.h"

namespace faltung
{
namespace
{
juce::String nameOf (SourceKind source, const Instance::Status& status)
{
    if (source == SourceKind::room)
        return "Synthetic room";

    if (source == SourceKind::file && status.file)
        return toJuce (status.file->response.name);

    return status.picture && status.picture->isMaskAlone ? "Gaussian" : "None";
}
} // namespace

Editor::Editor (Processor& shown) : AudioProcessorEditor (shown), owner (shown)
{
    const auto width = owner.editorWidth > 0 ? owner.editorWidth : designWidth;
    setLookAndFeel (&theme);
    setOpaque (true);
    setTitle ("Faltung");
    addAndMakeVisible (canvas);

    for (auto* part : std::initializer_list<Component*> { &header, &envelope, &magnitude, &facts, &controls })
        canvas.addAndMakeVisible (part);

    canvas.addChildComponent (notice);
    canvas.setSize (designWidth, designHeight);
    canvas.sendLookAndFeelChange();

    auto area = canvas.getLocalBounds().reduced (12, 0).withTrimmedBottom (12);
    header.setBounds (area.removeFromTop (56));
    controls.setBounds (area.removeFromBottom (ControlPanel::height));
    area.removeFromBottom (8);
    facts.setBounds (area.removeFromRight (188).withTrimmedLeft (8));
    plotsArea = area;
    layOutPlots();

    setResizable (true, true);
    setResizeLimits (designWidth * 4 / 5, designHeight * 4 / 5, designWidth * 2, designHeight * 2);
    getConstrainer()->setFixedAspectRatio (static_cast<double> (designWidth) / designHeight);
    setSize (width, width * designHeight / designWidth);

    ++owner.instance().builder.watchers;
    timerCallback();
    startTimerHz (30);
}

Editor::~Editor()
{
    --owner.instance().builder.watchers;
    setLookAndFeel (nullptr);
}

void Editor::paint (juce::Graphics& g)
{
    g.fillAll (palette::window);
}

void Editor::paintOverChildren (juce::Graphics& g)
{
    if (! isDropZoneShown)
        return;

    const auto area = getLocalArea (&envelope, envelope.getLocalBounds()).toFloat();
    g.setColour (palette::well.withAlpha (0.85F));
    g.fillRoundedRectangle (area, cornerRadius);
    g.setColour (palette::accent);
    g.drawRoundedRectangle (area.reduced (1), cornerRadius, 2);
    g.setFont (uiFont (area.getHeight() / 15));
    g.drawText ("Drop a response, a left and right pair, or a preset", area, juce::Justification::centred);
}

void Editor::resized()
{
    // Some hosts do not keep to the aspect ratio.
    const auto scale =
        std::min (static_cast<float> (getWidth()) / designWidth, static_cast<float> (getHeight()) / designHeight);
    canvas.setTransform (juce::AffineTransform::scale (std::max (scale, 0.1F)));
    owner.editorWidth = getWidth();
}

void Editor::layOutPlots()
{
    auto area = plotsArea;

    if (notice.isVisible())
        notice.setBounds (area.removeFromBottom (66).withTrimmedTop (6));

    magnitude.setBounds (area.removeFromRight (296).withTrimmedLeft (8));
    envelope.setBounds (area);
}

void Editor::filesDropped (const juce::StringArray& files, int, int)
{
    showDropZone (false);
    header.open (files);
}

void Editor::showDropZone (bool isShown)
{
    isDropZoneShown = isShown;
    repaint (getLocalArea (&envelope, envelope.getLocalBounds()).expanded (1));
}

void Editor::timerCallback()
{
    const auto positions = owner.instance().patch.positions();

    if (auto now = owner.instance().status(); now != status || source != positions.source())
    {
        status = std::move (now);
        source = positions.source();
        envelope.setPicture (status.picture);
        magnitude.setPicture (status.picture);
        facts.show (nameOf (positions.source(), status), status.picture.get());
        notice.show (status.notice);
        layOutPlots();
    }

    header.refresh (positions, status);
    envelope.refresh (positions);
    controls.refresh (positions, status);

#if JUCE_WINDOWS
    // JUCE puts repaints off until the display's next refresh, of which Wine never tells. Menus are windows of their
    // own.
    for (int index = 0; index < juce::ComponentPeer::getNumPeers(); ++index)
        juce::ComponentPeer::getPeer (index)->performAnyPendingRepaintsNow();
#endif
}
} // namespace faltung
