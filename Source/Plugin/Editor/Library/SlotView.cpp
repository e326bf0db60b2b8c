#include "Plugin/Editor/Library/SlotView.h"

#include "Plugin/Editor/Library/UserFolder.h"
#include "Plugin/Editor/Theme.h"
#include "Plugin/HostParameter.h"

namespace faltung
{
SlotView::SlotView (Instance& instance, Chooser& chooser, IrSlot shown) : slot (shown)
{
    setComponentID (slot == IrSlot::first ? "first" : "second");
    previous.setTitle ("Previous file");
    next.setTitle ("Next file");
    fileName.setFont (uiFont (15));
    fileName.setJustificationType (juce::Justification::centred);
    fileName.setMinimumHorizontalScale (0.9F);

    previous.onClick = [this, &instance] { instance.loader.loadNeighbor (-1, slot); };
    next.onClick = [this, &instance] { instance.loader.loadNeighbor (1, slot); };
    load.onClick = [this, &instance, &chooser]
    {
        chooser.irs (embedded ? folderOf (embedded.get()) : juce::File (recentFolders()[0]),
                     [&instance, into = slot] (const auto& paths) { openFiles (instance, paths, into); });
    };

    for (auto* part : std::initializer_list<Component*> { &previous, &fileName, &next, &load })
        addAndMakeVisible (part);
}

void SlotView::refresh (const Instance::Status& status, bool isInUse)
{
    embedded = slot == IrSlot::first ? status.file : status.second;
    previous.setEnabled (embedded != nullptr);
    next.setEnabled (embedded != nullptr);

    const auto name = embedded ? toJuce (embedded->ir.name)
                               : (slot == IrSlot::first ? "Drop an impulse response here" : "Drop a second IR here");
    fileName.setText (status.isLoading && slot == IrSlot::first ? "Loading..." : name, juce::dontSendNotification);
    fileName.setTooltip (embedded ? name : "");
    fileName.setColour (juce::Label::textColourId, embedded && isInUse ? palette::text : palette::quiet);
}

void SlotView::paint (juce::Graphics& g)
{
    g.setColour (palette::well);
    g.fillRoundedRectangle (fileName.getBounds().toFloat().reduced (1), 5);
}

void SlotView::resized()
{
    auto area = getLocalBounds();
    load.setBounds (area.removeFromRight (78).withTrimmedLeft (4));
    previous.setBounds (area.removeFromLeft (30));
    next.setBounds (area.removeFromRight (30));
    fileName.setBounds (area);
}
} // namespace faltung
