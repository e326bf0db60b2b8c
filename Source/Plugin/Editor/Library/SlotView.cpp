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
    remove.setTitle ("Remove the second IR");
    load.setColour (juce::TextButton::buttonColourId, palette::well);

    previous.onClick = [this, &instance] { instance.loader.loadNeighbor (-1, slot); };
    next.onClick = [this, &instance] { instance.loader.loadNeighbor (1, slot); };
    remove.onClick = [&instance] { instance.removeSecond(); };
    load.onClick = [this, &instance, &chooser]
    {
        chooser.irs (embedded ? folderOf (embedded.get()) : juce::File (recentFolders()[0]),
                     [&instance, into = slot] (const auto& paths) { openFiles (instance, paths, into); });
    };

    for (auto* part : std::initializer_list<Component*> { &previous, &load, &next, &remove })
        addAndMakeVisible (part);
}

void SlotView::show (const Instance::Status& status)
{
    const auto isFirst = slot == IrSlot::first;
    embedded = isFirst ? status.file : status.second;
    previous.setVisible (embedded != nullptr);
    next.setVisible (embedded != nullptr);
    remove.setVisible (embedded && ! isFirst);

    auto area = getLocalBounds();
    remove.setBounds (area.removeFromRight (remove.isVisible() ? 30 : 0));
    previous.setBounds (area.removeFromLeft (embedded ? 30 : 0));
    next.setBounds (area.removeFromRight (embedded ? 30 : 0));
    load.setBounds (area);

    const auto name =
        embedded ? toJuce (embedded->ir.name) : (isFirst ? "Load an impulse response..." : "Add a second IR...");
    load.setButtonText (status.isLoading && isFirst
                            ? "Loading..."
                            : shortened (name, uiFont (15), static_cast<float> (area.getWidth() - 24)));
    load.setTooltip ((embedded ? name + "\n" : "")
                     + "Click to choose a file, or two for left and right. You can also drop files here.");
    load.setColour (juce::TextButton::textColourOffId, embedded ? palette::text : palette::quiet);
}
} // namespace faltung
