#pragma once

#include "Kernels/Models/Geometry.h"
#include "Plugin/Editor/Plots/PlotView.h"

namespace faltung
{
/** The room from above, with the microphones facing right. The source and the microphones can be dragged, and the
    first reflection from each wall is drawn.
*/
class FloorPlanView final : public PlotView
{
public:
    explicit FloorPlanView (Processor&);
    void paint (juce::Graphics&) override;

    /** Where a place in the room is drawn. */
    juce::Point<float> pointOf (const Point& place) const { return { xOf (place.x), yOf (place.y) }; }

private:
    bool hasContents() const override;
    void fitScales() override;
    std::vector<Handle> handles() const override;
    void move (const Handle&, juce::Point<float> anchor, Patch&) const override;
    juce::String valuesOf (const Handle&) const override;

    void paintFloor (juce::Graphics&, const Geometry&) const;
    void paintPaths (juce::Graphics&, const Geometry&) const;
};
} // namespace faltung
