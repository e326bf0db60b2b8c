#include "Plugin/Editor/Library/PresetButton.h"

#include "Files/Preset.h"
#include "Plugin/Editor/Library/UserFolder.h"
#include "Plugin/Editor/Theme.h"
#include "Plugin/HostParameter.h"

namespace faltung
{
namespace
{
juce::String capitalized (const juce::String& name)
{
    return name.substring (0, 1).toUpperCase() + name.substring (1);
}
} // namespace

PresetButton::PresetButton (Instance& owner, Chooser& dialogs)
    : TextButton ("Presets", "The built-in presets and your own. A star means that the sound has been edited since."),
      instance (owner), chooser (dialogs)
{
    setComponentID ("presets");
}

void PresetButton::refresh (const Instance::Status& status)
{
    presetName = toJuce (status.presetName);
    setButtonText (presetName.isEmpty() ? "Presets" : capitalized (presetName) + (status.isPresetEdited ? " *" : ""));
}

juce::PopupMenu PresetButton::menu()
{
    juce::PopupMenu all;
    const SafePointer self (this);

    const auto add = [&] (const juce::String& label, bool isTicked, std::function<void()> action)
    {
        all.addItem (label, true, isTicked,
                     [self, action = std::move (action)] { return self != nullptr ? action() : void(); });
    };

    add ("Save as my preset...", false,
         [this]
         {
             userPresetFolder().createDirectory();
             chooser.presetToSave ("Save this sound among your presets", userPresetFolder(),
                                   presetName.isEmpty() ? "My sound" : capitalized (presetName),
                                   [this] (const auto& paths) { instance.loader.savePreset (paths[0].toStdString()); });
         });

    add ("Import a preset...", false,
         [this] {
             chooser.presetToOpen ([this] (const auto& paths) { instance.loader.loadPreset (paths[0].toStdString()); });
         });

    add ("Export, also for the command line...", false,
         [this]
         {
             chooser.presetToSave ("Export this sound as a preset", {}, "My sound",
                                   [this] (const auto& paths)
                                   { instance.loader.exportPreset (paths[0].toStdString()); });
         });

    all.addSeparator();

    for (const auto& file : userPresets())
        add (file.getFileNameWithoutExtension(), file.getFileNameWithoutExtension() == presetName,
             [this, file] { instance.loader.loadPreset (file.getFullPathName().toStdString()); });

    all.addSeparator();

    std::string_view category;

    for (const auto& preset : builtInPresets())
    {
        if (std::exchange (category, preset.category) != preset.category)
            all.addSectionHeader (toJuce (preset.category));

        add (capitalized (toJuce (preset.name)) + ":  "
                 + toJuce (preset.description).upToFirstOccurrenceOf (":", false, false),
             toJuce (preset.name) == presetName, [this, &preset] { instance.loader.loadPreset (preset.name); });
    }

    return all;
}

void PresetButton::clicked()
{
    auto shown = menu();
    shown.setLookAndFeel (&getLookAndFeel());
    shown.showMenuAsync (juce::PopupMenu::Options()
                             .withTargetComponent (this)
                             .withParentComponent (getParentComponent()->getParentComponent())
                             .withMaximumNumColumns (1)
                             .withStandardItemHeight (26));
}

void PresetButton::paintButton (juce::Graphics& g, bool isHighlighted, bool isDown)
{
    TextButton::paintButton (g, isHighlighted, isDown);
    Theme::paintChevron (g, *this);
}
} // namespace faltung
