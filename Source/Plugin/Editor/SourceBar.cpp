#include "Plugin/Editor/SourceBar.h"

#include "Plugin/Editor/Theme.h"

namespace faltung
{
namespace
{
/** In the order of SourceChoice. */
constexpr std::array<std::pair<const char*, const char*>, 5> sources { {
    { "Room", "A room of any size, with the source and the microphones where you put them." },
    { "Plate", "A steel plate: dense from the start and smooth, for voices and drums." },
    { "Spring", "A spring tank, with the chirp and drip of a guitar amplifier." },
    { "File", "A recorded impulse response (IR): a room, a speaker cabinet or a filter." },
    { "Gaussian", "Smooths the sound. Unlike High cut, it neither rings nor shifts anything in time." },
} };
} // namespace

SourceBar::SourceBar (Instance& instance, Chooser& chooser)
    : first (instance, chooser, IrSlot::first), second (instance, chooser, IrSlot::second)
{
    setComponentID ("source");

    for (const auto& [name, help] : sources)
    {
        const auto choice = static_cast<SourceChoice> (choices.size());
        auto& button = *choices.add (std::make_unique<juce::TextButton> (name, help));
        button.setTitle (juce::String ("Source ") + name);
        button.setToggleable (true);
        button.onClick = [&instance, choice] { instance.loader.chooseSource (choice); };
        addAndMakeVisible (button);
    }

    line.setFont (uiFont (15));
    line.setColour (juce::Label::textColourId, palette::quiet);
    browse.setClickingTogglesState (true);

    for (auto* part : std::initializer_list<Component*> { &line, &first, &second, &browse })
        addAndMakeVisible (part);
}

void SourceBar::show (const Patch& patch, const Instance::Status& status, bool isBlending)
{
    const auto choice = sourceChoiceOf (patch);
    const auto isFile = choice == SourceChoice::file;
    auto area = getLocalBounds();

    for (int i = 0; i < choices.size(); ++i)
    {
        choices[i]->setToggleState (choice == static_cast<SourceChoice> (i), juce::dontSendNotification);
        choices[i]->setBounds (area.removeFromLeft (i + 1 < choices.size() ? 64 : 84));
    }

    first.setVisible (isFile);
    second.setVisible (patch.hasIr() && (status.second || isBlending || soundKindOf (patch) == SoundKind::cabinet));
    browse.setVisible (isFile || second.isVisible() || browse.getToggleState());
    line.setVisible (! isFile && ! second.isVisible());
    line.setText (choice ? sources[static_cast<std::size_t> (*choice)].second : "", juce::dontSendNotification);

    area.removeFromLeft (12);
    browse.setBounds (area.removeFromRight (browse.isVisible() ? 80 : 0).withTrimmedLeft (4));
    second.setBounds (
        area.removeFromRight (! second.isVisible() ? 0 : (status.second || ! isFile ? area.getWidth() / 2 + 15 : 180))
            .withTrimmedLeft (8));
    first.setBounds (area);
    line.setBounds (area);
    first.show (status);
    second.show (status);
}
} // namespace faltung
