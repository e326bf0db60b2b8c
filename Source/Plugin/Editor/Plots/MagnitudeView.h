#pragma once

#include "Plugin/Editor/Plots/PlotView.h"

namespace faltung
{
/** The kernel's magnitude response, and over it the shape of the filters and the Gaussian. Its dots are the filters. */
class MagnitudeView final : public PlotView
{
public:
    explicit MagnitudeView (Processor&);
    void paint (juce::Graphics&) override;

private:
    void fitScales() override;
    std::vector<Handle> handles() const override;
    double valueFor (Param, juce::Point<float> anchor) const override;

    /** The kernel's level at which the filters' 0 dB is drawn. */
    double filterZero() const { return up.high - 24; }
};
} // namespace faltung
