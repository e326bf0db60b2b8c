#pragma once

#include "Plugin/Core/Patch/SharedPatch.h"

#include <juce_audio_processors/juce_audio_processors.h>

namespace faltung
{
inline juce::String toJuce (std::string_view utf8)
{
    return juce::String::fromUTF8 (utf8.data(), static_cast<int> (utf8.size()));
}

/** Presents one parameter of the SharedPatch to JUCE. It keeps the normalized value exactly as the host sent it. */
class HostParameter final : public juce::RangedAudioParameter
{
public:
    HostParameter (const ParameterSpec&, SharedPatch&);

    const ParameterSpec& spec;

    float getValue() const override { return patch.normalized (spec.param); }
    void setValue (float normalized) override { patch.setNormalized (spec.param, normalized); }
    float getDefaultValue() const override { return spec.normalize (spec.initial); }

    juce::String getText (float normalized, int mostCharacters) const override;
    float getValueForText (const juce::String&) const override;

    int getNumSteps() const override;
    bool isDiscrete() const override { return ! spec.choices.empty(); }
    bool isBoolean() const override { return spec.isSwitch(); }
    bool isAutomatable() const override { return spec.isAutomatable(); }
    const juce::NormalisableRange<float>& getNormalisableRange() const override { return range; }

private:
    SharedPatch& patch;
    juce::NormalisableRange<float> range;
};
} // namespace faltung
