#include "Plugin/Editor/HeaderBar.h"

#include "Files/Preset.h"
#include "Plugin/Editor/Theme.h"

namespace faltung
{
namespace
{
using Browser = juce::FileBrowserComponent;
}

HeaderBar::HeaderBar (Processor& processor)
    : instance (processor.instance()), source (processor.parameter (Param::source)),
      bypass (processor.parameter (Param::bypass))
{
    previous.setTitle ("Previous file");
    next.setTitle ("Next file");
    next.setComponentID ("next");
    fileName.setFont (uiFont (15));
    fileName.setJustificationType (juce::Justification::centred);
    fileName.setMinimumHorizontalScale (0.9F);

    previous.onClick = [this] { instance.loader.loadNeighbor (-1); };
    next.onClick = [this] { instance.loader.loadNeighbor (1); };
    presets.onClick = [this] { showPresets(); };
    load.onClick = [this]
    {
        choose ("Load an impulse response", {}, "*", Browser::openMode | Browser::canSelectMultipleItems,
                [this] (const auto& paths) { open (paths); });
    };

    for (auto* part :
         std::initializer_list<Component*> { &source, &previous, &fileName, &next, &load, &presets, &bypass })
        addAndMakeVisible (part);
}

void HeaderBar::refresh (const Positions& positions, const Instance::Status& status)
{
    source.refresh();
    bypass.refresh();
    previous.setEnabled (status.file != nullptr);
    next.setEnabled (status.file != nullptr);
    fileName.setText (status.isLoading
                          ? "Loading..."
                          : (status.file ? toJuce (status.file->response.name) : "Drop an impulse response here"),
                      juce::dontSendNotification);
    fileName.setColour (juce::Label::textColourId,
                        status.file && positions.source() == SourceKind::file ? palette::text : palette::quiet);
}

void HeaderBar::paint (juce::Graphics& g)
{
    // The mark is the icon's: a decaying train of taps.
    for (int tap = 0; tap < 4; ++tap)
    {
        g.setColour (tap == 0 ? palette::accent : palette::left);
        g.fillRoundedRectangle (juce::Rectangle<float> (4, 26 * std::pow (0.64F, static_cast<float> (tap)))
                                    .withCentre (juce::Point (6 + 7 * tap, getHeight() / 2).toFloat()),
                                2);
    }

    g.setColour (palette::text);
    g.setFont (uiFont (25, Weight::bold));
    g.drawText ("Faltung", getLocalBounds().withTrimmedLeft (38), juce::Justification::centredLeft);
    g.setColour (palette::well);
    g.fillRoundedRectangle (fileName.getBounds().toFloat().reduced (1), 5);
}

void HeaderBar::resized()
{
    auto area = getLocalBounds().withSizeKeepingCentre (getWidth(), 32).withTrimmedLeft (152);
    source.setBounds (area.removeFromLeft (192));
    bypass.setBounds (area.removeFromRight (88));
    presets.setBounds (area.removeFromRight (96).withTrimmedRight (8));

    area.reduce (22, 0);
    load.setBounds (area.removeFromRight (84).withTrimmedLeft (4));
    previous.setBounds (area.removeFromLeft (32));
    next.setBounds (area.removeFromRight (32));
    fileName.setBounds (area);
}

void HeaderBar::open (juce::StringArray paths)
{
    if (paths.size() == 1 && paths[0].endsWithIgnoreCase (".json"))
        return instance.loader.loadPreset (paths[0].toStdString());

    paths.sortNatural();
    std::vector<std::string> names;

    for (const auto& path : paths)
        names.push_back (path.toStdString());

    instance.loader.loadResponse (std::move (names));
}

void HeaderBar::choose (const juce::String& title, const juce::String& suggested, const juce::String& patterns,
                        int mode, std::function<void (const juce::StringArray&)> use)
{
    if (const auto file = instance.status().file;
        folder == juce::File() && file && juce::File::isAbsolutePath (toJuce (file->path)))
        folder = juce::File (toJuce (file->path)).getParentDirectory();

    const auto start = folder.isDirectory() ? folder : juce::File::getSpecialLocation (juce::File::userHomeDirectory);
    chooser = std::make_unique<juce::FileChooser> (title, start.getChildFile (suggested), patterns, true, false,
                                                   getParentComponent());

    chooser->launchAsync (mode | Browser::canSelectFiles,
                          [this, use = std::move (use)] (const juce::FileChooser& closed)
                          {
                              juce::StringArray paths;

                              for (const auto& file : closed.getResults())
                              {
                                  paths.add (file.getFullPathName());
                                  folder = file.getParentDirectory();
                              }

                              if (! paths.isEmpty())
                                  use (paths);
                          });
}

void HeaderBar::showPresets()
{
    juce::PopupMenu menu;
    const SafePointer self (this);

    const auto add = [&] (const juce::String& text, const juce::String& note, std::function<void()> action)
    {
        menu.addItem (text + (note.isEmpty() ? "" : ":  " + note),
                      [self, action = std::move (action)] { return self != nullptr ? action() : void(); });
    };

    for (const auto& preset : builtInPresets())
        add (toJuce (preset.name).substring (0, 1).toUpperCase() + toJuce (preset.name).substring (1),
             toJuce (preset.description).upToFirstOccurrenceOf (":", false, false),
             [this, &preset] { instance.loader.loadPreset (preset.name); });

    menu.addSeparator();
    add ("Import a preset...", {},
         [this]
         {
             choose ("Import a preset", {}, "*.json", Browser::openMode,
                     [this] (const auto& paths) { instance.loader.loadPreset (paths[0].toStdString()); });
         });

    add ("Export, also for the command line...", {},
         [this]
         {
             choose ("Export this sound as a preset", "My sound.json", "*.json",
                     Browser::saveMode | Browser::warnAboutOverwriting,
                     [this] (const juce::StringArray& paths)
                     {
                         // The chooser asked about replacing the name as it was typed, and not about one with an
                         // extension added.
                         const juce::File typed (paths[0]);
                         instance.loader.exportPreset ((typed.hasFileExtension ("json")
                                                            ? typed
                                                            : juce::File (paths[0] + ".json").getNonexistentSibling())
                                                           .getFullPathName()
                                                           .toStdString());
                     });
         });

    menu.setLookAndFeel (&getLookAndFeel());
    menu.showMenuAsync (juce::PopupMenu::Options()
                            .withTargetComponent (presets)
                            .withParentComponent (getParentComponent())
                            .withStandardItemHeight (28));
}
} // namespace faltung
