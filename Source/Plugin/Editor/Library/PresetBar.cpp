#include "Plugin/Editor/Library/PresetBar.h"

#include "Plugin/Editor/Theme.h"
#include "Plugin/HostParameter.h"

namespace faltung
{
PresetBar::PresetBar (Instance& owner, Chooser& dialogs) : instance (owner), chooser (dialogs)
{
    setComponentID ("presets");
    previous.setTitle ("Previous preset");
    next.setTitle ("Next preset");
    previous.onClick = [this] { step (-1); };
    next.onClick = [this] { step (1); };

    button.onClick = [this]
    {
        auto shown = menu();
        shown.setLookAndFeel (&getLookAndFeel());
        shown.showMenuAsync (juce::PopupMenu::Options()
                                 .withTargetComponent (&button)
                                 .withParentComponent (getParentComponent()->getParentComponent())
                                 .withMaximumNumColumns (1)
                                 .withStandardItemHeight (26));
    };

    nameField.setTitle ("The preset's name");
    nameField.setFont (uiFont (15));
    nameField.setJustification (juce::Justification::centredLeft);
    nameField.setIndents (10, 0);
    nameField.setInputRestrictions (100);
    nameField.onReturnKey = [this] { takeName(); };
    nameField.onEscapeKey = [this]
    {
        nameField.setVisible (false);
        instance.loader.post ({});
    };

    for (auto* part : { &previous, &button, &next })
        addAndMakeVisible (part);

    addChildComponent (nameField);
}

void PresetBar::resized()
{
    auto area = getLocalBounds();
    nameField.setBounds (area.reduced (1));
    previous.setBounds (area.removeFromLeft (30));
    next.setBounds (area.removeFromRight (30));
    button.setBounds (area);
}

void PresetBar::paintOverChildren (juce::Graphics& g)
{
    g.setOrigin (button.getPosition());

    if (! nameField.isVisible())
        Theme::paintChevron (g, button);
}

void PresetBar::show (const Instance::Status& status)
{
    if (const auto name = toJuce (status.presetName); name != presetName && ! status.isLoading)
        position = presetName = name;

    const auto label = shortened (presetLabel (presetName), uiFont (15), static_cast<float> (button.getWidth() - 64));
    button.setButtonText (presetName.isEmpty() ? "Presets" : label + (status.isPresetEdited ? " *" : ""));
}

void PresetBar::load (const PresetEntry& preset)
{
    position = preset.name;
    instance.loader.loadPreset (preset.location.toStdString());
}

void PresetBar::step (int steps)
{
    const auto all = allPresets();
    const auto found =
        std::find_if (all.rbegin(), all.rend(), [this] (const PresetEntry& each) { return each.name == position; });
    const auto count = std::ssize (all), current = found == all.rend() ? 0 : all.rend() - found - 1;
    load (all[static_cast<std::size_t> ((current + steps + count) % count)]);
}

void PresetBar::tell (const juce::String& text, bool isError)
{
    instance.loader.post ({ text.toStdString(), isError });
}

void PresetBar::askForName (bool isRenaming)
{
    renames = isRenaming;
    nameToReplace = renames ? "" : presetName;
    nameField.setText (presetName.isEmpty() ? "My sound" : presetLabel (presetName));
    nameField.setVisible (true);
    nameField.grabKeyboardFocus();
    nameField.selectAll();
    tell ("Type a name for the preset and press Return, or Escape to leave it.", false);
}

void PresetBar::takeName()
{
    const auto name = nameField.getText().trim();

    if (name.isEmpty() || name.startsWithChar ('.') || name.containsAnyOf ("/\\:*?\"<>|"))
        return tell ("A name cannot be empty, begin with a dot, or have any of / \\ : * ? \" < > |");

    const auto file = userPresetFile (name), own = userPresetFile (presetName);

    if (renames && file.exists() && file != own)
        return tell ("You have a preset named " + name + " already. Type another name.");

    if (! renames && file.exists() && std::exchange (nameToReplace, name) != name)
        return tell ("You have a preset named " + name + " already. Press Return again to replace it.");

    if (! userPresetFolder().createDirectory() || (renames && ! own.moveFileTo (file)))
        return tell (file.getFullPathName() + " cannot be written.");

    nameField.setVisible (false);
    instance.loader.post ({});

    if (renames)
        instance.renamePreset (name.toStdString());
    else
        instance.loader.savePreset (file.getFullPathName().toStdString());
}

void PresetBar::remove()
{
    const auto place = retireUserPreset (presetName);
    tell (place ? presetName + " is no longer in the list. Its file has moved to " + place->getFullPathName()
                : userPresetFile (presetName).getFullPathName() + " cannot be moved.",
          ! place);
}

void PresetBar::addItem (juce::PopupMenu& items, const juce::String& label, bool isTicked, std::function<void()> action)
{
    items.addItem (label, true, isTicked,
                   [self = SafePointer (this), action = std::move (action)]
                   { return self != nullptr ? action() : void(); });
}

void PresetBar::addCommands (juce::PopupMenu& items)
{
    addItem (items, "Save as my preset...", false, [this] { askForName (false); });

    if (userPresetFile (presetName).existsAsFile())
    {
        addItem (items, "Rename...", false, [this] { askForName (true); });
        addItem (items, "Delete", false, [this] { remove(); });
    }

    addItem (items, "Import a preset...", false,
             [this] {
                 chooser.presetToOpen ([this] (const auto& paths)
                                       { instance.loader.loadPreset (paths[0].toStdString()); });
             });
    addItem (items, "Export, also for the command line...", false,
             [this] {
                 chooser.presetToSave ([this] (const auto& paths)
                                       { instance.loader.exportPreset (paths[0].toStdString()); });
             });
}

juce::PopupMenu PresetBar::menu()
{
    const auto all = allPresets();
    juce::PopupMenu items, category;
    auto isInCategory = false;

    for (auto preset = all.begin(); preset != all.end(); ++preset)
    {
        const auto label = presetLabel (preset->name),
                   description = preset->description.upToFirstOccurrenceOf (":", false, false);
        const auto isAlone = label == preset->category;
        isInCategory = isInCategory || (preset->name == presetName && ! isAlone);
        addItem (isAlone ? items : category, label + (description.isEmpty() || isAlone ? "" : ":  " + description),
                 preset->name == presetName, [this, chosen = *preset] { load (chosen); });

        if (! isAlone && (preset + 1 == all.end() || preset[1].category != preset->category))
            items.addSubMenu (preset->category, std::exchange (category, {}), true, nullptr,
                              std::exchange (isInCategory, false));
    }

    items.addSeparator();
    addCommands (items);
    return items;
}
} // namespace faltung
