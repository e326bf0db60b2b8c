#pragma once

#include "Plugin/Core/Building/Picture.h"

#include <juce_gui_basics/juce_gui_basics.h>

namespace faltung
{
/** What the views of a Picture share: a dark well, two scales, grid lines and curves. */
class PlotView : public juce::Component, public juce::SettableTooltipClient
{
public:
    void setPicture (std::shared_ptr<const Picture>);

protected:
    virtual void pictureChanged() = 0;

    juce::Rectangle<float> plotArea() const;
    float xOf (double value) const;
    float yOf (double value) const;

    void paintColumn (juce::Graphics&, double value, const juce::String& label) const;
    void paintRow (juce::Graphics&, float y, const juce::String& label) const;

    /** Words in their colors, in the top right corner. */
    void paintLegend (juce::Graphics&, const std::vector<std::pair<juce::String, juce::Colour>>&) const;

    /** Through values that are evenly spread between two places. */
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

    std::shared_ptr<const Picture> picture;
    Scale across, up;
};
} // namespace faltung
