#include "Plugin/HostParameter.h"

namespace faltung
{
namespace
{
juce::NormalisableRange<float> rangeOf (const ParameterSpec& spec)
{
    if (! spec.choices.empty())
        return { 0, static_cast<float> (spec.choices.size() - 1), 1 };

    return { static_cast<float> (spec.least), static_cast<float> (spec.most),
             [&spec] (float, float, float normalized) { return static_cast<float> (spec.valueAt (normalized)); },
             [&spec] (float, float, float value) { return spec.normalize (static_cast<double> (value)); } };
}
} // namespace

HostParameter::HostParameter (const ParameterSpec& described, SharedPatch& shared)
    : RangedAudioParameter ({ toJuce (described.id), releaseOf (described.param) }, toJuce (described.name)),
      spec (described), patch (shared), range (rangeOf (described))
{}

juce::String HostParameter::getText (float normalized, int mostCharacters) const
{
    const auto text = toJuce (spec.text (spec.valueAt (normalized)));
    return mostCharacters > 0 ? text.substring (0, mostCharacters) : text;
}

float HostParameter::getValueForText (const juce::String& text) const
{
    const auto value = spec.parse (text.toStdString());
    return value ? spec.normalize (*value) : getValue();
}

int HostParameter::getNumSteps() const
{
    return isDiscrete() ? static_cast<int> (spec.choices.size()) : juce::AudioProcessor::getDefaultNumParameterSteps();
}
} // namespace faltung
