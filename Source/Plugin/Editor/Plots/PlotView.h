#pragma once

#include "Plugin/Editor/Gesture.h"

namespace faltung
{
/** What the views of a PlotData share: a dark well, two scales, grid lines, curves, and handles that set parameters. */
class PlotView : public juce::Component, public juce::SettableTooltipClient
{
public:
    explicit PlotView (Processor& owner) : processor (owner) {}

    /** The handles follow the parameters at once, and the curves when the kernel is ready. After an error the last
       picture stays without its kernel, so that a handle can undo what caused it.
    */
    void show (const Patch&, const std::shared_ptr<const PlotData>&);

    /** Where the handle is that sets a parameter. */
    juce::Point<float> handleAt (Param) const;

    void resized() override;
    void mouseMove (const juce::MouseEvent&) override;
    void mouseExit (const juce::MouseEvent&) override;
    void mouseDown (const juce::MouseEvent&) override;
    void mouseDrag (const juce::MouseEvent&) override;
    void mouseUp (const juce::MouseEvent&) override;
    void mouseDoubleClick (const juce::MouseEvent&) override;

protected:
    struct Handle
    {
        std::optional<Param> sideways, upward;
        juce::Point<float> anchor;    ///< The place that stands for their values.
        juce::Rectangle<float> shape; ///< A tab with a name, or if it is square a dot.
        bool hasLine = false;         ///< Whether a vertical line runs through the anchor.
        juce::String label;           ///< It stands in a tab, or beside a dot.
        float labelOffset = -16;      ///< How far below a dot its label is.

        Param param() const { return upward ? *upward : *sideways; }
        std::vector<Param> params() const;
    };

    static Handle dot (std::optional<Param> sideways, std::optional<Param> upward, juce::Point<float>,
                       const juce::String& label, float labelOffset = -16);

    /** Sets the scales. It is not called during a drag, so that the handle stays under the mouse. */
    virtual void fitScales() = 0;

    /** Whether there is something to draw. fitScales(), handles() and move() are called only then. */
    virtual bool hasContents() const { return plotData && plotData->hasIr; }
    virtual std::vector<Handle> handles() const = 0;

    /** Sets a handle's parameters for the anchor's new place. The handle and the patch are as the drag found them. */
    virtual void move (const Handle&, juce::Point<float> anchor, Patch&) const = 0;

    /** The values of a handle, for the top right corner. */
    virtual juce::String valuesOf (const Handle&) const;

    double value (Param param) const noexcept { return patch.parameters.value (param); }

    /** Paints the handles. The top right corner shows the values of the one under the mouse, or else the legend. */
    void paintHandles (juce::Graphics&, const std::vector<std::pair<juce::String, juce::Colour>>& legend) const;

    juce::Rectangle<float> plotArea() const;
    float xOf (double value) const;
    float yOf (double value) const;
    double acrossAt (float x) const;
    double upAt (float y) const;

    void paintFrequencies (juce::Graphics&) const;

    /** Marks times, which count from `zero`. */
    void paintTimes (juce::Graphics&, double zero, bool marksNegative) const;

    void paintColumn (juce::Graphics&, double value, const juce::String& label) const;
    void paintRow (juce::Graphics&, float y, const juce::String& label) const;

    /** A path through values that are evenly spaced from `fromX` to `toX`. */
    template <typename ToY>
    static juce::Path curve (const std::vector<double>& values, float fromX, float toX, ToY&& toY)
    {
        juce::Path path;
        path.startNewSubPath (fromX, toY (values.front()));

        for (std::size_t i = 1; i < std::max<std::size_t> (values.size(), 2); ++i)
            path.lineTo (
                std::lerp (fromX, toX,
                           static_cast<float> (i) / static_cast<float> (std::max<std::size_t> (values.size(), 2) - 1)),
                toY (values[std::min (i, values.size() - 1)]));

        return path;
    }

    /** Fills between a curve and a level. */
    static void fillTo (juce::Graphics&, juce::Path, float y);

    std::shared_ptr<const PlotData> plotData;
    bool isSilent = false;
    Patch patch;
    Scale across, up;

private:
    std::vector<Handle> handlesIfAny() const { return hasContents() ? handles() : std::vector<Handle> {}; }
    std::optional<Handle> handleNear (juce::Point<float>) const;
    void refit();
    void hover (std::optional<Handle>);

    Processor& processor;
    std::optional<Handle> hovered, dragged; ///< Copies of the handles, from when the mouse reached them.
    Patch beforeDrag;
    std::optional<Gesture> gesture;
};
} // namespace faltung
