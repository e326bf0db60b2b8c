#pragma once

#include "Plugin/Core/Instance.h"
#include "Plugin/HostParameter.h"

namespace faltung
{
/** The Instance, as JUCE and so the hosts see it. */
class Processor final : public juce::AudioProcessor, private juce::AsyncUpdater
{
public:
    Processor();

    Instance& instance() noexcept { return wrapped; }
    HostParameter& parameter (Param param) const { return *parameters[static_cast<std::size_t> (param)]; }

    /** The editor's width, which outlasts the editor. Message thread. */
    int editorWidth = 0;

    bool isBusesLayoutSupported (const BusesLayout&) const override;
    void prepareToPlay (double rate, int announcedFrames) override;
    void releaseResources() override { wrapped.player.release(); }
    void reset() override { wrapped.player.reset(); }
    void setNonRealtime (bool) noexcept override;

    using AudioProcessor::processBlock;
    using AudioProcessor::processBlockBypassed;
    void processBlock (juce::AudioBuffer<float>& buffer, juce::MidiBuffer&) override { process (buffer, false); }
    void processBlockBypassed (juce::AudioBuffer<float>& buffer, juce::MidiBuffer&) override { process (buffer, true); }
    juce::AudioProcessorParameter* getBypassParameter() const override;

    void getStateInformation (juce::MemoryBlock&) override;
    void setStateInformation (const void* data, int size) override;

    const juce::String getName() const override { return "Faltung"; }
    double getTailLengthSeconds() const override { return wrapped.player.tailSeconds(); }
    bool acceptsMidi() const override { return false; }
    bool producesMidi() const override { return false; }

    bool hasEditor() const override { return true; }
    juce::AudioProcessorEditor* createEditor() override;

    // Some hosts select program 0 as they open a project, which must not replace its sound. So presets are no programs.
    int getNumPrograms() override { return 1; }
    int getCurrentProgram() override { return 0; }
    void setCurrentProgram (int) override {}
    const juce::String getProgramName (int) override { return "Default"; }
    void changeProgramName (int, const juce::String&) override {}

private:
    void process (juce::AudioBuffer<float>&, bool isBypassed) noexcept;
    void announce (const std::vector<Param>&, bool isEdit);
    void handleAsyncUpdate() override;

    std::array<HostParameter*, parameterCount> parameters {}; ///< The base class owns them.
    int preparedChannels = 0;
    std::array<std::atomic<bool>, parameterCount> isUnannounced {};
    Instance wrapped; ///< Last, so that its thread ends first.
};
} // namespace faltung
