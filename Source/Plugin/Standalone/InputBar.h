#pragma once

#include "Plugin/Processor.h"

namespace faltung
{
/** The standalone's own row above the editor. It says what is played through the sound: a file, or the audio input. */
class InputBar final : public juce::Component, private juce::Timer
{
public:
    static constexpr int height = 40;

    struct AudioDevice
    {
        juce::Value isInputMuted;
        std::function<bool()> hasOutput;
        std::function<void()> showSettings;
    };

    InputBar (Processor&, AudioDevice);
    ~InputBar() override { play (nullptr); }

    /** Plays it in a loop. If it cannot be read, the editor's notice bar says why. */
    void open (const juce::File&);

    void paint (juce::Graphics&) override;
    void resized() override;

private:
    void play (std::unique_ptr<Audition::Clip>);
    void timerCallback() override;
    void showStatus();

    Processor& processor;
    AudioDevice device;
    std::unique_ptr<Audition::Clip> clip;
    juce::File file;
    bool hasOutput = true; ///< As the status shows it.
    std::unique_ptr<juce::FileChooser> dialog;

    juce::TextButton choose { "Play a file...", "Choose a recording to play through the sound, in a loop." },
        playing { "Play", "Play the file from its start, or stop it." },
        liveInput { "Live input",
                    "Play the audio input through the sound. Use headphones, since speakers would feed back." },
        audioSettings { "Audio settings...", "Choose the audio device, its rate and its buffer size." };
    juce::Label status; ///< The file's name, or why nothing can be heard.
};
} // namespace faltung
