#include "Plugin/Editor/Plots/PlotView.h"

#include "Plugin/Editor/Theme.h"

namespace faltung
{
std::vector<Param> PlotView::Handle::params() const
{
    std::vector<Param> both;

    for (const auto& param : { upward, sideways })
        if (param)
            both.push_back (*param);

    return both;
}

PlotView::Handle PlotView::dot (std::optional<Param> sideways, std::optional<Param> upward, juce::Point<float> anchor,
                                const juce::String& label, float labelOffset)
{
    return { sideways, upward, anchor, juce::Rectangle<float> (12, 12).withCentre (anchor), false, label, labelOffset };
}

void PlotView::show (const Patch& now, const std::shared_ptr<const PlotData>& next)
{
    const auto hasFailed = next && next->hasFailed;
    auto hasChanged = hasFailed != std::exchange (isSilent, hasFailed) || now.tempo != patch.tempo;

    for (const auto& spec : parameterSpecs())
        hasChanged = hasChanged || (spec.shapesKernel() && now.parameters[spec.param] != patch.parameters[spec.param]);

    patch = now;

    if (next && ! hasFailed && std::exchange (plotData, next) != next)
        hasChanged = true;

    if (hasChanged)
        refit();
}

void PlotView::resized()
{
    refit();
}

void PlotView::refit()
{
    if (! dragged && hasContents() && ! plotArea().isEmpty())
        fitScales();

    repaint();
}

juce::Point<float> PlotView::handleAt (Param param) const
{
    for (const auto& handle : handlesIfAny())
        if (handle.sideways == param || handle.upward == param)
            return handle.shape.getCentre();

    return {};
}

std::optional<PlotView::Handle> PlotView::handleNear (juce::Point<float> point) const
{
    const auto all = handlesIfAny();

    for (const auto& handle : all)
        if (handle.shape.expanded (4).contains (point))
            return handle;

    for (const auto& handle : all)
        if (handle.hasLine && std::abs (point.x - handle.anchor.x) < 6)
            return handle;

    return std::nullopt;
}

void PlotView::hover (std::optional<Handle> handle)
{
    if (hovered || handle)
        repaint();

    hovered = handle;
    using Cursor = juce::MouseCursor;

    if (handle && handle->upward)
        setMouseCursor (handle->sideways ? Cursor::UpDownLeftRightResizeCursor : Cursor::UpDownResizeCursor);
    else
        setMouseCursor (handle ? Cursor::LeftRightResizeCursor : Cursor::NormalCursor);
}

void PlotView::mouseMove (const juce::MouseEvent& event)
{
    hover (handleNear (event.position));
}

void PlotView::mouseExit (const juce::MouseEvent&)
{
    hover (std::nullopt);
}

void PlotView::mouseDown (const juce::MouseEvent& event)
{
    mouseUp (event);
    dragged = handleNear (event.position);
    beforeDrag = processor.instance().patch.get();

    if (dragged)
        gesture.emplace (processor, dragged->params());
}

void PlotView::mouseDrag (const juce::MouseEvent& event)
{
    if (! dragged || ! gesture || ! hasContents())
        return;

    auto moved = beforeDrag;
    move (*dragged, dragged->anchor + event.position - event.mouseDownPosition, moved);
    gesture->move (beforeDrag.parameters, moved.parameters);
    patch.parameters = processor.instance().patch.parameters();
    repaint();
}

void PlotView::mouseUp (const juce::MouseEvent&)
{
    gesture.reset();

    if (std::exchange (dragged, std::nullopt))
        refit();
}

void PlotView::mouseDoubleClick (const juce::MouseEvent& event)
{
    if (const auto handle = handleNear (event.position))
    {
        auto reset = patch.parameters;
        reset.setValue (handle->param(), specOf (handle->param()).initial);
        Gesture (processor, {}).move (patch.parameters, reset);
    }
}

juce::String PlotView::valuesOf (const Handle& handle) const
{
    juce::StringArray values;

    for (const auto param : handle.params())
        values.add (toJuce (specOf (param).text (value (param))));

    return handle.label + " " + values.joinIntoString (", ");
}

void PlotView::paintHandles (juce::Graphics& g, const std::vector<std::pair<juce::String, juce::Colour>>& legend) const
{
    const auto& active = dragged ? dragged : hovered;

    for (const auto& handle : handlesIfAny())
    {
        const auto isActive = active && active->param() == handle.param();
        g.setColour (palette::accent.withAlpha (isActive ? 1 : 0.7F));

        if (handle.hasLine)
            g.fillRect (plotArea().withX (handle.anchor.x - 0.75F).withWidth (1.5F));

        const auto isDot = handle.shape.getWidth() <= handle.shape.getHeight() + 1;
        g.setColour (isActive ? palette::accent.brighter (0.5F) : palette::accent);
        g.fillRoundedRectangle (handle.shape, isDot ? 6 : 3);
        g.setColour (palette::window);
        g.setFont (uiFont (13, Weight::bold));

        if (isDot)
        {
            g.fillEllipse (handle.shape.reduced (3.5F));
            g.setColour (palette::accent);
        }

        const auto beside = juce::Rectangle<float> (textWidth (g.getCurrentFont(), handle.label) + 4, 16)
                                .withCentre (handle.anchor.translated (0, handle.labelOffset));
        g.drawText (handle.label,
                    isDot ? beside.constrainedWithin (plotArea().expanded (12, 8).withTrimmedLeft (12)) : handle.shape,
                    juce::Justification::centred, false);
    }

    juce::AttributedString text;
    text.setJustification (juce::Justification::centredRight);

    if (active)
        text.append (valuesOf (*active), uiFont (13), palette::accent);

    for (std::size_t i = 0; i < legend.size() && ! active; ++i)
        text.append ("   " + legend[i].first, uiFont (13), legend[i].second);

    text.draw (g, getLocalBounds().toFloat().withHeight (30).withTrimmedRight (16));
}

juce::Rectangle<float> PlotView::plotArea() const
{
    return getLocalBounds().toFloat().withTrimmedLeft (42).withTrimmedRight (16).withTrimmedTop (36).withTrimmedBottom (
        26);
}

double PlotView::acrossAt (float x) const
{
    return across.valueAt (static_cast<double> ((x - plotArea().getX()) / plotArea().getWidth()));
}

double PlotView::upAt (float y) const
{
    return up.valueAt (static_cast<double> ((plotArea().getBottom() - y) / plotArea().getHeight()));
}

void PlotView::paintFrequencies (juce::Graphics& g) const
{
    for (const auto hertz : { 50.0, 100.0, 200.0, 500.0, 1000.0, 2000.0, 5000.0, 10000.0, 20000.0 })
        paintColumn (g, hertz, hertz == 100 ? "100 Hz" : (hertz == 1000 ? "1 kHz" : (hertz == 10000 ? "10 kHz" : "")));
}

void PlotView::paintTimes (juce::Graphics& g, double zero, bool marksNegative) const
{
    const Scale times { across.low - zero, across.high - zero };
    const auto isBrief = std::max (-times.low, times.high) < 1;

    for (const auto tick : times.ticks (getWidth() / 70))
        if (tick >= 0 || marksNegative)
            paintColumn (g, tick + zero,
                         toJuce (times.label (isBrief ? 1000 * tick : tick)) + (isBrief ? " ms" : " s"));
}

float PlotView::xOf (double value) const
{
    return plotArea().getX() + plotArea().getWidth() * static_cast<float> (across.fractionOf (value));
}

float PlotView::yOf (double value) const
{
    return plotArea().getBottom()
           - plotArea().getHeight()
                 * static_cast<float> (value > up.low ? std::min (1.0, up.fractionOf (value)) : -0.02);
}

void PlotView::paintColumn (juce::Graphics& g, double value, const juce::String& label) const
{
    const auto area = plotArea();
    g.setColour (palette::grid);
    g.fillRect (area.withX (xOf (value) - 0.5F).withWidth (1));
    g.setColour (palette::quiet);
    g.setFont (uiFont (13));
    g.drawText (label,
                juce::Rectangle<float> (70, 16).withCentre (
                    { std::min (xOf (value), area.getRight() - 6), area.getBottom() + 14 }),
                juce::Justification::centred);
}

void PlotView::paintRow (juce::Graphics& g, float y, const juce::String& label) const
{
    const auto area = plotArea();
    g.setColour (palette::grid);
    g.fillRect (area.withY (y - 0.5F).withHeight (1));
    g.setColour (palette::quiet);
    g.setFont (uiFont (13));
    g.drawText (label, juce::Rectangle<float> (0, y - 8, area.getX() - 9, 16), juce::Justification::centredRight);
}

void PlotView::fillTo (juce::Graphics& g, juce::Path path, float y)
{
    const auto bounds = path.getBounds();
    path.lineTo (bounds.getRight(), y);
    path.lineTo (bounds.getX(), y);
    path.closeSubPath();
    g.fillPath (path);
}
} // namespace faltung
