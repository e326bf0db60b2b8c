#include "Plugin/Standalone/InputBar.h"

#include "Plugin/Core/Storage/ClipFile.h"
#include "Plugin/Editor/Theme.h"

namespace faltung
{
InputBar::InputBar (Processor& owner, const juce::Value& isInputMuted, std::function<void()> showAudioSettings)
    : processor (owner), isMuted (isInputMuted)
{
    choose.onClick = [this]
    {
        dialog = std::make_unique<juce::FileChooser> (
            "Play a file",
            file == juce::File() ? juce::File::getSpecialLocation (juce::File::userHomeDirectory) : file);
        dialog->launchAsync (juce::FileBrowserComponent::openMode | juce::FileBrowserComponent::canSelectFiles,
                             [this] (const juce::FileChooser& closed)
                             { return closed.getResults().isEmpty() ? void() : open (closed.getResult()); });
    };

    playing.onClick = [this] { processor.instance().audition.play (playing.getToggleState() ? nullptr : clip.get()); };
    liveInput.onClick = [this] { isMuted = liveInput.getToggleState(); };
    audioSettings.onClick = std::move (showAudioSettings);

    for (auto* button : { &choose, &playing, &liveInput, &audioSettings })
    {
        button->setToggleable (button == &playing || button == &liveInput);
        addAndMakeVisible (button);
    }

    timerCallback();
    startTimerHz (10);
}

void InputBar::open (const juce::File& next)
{
    try
    {
        Warnings warnings;
        play (std::make_unique<Audition::Clip> (readClip (next.getFullPathName().toStdString(), warnings)));
        file = next;
        processor.instance().loader.post (Notice::of (warnings));
        repaint();
    }
    catch (const std::exception& problem)
    {
        processor.instance().loader.post (Notice::of (problem));
    }
}

// The player holds that lock during a block. So once it has been taken, no block reads the old clip.
void InputBar::play (std::unique_ptr<Audition::Clip> next)
{
    const juce::ScopedLock betweenBlocks (processor.getCallbackLock());
    processor.instance().audition.play (next.get());
    clip.swap (next);
}

void InputBar::timerCallback()
{
    playing.setVisible (clip != nullptr);
    playing.setToggleState (clip && processor.instance().audition.playing() == clip.get(), juce::dontSendNotification);
    liveInput.setToggleState (! static_cast<bool> (isMuted.getValue()), juce::dontSendNotification);
}

void InputBar::paint (juce::Graphics& g)
{
    const auto area = getLocalBounds().withLeft (playing.getRight() + 10).withRight (liveInput.getX() - 10);
    g.fillAll (palette::well);
    g.setColour (palette::quiet);
    g.setFont (uiFont (15));
    g.drawText (shortened (file.getFileName(), g.getCurrentFont(), static_cast<float> (area.getWidth())), area,
                juce::Justification::centredLeft);
}

void InputBar::resized()
{
    auto area = getLocalBounds().reduced (12, 5);
    choose.setBounds (area.removeFromLeft (116));
    playing.setBounds (area.removeFromLeft (60));
    audioSettings.setBounds (area.removeFromRight (140));
    liveInput.setBounds (area.removeFromRight (104).withTrimmedRight (8));
}
} // namespace faltung
