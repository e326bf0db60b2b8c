#include "Plugin/Processor.h"

#include "Plugin/Editor/Editor.h"

namespace faltung
{
Processor::Processor()
    : AudioProcessor (BusesProperties()
                          .withInput ("Input", juce::AudioChannelSet::stereo())
                          .withOutput ("Output", juce::AudioChannelSet::stereo())),
      wrapped ({ [this] (const std::vector<Param>& changed, bool isEdit) { announce (changed, isEdit); },
                 [this] (std::size_t frames) { setLatencySamples (static_cast<int> (frames)); } })
{
    for (const auto& spec : parameterSpecs())
    {
        auto made = std::make_unique<HostParameter> (spec, wrapped.store.positions);
        parameters[static_cast<std::size_t> (spec.param)] = made.get();
        addParameter (made.release());
    }
}

bool Processor::isBusesLayoutSupported (const BusesLayout& layout) const
{
    const auto isUsual = [] (const juce::AudioChannelSet& set)
    { return set == juce::AudioChannelSet::mono() || set == juce::AudioChannelSet::stereo(); };
    return isUsual (layout.getMainInputChannelSet()) && isUsual (layout.getMainOutputChannelSet())
           && layout.getMainInputChannels() <= layout.getMainOutputChannels();
}

void Processor::prepareToPlay (double rate, int)
{
    preparedChannels = juce::jlimit (1, 2, getMainBusNumOutputChannels());
    const auto inputs = juce::jlimit (1, preparedChannels, getMainBusNumInputChannels());

    try
    {
        wrapped.prepare ({ rate >= 1 ? rate : Layout {}.rate, static_cast<std::size_t> (inputs),
                           static_cast<std::size_t> (preparedChannels) });
    }
    catch (const std::bad_alloc&)
    {
        wrapped.player.release(); // the input then passes through, which is better than taking the host down
    }
}

void Processor::setNonRealtime (bool isOffline) noexcept
{
    // JUCE's LV2 wrapper never resets, so a bounce would begin with the tail of what was played before it.
    if (wrapperType == wrapperType_LV2 && isOffline && ! isNonRealtime())
        reset();

    AudioProcessor::setNonRealtime (isOffline);
    wrapped.player.setPace (isOffline ? Player::Pace::offline : Player::Pace::realTime);
}

void Processor::process (juce::AudioBuffer<float>& buffer, bool isBypassed) noexcept
{
    if (buffer.getNumChannels() >= preparedChannels && buffer.getNumSamples() > 0)
        wrapped.process (buffer.getArrayOfWritePointers(), static_cast<std::size_t> (buffer.getNumSamples()),
                         isNonRealtime() ? Player::Pace::offline : Player::Pace::realTime, isBypassed);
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
        if (isEdit)
            isUnannounced[static_cast<std::size_t> (param)] = true;
        else
            parameter (param).sendValueChangedMessageToListeners (parameter (param).getValue());
    }

    if (isEdit)
        triggerAsyncUpdate();
}

void Processor::handleAsyncUpdate()
{
    for (auto* each : parameters)
    {
        if (isUnannounced[static_cast<std::size_t> (each->spec.param)].exchange (false))
            each->sendValueChangedMessageToListeners (each->getValue());
    }

    // So that the host knows that the project needs saving.
    updateHostDisplay (ChangeDetails().withNonParameterStateChanged (true));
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
