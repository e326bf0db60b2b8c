#pragma once

#include "Plugin/Editor/Plots/PlotView.h"

namespace faltung
{
/** The kernel over time, left above the axis and right below, in front of its uncut source. Three handles cut it. */
class EnvelopeView final : public PlotView
{
public:
    explicit EnvelopeView (Processor&);

    /** Zooms in on the beginning, with the handles of the direct, early and late parts instead. */
    void showParts (bool);

    void paint (juce::Graphics&) override;

private:
    void fitScales() override;
    std::vector<Handle> handles() const override;
    double valueFor (Param, juce::Point<float> anchor) const override;

    double timeOf (Param) const;
    float yOfGain (Param) const;
    Handle timeHandle (Param, int row) const;

    void paintTimes (juce::Graphics&) const;
    void paintEnvelopes (juce::Graphics&) const;
    void paintMask (juce::Graphics&) const;
    void paintGuides (juce::Graphics&) const;

    bool showsParts = false;
};
} // namespace faltung
