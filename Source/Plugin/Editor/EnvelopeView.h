#pragma once

#include "Plugin/Editor/PlotView.h"
#include "Plugin/Processor.h"

namespace faltung
{
/** The kernel over time, left above the axis and right below, in front of its uncut source. Three handles cut it. */
class EnvelopeView final : public PlotView
{
public:
    explicit EnvelopeView (Processor&);
    ~EnvelopeView() override;

    /** The handles follow the parameters at once, and the curves when the kernel is ready. */
    void refresh (const Positions&);

    /** Where the handle of Start, Length or Fade in is. */
    juce::Point<float> handleAt (Param) const;

    void paint (juce::Graphics&) override;
    void mouseMove (const juce::MouseEvent&) override;
    void mouseExit (const juce::MouseEvent&) override;
    void mouseDown (const juce::MouseEvent&) override;
    void mouseDrag (const juce::MouseEvent&) override;
    void mouseUp (const juce::MouseEvent&) override;
    void mouseDoubleClick (const juce::MouseEvent&) override;

private:
    void pictureChanged() override;
    void hover (std::optional<Param>);
    std::optional<Param> handleNear (juce::Point<float>) const;
    juce::Rectangle<float> tabOf (Param) const;
    double timeOf (Param) const;

    void paintTimes (juce::Graphics&) const;
    void paintEnvelopes (juce::Graphics&) const;
    void paintMask (juce::Graphics&) const;
    void paintHandle (juce::Graphics&, Param) const;

    Processor& processor;
    Positions positions;
    std::optional<Param> hovered, dragged;
    double grabbedAt = 0;
};
} // namespace faltung
