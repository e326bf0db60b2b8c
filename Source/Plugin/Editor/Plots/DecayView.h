#pragma once

#include "Plugin/Editor/Plots/PlotView.h"

namespace faltung
{
/** The measured reverberation time in each octave. Its two dots set the crossover and the decay of the low and the high
    band. They stand at the time that their band has, which can be shorter than what was asked.
*/
class DecayView final : public PlotView
{
public:
    explicit DecayView (Processor&);
    void paint (juce::Graphics&) override;

private:
    void fitScales() override;
    std::vector<Handle> handles() const override;
    void move (const Handle&, juce::Point<float> anchor, Patch&) const override;

    /** The geometric mean of the octaves between two frequencies, or else the whole band's time. */
    double meanSeconds (double lowHz, double highHz) const;
    void paintOctaves (juce::Graphics&) const;
};
} // namespace faltung
