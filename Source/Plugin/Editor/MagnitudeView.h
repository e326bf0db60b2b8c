#pragma once

#include "Plugin/Editor/PlotView.h"

namespace faltung
{
/** The kernel's magnitude response, and over it the shape of the cuts and the Gaussian. */
class MagnitudeView final : public PlotView
{
public:
    MagnitudeView();
    void paint (juce::Graphics&) override;

private:
    void pictureChanged() override;
};
} // namespace faltung
