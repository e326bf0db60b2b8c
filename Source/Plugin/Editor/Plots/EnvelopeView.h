#pragma once

#include "Plugin/Core/Editing/Pages.h"
#include "Plugin/Editor/Plots/PlotView.h"

namespace faltung
{
/** What plays over time, left above the axis and right below, in front of its uncut source. Its handles cut and fade
    it. The axis fits the sound, and the wheel or two buttons zoom in.
*/
class EnvelopeView final : public PlotView
{
public:
    explicit EnvelopeView (Processor&);

    /** Page::time adds the handles of the fades. Page::parts zooms in on the beginning, with the handles of the direct,
    early and late parts instead. The axis is then that of their gains, and has the source's peak at 0 dB.
*/
    void follow (Page);

    /** The times at the left and the right edge. */
    Scale timeAxis() const noexcept { return across; }

    void paint (juce::Graphics&) override;
    void resized() override;
    void mouseWheelMove (const juce::MouseEvent&, const juce::MouseWheelDetails&) override;

private:
    void fitScales() override;
    std::vector<Handle> handles() const override;
    void move (const Handle&, juce::Point<float> anchor, Patch&) const override;
    juce::String valuesOf (const Handle&) const override;

    Scale wholeAxis() const;
    void zoom (double factor, double fixedFraction);
    double timeOf (Param) const;
    Handle timeHandle (Param, int row) const;

    void paintTrace (juce::Graphics&, const PlotData::Trace&, bool isSource) const;
    void paintGuides (juce::Graphics&) const;
    void paintLeadIn (juce::Graphics&) const;

    bool showsParts = false, showsFades = false;
    Scale window; ///< The part of the whole axis that is in view, from 0 to 1.
    juce::TextButton zoomOut { "-", "Zoom out." },
        zoomIn { "+", "Zoom in on the beginning. The wheel zooms in anywhere." };
};
} // namespace faltung
