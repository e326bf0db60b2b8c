#pragma once

#include "Plugin/Editor/Plots/PlotView.h"

namespace faltung
{
/** What the two pictures of the Gaussian share: a time axis that stays put while sigma changes, until the bell would
    outgrow it or be lost on it.
*/
class GaussianView : public PlotView
{
public:
    using PlotView::PlotView;

protected:
    bool hasContents() const override { return value (Param::smoothingRange) > 0; }
    void fitScales() override;

    /** In seconds, as it plays. */
    double sigma() const { return patch.askedSettings().gaussian.value; }

    double reach = 0; ///< The seconds from the bell's center to either end of its axis.
};

/** The Gaussian's weights, with a handle at sigma. */
class BellView final : public GaussianView
{
public:
    explicit BellView (Processor&);
    void paint (juce::Graphics&) override;

private:
    void fitScales() override;
    std::vector<Handle> handles() const override;
    void move (const Handle&, juce::Point<float> anchor, Patch&) const override;
};
} // namespace faltung
