#pragma once

#include "Plugin/Editor/Plots/PlotView.h"

namespace faltung
{
/** The kernel's reverberation time in each octave. Its two dots set the crossover and the relative decay of the low and
    the high band.
*/
class DecayView final : public PlotView
{
public:
    explicit DecayView (Processor&);
    void paint (juce::Graphics&) override;

private:
    void fitScales() override;
    std::vector<Handle> handles() const override;
    double valueFor (Param, juce::Point<float> anchor) const override;

    float yOfRatio (Param) const;
    void paintOctaves (juce::Graphics&) const;

    double middleSeconds = 1;
};
} // namespace faltung
