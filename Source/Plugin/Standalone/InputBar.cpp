#include "Plugin/Standalone/InputBar.h"

#include "Plugin/Core/Storage/ClipFile.h"
#include "Plugin/Editor/Theme.h"

namespace faltung
{
InputBar::InputBar (Processor& owner, AudioDevice itsDevice) : processor (owner), device (std::move (itsDevice))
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
    liveInput.onClick = [this] { device.isInputMuted = liveInput.getToggleState(); };
    audioSettings.onClick = device.showSettings;

    for (auto* button : { &choose, &playing, &liveInput, &audioSettings })
    {
        button->setToggleable (button == &playing || button == &liveInput);
        addAndMakeVisible (button);
    }

    status.setFont (uiFont (15));
    status.setBorderSize ({});
    addAndMakeVisible (status);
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
        showStatus();
        processor.instance().loader.post (Notice::of (warnings));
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
    liveInput.setToggleState (! static_cast<bool> (device.isInputMuted.getValue()), juce::dontSendNotification);

    if (device.hasOutput() != hasOutput)
        showStatus();
}

void InputBar::showStatus()
{
    hasOutput = device.hasOutput();
    status.setColour (juce::Label::textColourId, hasOutput ? palette::quiet : palette::accent);
    status.setText (hasOutput ? shortened (file.getFileName(), status.getFont(), static_cast<float> (status.getWidth()))
                              : "No audio output is open. Choose one in Audio settings.",
                    juce::dontSendNotification);
}

void InputBar::paint (juce::Graphics& g)
{
    g.fillAll (palette::well);
}

void InputBar::resized()
{
    auto area = getLocalBounds().reduced (12, 5);
    choose.setBounds (area.removeFromLeft (116));
    playing.setBounds (area.removeFromLeft (60));
    audioSettings.setBounds (area.removeFromRight (140));
    liveInput.setBounds (area.removeFromRight (104).withTrimmedRight (8));
    status.setBounds (area.reduced (10, 0));
    showStatus();
}
} // namespace faltung
