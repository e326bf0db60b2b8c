#pragma once

#include "Plugin/Core/Editing/Pages.h"
#include "Plugin/Editor/Plots/BellView.h"
#include "Plugin/Editor/Plots/DecayView.h"
#include "Plugin/Editor/Plots/EnvelopeView.h"
#include "Plugin/Editor/Plots/FloorPlanView.h"
#include "Plugin/Editor/Plots/MagnitudeView.h"
#include "Plugin/Editor/Plots/SmoothingView.h"
#include "Plugin/Editor/RoutingView.h"

namespace faltung
{
/** The pictures, of which the sound's job and the open page pick one or two. */
class PlotPanel final : public juce::Component
{
public:
    explicit PlotPanel (Processor&);

    /** If it `isNarrow`, there is only the first picture. */
    void show (const Patch&, const std::shared_ptr<const PlotData>&, Page, bool isNarrow);
    void paint (juce::Graphics&) override;

private:
    std::vector<PlotView*> viewsFor (const Patch&, Page);

    FloorPlanView floorPlan;
    EnvelopeView envelope;
    MagnitudeView tone;
    DecayView bands;
    BellView bell;
    SmoothingView smoothing;
    RoutingView routing;
    juce::String message; ///< What stands in place of the pictures while there is no sound to show.
};
} // namespace faltung
