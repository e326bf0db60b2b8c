#pragma once

#include "Plugin/Editor/Controls.h"
#include "Plugin/Processor.h"

namespace faltung
{
/** The source, the file and its folder, presets, and bypass. */
class HeaderBar final : public juce::Component
{
public:
    explicit HeaderBar (Processor&);

    void refresh (const Positions&, const Instance::Status&);
    void paint (juce::Graphics&) override;
    void resized() override;

    /** A preset, or a response's files: those of a pair in the order of their names. */
    void open (juce::StringArray paths);

private:
    void choose (const juce::String& title, const juce::String& fileName, const juce::String& patterns, int mode,
                 std::function<void (const juce::StringArray&)>);
    void showPresets();

    Instance& instance;
    Selector source;
    Switch bypass;
    juce::TextButton previous { "<", "Load the file before this one in its folder." },
        next { ">", "Load the file after this one in its folder." };
    juce::TextButton load {
        "Load...", "Choose an impulse response, or two for left and right. You can also drop files on this window."
    };
    juce::TextButton presets { "Presets",
                               "Built-in presets, and the import and export of presets for the command line." };
    juce::Label fileName;
    std::unique_ptr<juce::FileChooser> chooser;
    juce::File folder;
};
} // namespace faltung
