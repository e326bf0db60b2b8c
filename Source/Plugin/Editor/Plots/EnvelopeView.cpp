#include "Plugin/Editor/Plots/EnvelopeView.h"

#include "Plugin/Core/Advice/DisabledReason.h"
#include "Plugin/Core/Editing/Binding.h"
#include "Plugin/Editor/Theme.h"

namespace faltung
{
namespace
{
constexpr double rangeDb = 72, audibleDb = -63;
constexpr double deepestZoom = 1.0 / 256, leastLeadInSeconds = 0.01;
constexpr float tabHeight = 18;

float tabWidth (Param param)
{
    return 14 + textWidth (uiFont (13, Weight::bold), toJuce (specOf (param).name));
}
} // namespace

EnvelopeView::EnvelopeView (Processor& owner) : PlotView (owner)
{
    up = { specOf (Param::early).least, specOf (Param::early).most };
    setTitle ("Envelope");
    setComponentID ("envelope");
    setTooltip ("The wet signal's answer to a click, in dB below its peak. Drag a handle to shape it, or double-click "
                "it to undo that. Scroll to zoom.");
    zoomOut.setTitle ("Zoom out");
    zoomIn.setTitle ("Zoom in");
    zoomOut.onClick = [this] { zoom (3, 0); };
    zoomIn.onClick = [this] { zoom (1.0 / 3, 0); };
    addAndMakeVisible (zoomOut);
    addAndMakeVisible (zoomIn);
}

void EnvelopeView::resized()
{
    zoomOut.setBounds (132, 5, 26, 21);
    zoomIn.setBounds (158, 5, 26, 21);
    PlotView::resized();
}

void EnvelopeView::follow (Page page)
{
    if (const auto shows = page == Page::time; std::exchange (showsFades, shows) != shows)
        repaint();

    if (const auto shows = page == Page::parts; std::exchange (showsParts, shows) != shows)
        zoom (1 / deepestZoom, 0);
}

void EnvelopeView::zoom (double factor, double fixedFraction)
{
    const auto span = std::clamp ((window.high - window.low) * factor, deepestZoom, 1.0);
    const auto low = std::clamp (window.valueAt (fixedFraction) - fixedFraction * span, 0.0, 1 - span);
    window = { low, low + span };
    resized();
}

void EnvelopeView::mouseWheelMove (const juce::MouseEvent& event, const juce::MouseWheelDetails& wheel)
{
    zoom (std::exp2 (-2.5 * static_cast<double> (wheel.deltaY)),
          std::clamp (across.fractionOf (acrossAt (event.position.x)), 0.0, 1.0));
}

// The source shows as far as it is heard, but a short cut of it does not get lost in its length.
Scale EnvelopeView::wholeAxis() const
{
    const auto& data = *plotData;

    if (const auto early = value (Param::earlyTime); showsParts)
        return { data.directPeak - 0.4 * early, data.directPeak + 2.5 * early };

    const auto low = std::min ({ 0.0, data.kernelZero, data.kernel.from });
    const auto end = std::max (data.kernel.endAbove (audibleDb), low + 0.001);
    return { low, std::lerp (low, std::clamp (data.source.endAbove (audibleDb), end, end + 2 * (end - low)), 1.04) };
}

void EnvelopeView::fitScales()
{
    const auto whole = wholeAxis();
    across = { whole.valueAt (window.low), whole.valueAt (window.high) };
}

double EnvelopeView::timeOf (Param param) const
{
    const auto& data = *plotData;
    const auto start = std::min (data.sourceOffset + data.stretch * value (Param::start), data.uncutEnd);
    const auto end = std::min (start + data.stretch * patch.length(), data.uncutEnd);

    switch (param)
    {
        case Param::earlyTime: return data.directPeak + std::max (directSeconds, value (param));
        case Param::length: return end;
        case Param::fadeIn: return std::min (start + value (param), end);
        case Param::fadeOut: return std::max (end - value (param), start);
        default: return start;
    }
}

// Each has a row of its own, so they never hide each other. Row -1 is at the bottom. One that is out of view waits at
// the edge.
PlotView::Handle EnvelopeView::timeHandle (Param param, int row) const
{
    const auto area = plotArea();
    const auto x = std::clamp (xOf (timeOf (param)), area.getX(), area.getRight()), width = tabWidth (param);
    const auto y = row < 0 ? area.getBottom() - tabHeight : area.getY() + (tabHeight + 2) * static_cast<float> (row);
    const auto opensLeft =
        param == Param::length || param == Param::fadeOut ? x - width > area.getX() : x + width > area.getRight();
    const auto hasLine = param != Param::fadeIn && param != Param::fadeOut && x == xOf (timeOf (param));
    return { param,    {},
             { x, y }, { opensLeft ? x - width : x, y, width, tabHeight },
             hasLine,  toJuce (specOf (param).name) };
}

std::vector<PlotView::Handle> EnvelopeView::handles() const
{
    std::vector<Handle> all;

    if (! showsParts)
    {
        all = { timeHandle (Param::start, -1), timeHandle (Param::length, 0) };

        for (const auto fade : { Param::fadeIn, Param::fadeOut })
            if (showsFades || value (fade) > 0)
                all.push_back (timeHandle (fade, fade == Param::fadeIn ? 1 : 2));

        return all;
    }

    const std::array borders { across.low, plotData->directPeak + directSeconds, timeOf (Param::earlyTime),
                               across.high };
    std::size_t part = 0;

    for (const auto param : { Param::direct, Param::early, Param::late })
    {
        const juce::Point anchor (xOf ((borders[part] + borders[part + 1]) / 2), yOf (value (param)));
        ++part;

        if (disabledReason (param, patch).empty())
            all.push_back ({ {},
                             param,
                             anchor,
                             juce::Rectangle (tabWidth (param), tabHeight).withCentre (anchor),
                             false,
                             toJuce (specOf (param).name) });
    }

    all.push_back (timeHandle (Param::earlyTime, 0));
    return all;
}

void EnvelopeView::move (const Handle& handle, juce::Point<float> anchor, Patch& moved) const
{
    const auto& data = *plotData;
    const auto time = acrossAt (anchor.x);
    const auto param = handle.param();
    const auto set = [&] (double next) { moved.parameters.setValue (param, next); };

    if (handle.upward)
        set (std::round (10 * upAt (anchor.y)) / 10);
    else if (param == Param::earlyTime)
        set (std::min (time, across.high) - data.directPeak);
    else if (param == Param::start)
        set ((std::min (time, data.uncutEnd) - data.sourceOffset) / data.stretch);
    else if (param != Param::length)
        set (param == Param::fadeIn ? time - timeOf (Param::start)
                                    : (anchor.x >= plotArea().getRight() ? 0 : timeOf (Param::length) - time));
    else if (moved.parameters.index (Param::lengthSync) > 0)
        moved.parameters.setValue (Param::lengthSync, static_cast<double> (moved.noteNearest (
                                                          Param::lengthSync, time - timeOf (Param::start))));
    else
        set (time >= std::min (data.uncutEnd, window.high == 1 ? across.high : HUGE_VAL)
                 ? HUGE_VAL
                 : (time - timeOf (Param::start)) / data.stretch);
}

juce::String EnvelopeView::valuesOf (const Handle& handle) const
{
    const Binding binding (handle.param(), patch);
    return handle.label + " " + toJuce (binding.text (binding.position()));
}

void EnvelopeView::paintTrace (juce::Graphics& g, const PlotData::Trace& trace, bool isSource) const
{
    const auto area = plotArea();
    const auto base = showsParts ? area.getBottom() : area.getCentreY();
    const auto count = trace.channels.size();
    const auto columns = static_cast<std::size_t> (area.getWidth());
    const auto timeAt = [&] (std::size_t column)
    { return across.valueAt (static_cast<double> (column) / static_cast<double> (columns)); };

    // A single channel is on both sides. Of a true-stereo kernel, each side has the two paths that lead to it.
    for (std::size_t c = 0; c < std::max<std::size_t> (count, showsParts ? 1 : 2); ++c)
    {
        const auto reach = (c % 2 == 0 || showsParts ? -1 : 1) * (base - area.getY());
        const auto color = c % 2 == 0 || count == 1 ? palette::left : palette::right;
        std::vector<double> levels;

        for (std::size_t column = 0; column < columns; ++column)
            levels.push_back (trace.levelBetween (c % count, timeAt (column), timeAt (column + 1)));

        const auto toY = [&] (double level)
        {
            return showsParts ? std::min (base, yOf (level + (isSource ? 0 : plotData->kernelPeakDb)))
                              : base + reach * static_cast<float> (std::max (0.0, 1 + level / rangeDb));
        };

        if (isSource)
            g.setColour (palette::control.withAlpha (0.75F));
        else
            g.setGradientFill (juce::ColourGradient::vertical (color.withAlpha (count > 2 ? 0.3F : 0.45F), base,
                                                               color.withAlpha (count > 2 ? 0.6F : 1.0F),
                                                               base + reach));

        fillTo (g, curve (levels, area.getX(), area.getRight(), toY), base);
    }
}

void EnvelopeView::paintGuides (juce::Graphics& g) const
{
    const auto area = plotArea();
    juce::Path path;

    if (showsParts)
    {
        const auto first = xOf (plotData->directPeak + directSeconds), second = xOf (timeOf (Param::earlyTime));
        const auto direct =
            disabledReason (Param::direct, patch).empty() ? yOf (value (Param::direct)) : area.getBottom();
        path.startNewSubPath (area.getX(), direct);
        path.lineTo (first, direct);

        for (const auto& [x, param] : { std::pair (first, Param::early),
                                        { second, Param::early },
                                        { second, Param::late },
                                        { area.getRight(), Param::late } })
            path.lineTo (x, yOf (value (param)));
    }

    for (const auto& [edge, fade] : { std::pair (Param::start, Param::fadeIn), { Param::length, Param::fadeOut } })
    {
        if (! showsParts && value (fade) > 0)
        {
            path.startNewSubPath (xOf (timeOf (edge)), area.getCentreY());
            path.lineTo (xOf (timeOf (fade)), area.getY());
        }
    }

    g.setColour (palette::accent.withAlpha (0.8F));
    g.strokePath (path, juce::PathStrokeType (1.4F));
}

void EnvelopeView::paintLeadIn (juce::Graphics& g) const
{
    if (showsParts || plotData->leadInSeconds < leastLeadInSeconds)
        return;

    const auto band =
        plotArea().withLeft (xOf (plotData->cutStart)).withRight (xOf (plotData->cutStart + plotData->leadInSeconds));
    g.setColour (palette::danger.withAlpha (0.3F));
    g.fillRect (band);
    g.setColour (palette::text);
    g.setFont (uiFont (13));
    g.drawText (toJuce (timeText (plotData->leadInSeconds)) + " lead-in",
                band.withX (band.getRight() + 6).withSize (140, 16), juce::Justification::centredLeft);
}

void EnvelopeView::paint (juce::Graphics& g)
{
    paintPanel (g, getLocalBounds().toFloat(), palette::well, showsParts ? "Parts (dB)" : "Envelope (dB)");

    if (! hasContents())
        return;

    const auto area = plotArea();
    paintTimes (g, plotData->kernelZero, patch.aligns());

    for (const auto gain : showsParts ? std::vector { 20, 0, -20, -40 } : std::vector<int> {})
        paintRow (g, yOf (gain), juce::String (gain));

    for (const auto level : showsParts ? std::vector<int> {} : std::vector { 0, -24, -48 })
        for (const auto side : { -0.5F, 0.5F })
            paintRow (g, area.getCentreY() + side * area.getHeight() * static_cast<float> (1 + level / rangeDb),
                      juce::String (level));

    {
        const juce::Graphics::ScopedSaveState saved (g);
        g.reduceClipRegion (area.toNearestInt());
        paintTrace (g, plotData->source, true);

        if (! isSilent)
            paintTrace (g, plotData->kernel, false);

        paintLeadIn (g);
        paintGuides (g);
    }

    const std::pair uncut (juce::String ("Unshaped"), palette::faint.brighter (0.3F));

    if (plotData->kernel.channels.size() > 1)
        paintHandles (g, { { "Left", palette::left }, { "Right", palette::right }, uncut });
    else
        paintHandles (g, { uncut });
}
} // namespace faltung
