#pragma once

#include "Plugin/Editor/Plots/BellView.h"

namespace faltung
{
/** A made-up signal of a step, a click and some noise, before and after the Gaussian. For comparison it also shows what
   a steep High cut of the same cutoff makes of it.
*/
class SmoothingView final : public GaussianView
{
public:
    explicit SmoothingView (Processor&);
    void paint (juce::Graphics&) override;

private:
    void fitScales() override;
    std::vector<Handle> handles() const override { return {}; }
    void move (const Handle&, juce::Point<float>, Patch&) const override {}
};
} // namespace faltung
