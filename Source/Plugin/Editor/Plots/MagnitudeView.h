#pragma once

#include "Plugin/Editor/Plots/PlotView.h"

namespace faltung
{
/** The tone that plays, and over it what the filters and the Gaussian do to it. Its dots are the filters. */
class MagnitudeView final : public PlotView
{
public:
    explicit MagnitudeView (Processor&);
    void paint (juce::Graphics&) override;

private:
    void fitScales() override;
    std::vector<Handle> handles() const override;
    void move (const Handle&, juce::Point<float> anchor, Patch&) const override;

    void paintCurves (juce::Graphics&) const;
    juce::Path lineOf (const PlotData::Curve&, double offsetDb = 0) const;

    /** The filters' line is drawn this much higher if the sound is far from 0 dB, where it would be out of sight. */
    double filterOffset() const { return up.high - 24; }
};
} // namespace faltung
