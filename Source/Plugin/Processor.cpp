#include "Plugin/Processor.h"

#include "Plugin/Editor/Editor.h"
#include "Plugin/HostBuses.h"

namespace faltung
{
Processor::BusesProperties Processor::initialBuses()
{
    const auto* fixed = fixedLayoutOnThisThread();
    return BusesProperties()
        .withInput ("Input", fixed != nullptr ? fixed->getMainInputChannelSet() : juce::AudioChannelSet::stereo())
        .withOutput ("Output", fixed != nullptr ? fixed->getMainOutputChannelSet() : juce::AudioChannelSet::stereo());
}

Processor::Processor()
    : AudioProcessor (initialBuses()),
      wrapped ({ [this] (const std::vector<Param>& changed, bool isEdit) { announce (changed, isEdit); },
                 [this] (std::size_t frames) { setLatencySamples (static_cast<int> (frames)); } })
{
    for (const auto& spec : parameterSpecs())
    {
        auto made = std::make_unique<HostParameter> (spec, wrapped.patch);
        parameters[static_cast<std::size_t> (spec.param)] = made.get();
        made->addListener (this);
        addParameter (made.release());
    }

    newestOnThisThread() = link->processor = this;
}

void Processor::stopAnnouncing()
{
    const std::lock_guard lock (link->mutex);
    link->processor = nullptr;
}

Processor*& Processor::newestOnThisThread() noexcept
{
    thread_local Processor* newest = nullptr;
    return newest;
}

const Processor::BusesLayout*& Processor::fixedLayoutOnThisThread() noexcept
{
    // With MinGW, a thread_local that has a destructor hangs a thread that ends after the plugin was unloaded.
    thread_local const BusesLayout* layout = nullptr;
    return layout;
}

bool Processor::isBusesLayoutSupported (const BusesLayout& layout) const
{
    return fixedLayout ? layout == *fixedLayout
                       : isPlayable (layout.getMainInputChannelSet(), layout.getMainOutputChannelSet());
}

// Hosts call it on the audio thread too, with the layout unchanged.
void Processor::prepareToPlay (double rate, int)
{
    try
    {
        const auto &input = getBus (true, 0)->getCurrentLayout(), &output = getBus (false, 0)->getCurrentLayout();

        if (input != preparedInput || output != preparedOutput)
        {
            const auto fits = isPlayable (input, output);
            prepared.output = fits || output.size() < 2 ? layoutOf (output) : 2;
            prepared.input = fits ? layoutOf (input) : 1;
            places = placesOf (! fits ? juce::AudioChannelSet() : (input.size() > output.size() ? input : output));
            std::tie (preparedInput, preparedOutput) = std::tie (input, output);
        }

        prepared.rate = rate >= 1 ? rate : HostLayout {}.rate;
        wrapped.prepare (prepared);
    }
    catch (const std::bad_alloc&) // NOLINT(bugprone-empty-catch): passing the input through beats taking the host down
    {}
}

void Processor::reset()
{
    // JUCE's AU wrapper resets as the bypass turns on, which would cut the fade and silence the delayed dry signal. The
    // bypass drops the tail itself, unless the host stops calling meanwhile.
    if (wrapperType == wrapperType_AudioUnit && parameter (Param::bypass).getValue() >= 0.5F)
        isResetDeferred = true;
    else
        wrapped.reset();
}

double Processor::getTailLengthSeconds() const
{
    // VST3 has no way to announce a new tail, and JUCE's AU wrapper does not, so hosts may ask only once.
    return wrapperType == wrapperType_VST3 || wrapperType == wrapperType_AudioUnit ? longestTailSeconds
                                                                                   : wrapped.builder.tailSeconds();
}

void Processor::setNonRealtime (bool isOffline) noexcept
{
    // JUCE's LV2 wrapper never resets, so a tail would run from playback into a bounce, and back.
    if (wrapperType == wrapperType_LV2 && isOffline != isNonRealtime())
        reset();

    AudioProcessor::setNonRealtime (isOffline);
    wrapped.builder.setOffline (isOffline);
}

bool Processor::hasPlayheadMoved (const juce::Optional<juce::AudioPlayHead::PositionInfo>& position) noexcept
{
    // An LV2 host sends it only when the transport starts, stops or jumps.
    if (! position)
        return isHostPlaying;

    const auto frame = position->getTimeInSamples().orFallback (0);
    const auto wasPlaying = std::exchange (isHostPlaying, position->getIsPlaying());
    return std::exchange (lastPlayhead, frame) != frame || wasPlaying || isHostPlaying;
}

void Processor::process (juce::AudioBuffer<float>& buffer, bool isBypassed) noexcept
{
    if (buffer.getNumChannels() < static_cast<int> (prepared.channels()) || buffer.getNumSamples() <= 0)
        return;

    if (isResetDeferred && isResetDeferred.exchange (false) && parameter (Param::bypass).getValue() < 0.5F)
        wrapped.reset();

    // Left and right come first in either order, so the wider bus's order holds for the other too.
    std::array<float*, HostLayout::mostChannels> channels {};

    for (std::size_t c = 0; c < prepared.channels(); ++c)
        channels[c] = buffer.getWritePointer (places[c]);

    const auto position = getPlayHead() != nullptr ? getPlayHead()->getPosition() : juce::nullopt;
    wrapped.process (channels.data(), static_cast<std::size_t> (buffer.getNumSamples()),
                     { isNonRealtime(), isBypassed, hasPlayheadMoved (position),
                       position ? position->getBpm().orFallback (0.0) : 0 });
}

juce::AudioProcessorParameter* Processor::getBypassParameter() const
{
    // JUCE's LV2 wrapper would overwrite it with the host's own switch before every block.
    return wrapperType == wrapperType_LV2 ? nullptr : &parameter (Param::bypass);
}

// The sound has changed already. An edit is told from the message thread, since from any other the VST3 wrapper keeps
// the values until the next block, and by then they may be stale.
void Processor::announce (const std::vector<Param>& changed, bool isEdit)
{
    for (const auto param : changed)
    {
        isUnannounced[static_cast<std::size_t> (param)] = isEdit;

        if (! isEdit)
            parameter (param).sendValueChangedMessageToListeners (parameter (param).getValue());
    }

    if (isEdit)
        juce::MessageManager::callAsync (
            [kept = link]
            {
                if (const std::lock_guard lock (kept->mutex); kept->processor != nullptr)
                    kept->processor->announceEdits();
            });
}

void Processor::announceEdits()
{
    const juce::ScopedValueSetter announcing (isAnnouncing, true);

    for (auto* each : parameters)
    {
        const auto index = static_cast<std::size_t> (each->spec.param);

        if (! isUnannounced[index].exchange (false))
            continue;

        // Hosts take an edit only inside a gesture. The user may have one open already.
        const auto needsGesture = ! isInGesture[index];

        if (needsGesture)
            each->beginChangeGesture();

        each->sendValueChangedMessageToListeners (each->getValue());

        if (needsGesture)
            each->endChangeGesture();
    }

    // So that the host knows that the project needs saving. JUCE's AU wrapper passes on only the second.
    updateHostDisplay (
        ChangeDetails().withNonParameterStateChanged (true).withProgramChanged (wrapperType == wrapperType_AudioUnit));
}

void Processor::parameterGestureChanged (int index, bool isStarting)
{
    isInGesture[static_cast<std::size_t> (index)] = isStarting;

    if (isAnnouncing)
        return;

    if (isStarting)
        wrapped.editHistory.beginGesture (static_cast<Param> (index));
    else
        wrapped.editHistory.endGesture();
}

// Only the editor makes gestures on this side, so this is the user even while the playhead moves.
void Processor::parameterValueChanged (int index, float)
{
    if (isInGesture[static_cast<std::size_t> (index)] && static_cast<Param> (index) != Param::bypass)
        wrapped.unreadState.noteEdit();
}

void Processor::getStateInformation (juce::MemoryBlock& block)
{
    const auto state = wrapped.saveState();
    block.replaceAll (state.data(), state.size());
}

void Processor::setStateInformation (const void* data, int size)
{
    wrapped.restoreState (
        { static_cast<const char*> (data), data != nullptr && size > 0 ? static_cast<std::size_t> (size) : 0 });
}

juce::AudioProcessorEditor* Processor::createEditor()
{
    return std::make_unique<Editor> (*this).release();
}
} // namespace faltung

juce::AudioProcessor* JUCE_CALLTYPE createPluginFilter()
{
    return std::make_unique<faltung::Processor>().release();
}
