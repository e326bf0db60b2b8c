#pragma once

#include "Plugin/Core/Instance.h"
#include "Plugin/HostParameter.h"

namespace faltung
{
/** The Instance, as JUCE and so the hosts see it. */
class Processor final : public juce::AudioProcessor, private juce::AudioProcessorParameter::Listener
{
public:
    Processor();
    ~Processor() override { stopAnnouncing(); }

    /** Waits if the host is being told of a load just now. After it, the host is told of no more. */
    void stopAnnouncing();

    /** The last that this thread has constructed. It is how the LV2's entry point gets at what JUCE has made. */
    static Processor*& newestOnThisThread() noexcept;

    /** While it is set, a processor that this thread constructs has that layout and takes no other. It is how the
       VST3's entry point makes one for a host that never asks for a layout.
    */
    static const BusesLayout*& fixedLayoutOnThisThread() noexcept;

    Instance& instance() noexcept { return wrapped; }
    HostParameter& parameter (Param param) const { return *parameters[static_cast<std::size_t> (param)]; }

    /** What outlasts the editor. Message thread. */
    struct EditorMemory
    {
        int width = 0, page = 0;
        bool isBrowserOpen = false;
    } editorMemory;

    // Hosts deactivate on the audio thread, and come back at once. So all is kept, and only a new layout frees it.
    void releaseResources() override {}

    bool isBusesLayoutSupported (const BusesLayout&) const override;
    void prepareToPlay (double rate, int announcedFrames) override;
    void reset() override;
    void setNonRealtime (bool) noexcept override;

    using AudioProcessor::processBlock;
    using AudioProcessor::processBlockBypassed;
    void processBlock (juce::AudioBuffer<float>& buffer, juce::MidiBuffer&) override { process (buffer, false); }
    void processBlockBypassed (juce::AudioBuffer<float>& buffer, juce::MidiBuffer&) override { process (buffer, true); }
    juce::AudioProcessorParameter* getBypassParameter() const override;

    void getStateInformation (juce::MemoryBlock&) override;
    void setStateInformation (const void* data, int size) override;

    const juce::String getName() const override { return "Faltung"; }
    double getTailLengthSeconds() const override;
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
    static BusesProperties initialBuses();
    void process (juce::AudioBuffer<float>&, bool isBypassed) noexcept;
    void announce (const std::vector<Param>&, bool isEdit);
    void announceEdits();
    bool hasPlayheadMoved (const juce::Optional<juce::AudioPlayHead::PositionInfo>&) noexcept;

    void parameterValueChanged (int index, float) override;
    void parameterGestureChanged (int index, bool isStarting) override;

    /** How a message finds this processor. On Linux, JUCE's message thread need not be the one that deletes it. */
    struct Link
    {
        std::recursive_mutex mutex;
        Processor* processor = nullptr;
    };

    const std::shared_ptr<Link> link = std::make_shared<Link>();
    std::array<HostParameter*, parameterCount> parameters {}; ///< The base class owns them.
    const std::optional<BusesLayout> fixedLayout =
        fixedLayoutOnThisThread() != nullptr ? std::optional (*fixedLayoutOnThisThread()) : std::nullopt;
    juce::AudioChannelSet preparedInput, preparedOutput;
    HostLayout prepared;
    std::array<int, HostLayout::mostChannels> places {}; ///< Each channel's index in the host's buffer.
    std::array<std::atomic<bool>, parameterCount> isUnannounced {}, isInGesture {};
    std::atomic<bool> isResetDeferred { false };
    juce::int64 lastPlayhead = 0;
    bool isHostPlaying = false;
    bool isAnnouncing = false; ///< Message thread. Those gestures are not the user's, and no step to undo.
    Instance wrapped;          ///< Last, so that its workers end first.
};
} // namespace faltung
