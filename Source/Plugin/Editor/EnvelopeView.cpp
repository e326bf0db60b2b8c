#include "Plugin/Editor/EnvelopeView.h"

#include "Plugin/Editor/Theme.h"

namespace faltung
{
namespace
{
constexpr std::array handles { Param::fadeIn, Param::length, Param::start };
constexpr double rangeDb = 80;
} // namespace

EnvelopeView::EnvelopeView (Processor& owner) : processor (owner)
{
    setTitle ("Envelope");
    setComponentID ("envelope");
    setTooltip ("The kernel that is being convolved, in dB below its peak, in front of its uncut source. Drag a handle "
                "to cut or fade it; double-click one to undo that.");
}

EnvelopeView::~EnvelopeView()
{
    if (dragged)
        processor.parameter (*dragged).endChangeGesture();
}

void EnvelopeView::pictureChanged()
{
    if (dragged)
        return;

    if (picture->hasResponse)
        across = { std::min ({ 0.0, picture->kernelZero, picture->kernel.from }),
                   std::clamp (picture->kernel.to, picture->source.to, picture->source.to + picture->latencySeconds) };
    else
        across = { std::min (picture->kernel.from, -0.0001), std::max (picture->kernel.to, 0.0001) };
}

void EnvelopeView::refresh (const Positions& now)
{
    if (std::any_of (handles.begin(), handles.end(), [&] (Param param) { return now[param] != positions[param]; })
        || now.source() != positions.source())
        repaint();

    positions = now;
}

double EnvelopeView::timeOf (Param param) const
{
    const auto start =
        std::min (picture->sourceOffset + picture->stretch * positions.value (Param::start), picture->source.to);
    const auto after = param == Param::length ? picture->stretch * positions.value (param)
                                              : (param == Param::fadeIn ? positions.value (param) : 0);
    return std::min (start + after, picture->source.to);
}

juce::Rectangle<float> EnvelopeView::tabOf (Param param) const
{
    const auto area = plotArea();
    const auto x = xOf (timeOf (param));
    const auto width = param == Param::start ? 42.0F : 54.0F;

    // Each has a row of its own, so they never hide each other.
    const auto y =
        param == Param::start ? area.getBottom() - 18 : (param == Param::fadeIn ? area.getY() : area.getY() + 20);
    const auto opensLeft = param == Param::length ? x - width > area.getX() : x + width > area.getRight();
    return { opensLeft ? x - width : x, y, width, 18 };
}

juce::Point<float> EnvelopeView::handleAt (Param param) const
{
    return tabOf (param).getCentre();
}

std::optional<Param> EnvelopeView::handleNear (juce::Point<float> point) const
{
    if (! picture || ! picture->hasResponse)
        return std::nullopt;

    for (const auto param : handles)
        if (tabOf (param).expanded (2).contains (point))
            return param;

    for (const auto param : { Param::start, Param::length })
        if (std::abs (point.x - xOf (timeOf (param))) < 6)
            return param;

    return std::nullopt;
}

void EnvelopeView::hover (std::optional<Param> param)
{
    if (std::exchange (hovered, param) != param)
        repaint();

    setMouseCursor (param ? juce::MouseCursor::LeftRightResizeCursor : juce::MouseCursor::NormalCursor);
}

void EnvelopeView::mouseMove (const juce::MouseEvent& event)
{
    hover (handleNear (event.position));
}

void EnvelopeView::mouseExit (const juce::MouseEvent&)
{
    hover (std::nullopt);
}

void EnvelopeView::mouseDown (const juce::MouseEvent& event)
{
    mouseUp (event);
    dragged = handleNear (event.position);

    if (dragged)
    {
        grabbedAt = timeOf (*dragged);
        processor.parameter (*dragged).beginChangeGesture();
    }
}

void EnvelopeView::mouseDrag (const juce::MouseEvent& event)
{
    if (! dragged || ! picture->hasResponse)
        return;

    const auto moved = static_cast<double> ((event.position.x - event.mouseDownPosition.x) / plotArea().getWidth())
                       * (across.high - across.low);
    const auto time = std::min (grabbedAt + moved, picture->source.to);
    const auto& spec = specOf (*dragged);
    auto value = (time - (*dragged == Param::start ? picture->sourceOffset : timeOf (Param::start)))
                 / (*dragged == Param::fadeIn ? 1 : picture->stretch);

    if (*dragged == Param::length && time >= picture->source.to)
        value = spec.most;

    processor.parameter (*dragged).setValueNotifyingHost (spec.positionOf (value));
    refresh (processor.instance().patch.positions());
}

void EnvelopeView::mouseUp (const juce::MouseEvent&)
{
    if (const auto param = std::exchange (dragged, std::nullopt))
    {
        processor.parameter (*param).endChangeGesture();
        pictureChanged();
        repaint();
    }
}

void EnvelopeView::mouseDoubleClick (const juce::MouseEvent& event)
{
    if (const auto param = handleNear (event.position))
    {
        auto& parameter = processor.parameter (*param);
        parameter.beginChangeGesture();
        parameter.setValueNotifyingHost (parameter.getDefaultValue());
        parameter.endChangeGesture();
    }
}

void EnvelopeView::paintTimes (juce::Graphics& g) const
{
    const Scale delay { across.low - picture->kernelZero, across.high - picture->kernelZero };
    const auto isShort = delay.high - delay.low < 1;

    for (const auto tick : delay.ticks (7))
        if (tick >= 0 || ! picture->hasResponse)
            paintColumn (g, tick + picture->kernelZero,
                         toJuce (delay.label (isShort ? 1000 * tick : tick)) + (isShort ? " ms" : " s"));
}

void EnvelopeView::paintEnvelopes (juce::Graphics& g) const
{
    const auto area = plotArea();
    const auto heightOf = [&] (double level)
    { return area.getHeight() / 2 * static_cast<float> (std::max (0.0, 1 + level / rangeDb)); };

    for (const auto level : { 0, -30, -60 })
        for (const auto side : { -1.0F, 1.0F })
            paintRow (g, area.getCentreY() + side * heightOf (level), juce::String (level));

    const juce::Graphics::ScopedSaveState saved (g);
    g.reduceClipRegion (area.toNearestInt());

    for (const auto* trace : { &picture->source, &picture->kernel })
    {
        const auto count = trace->channels.size();

        // A single channel is on both sides. Of a true-stereo kernel, each side has the two paths that lead to it.
        for (std::size_t c = 0; count > 0 && c < std::max<std::size_t> (count, 2); ++c)
        {
            const auto side = c % 2 == 0 ? -1.0F : 1.0F;
            const auto color = c % 2 == 0 || count == 1 ? palette::left : palette::right;
            const auto line = curve (trace->channels[c % count], xOf (trace->from), xOf (trace->to),
                                     [&] (double level) { return area.getCentreY() + side * heightOf (level); });

            if (trace == &picture->source)
                g.setColour (palette::control.withAlpha (0.75F));
            else
                g.setGradientFill (juce::ColourGradient::vertical (
                    color.withAlpha (count > 2 ? 0.3F : 0.45F), area.getCentreY(),
                    color.withAlpha (count > 2 ? 0.6F : 1.0F), area.getCentreY() + side * area.getHeight() / 2));

            fillTo (g, line, area.getCentreY());
        }
    }
}

void EnvelopeView::paintMask (juce::Graphics& g) const
{
    const auto area = plotArea();
    const auto& taps = picture->kernel.channels.front();
    const auto lowest = std::min (0.0, *std::min_element (taps.begin(), taps.end()));
    const auto toY = [&] (double tap)
    { return area.getBottom() - area.getHeight() * static_cast<float> ((tap - lowest) / (1 - lowest)); };

    for (const auto level : { 0.0, 0.5, 1.0 })
        paintRow (g, toY (level), juce::String (level, level == 0.5 ? 1 : 0));

    const auto line = curve (taps, xOf (picture->kernel.from), xOf (picture->kernel.to), toY);
    g.setGradientFill (
        juce::ColourGradient::vertical (palette::left.withAlpha (0.55F), palette::left.withAlpha (0.08F), area));
    fillTo (g, line, toY (0));
    g.setColour (palette::left);
    g.strokePath (line, juce::PathStrokeType (1.8F, juce::PathStrokeType::curved));

    if (taps.size() == 1)
        g.fillRect (area.withX (xOf (picture->kernel.from) - 1).withWidth (2));
}

void EnvelopeView::paintHandle (juce::Graphics& g, Param param) const
{
    const auto area = plotArea();
    const auto x = xOf (timeOf (param));
    const auto isActive = param == dragged || param == hovered;
    g.setColour (palette::accent.withAlpha (isActive ? 1 : 0.7F));

    if (param == Param::fadeIn)
        g.drawLine (xOf (timeOf (Param::start)), area.getCentreY(), x, area.getY(), 1.3F);
    else
        g.fillRect (area.withX (x - 0.75F).withWidth (1.5F));

    g.setColour (isActive ? palette::accent.brighter (0.5F) : palette::accent);
    g.fillRoundedRectangle (tabOf (param), 3);
    g.setColour (palette::window);
    g.setFont (uiFont (13, Weight::bold));
    g.drawText (toJuce (specOf (param).name), tabOf (param), juce::Justification::centred, false);
}

void EnvelopeView::paint (juce::Graphics& g)
{
    paintPanel (g, getLocalBounds().toFloat(), palette::well,
                picture && picture->isMaskAlone ? "Gaussian weights" : "Envelope (dB)");

    if (! picture)
        return;

    if (! picture->hasResponse && ! picture->isMaskAlone)
    {
        g.setColour (palette::quiet);
        g.setFont (uiFont (17));
        g.drawFittedText (
            positions.source() == SourceKind::file
                ? "Drop an impulse response here, or click Load.\nTwo files make a left and right pair."
                : "The sound passes through unchanged.\nChoose Room or File above, or a smoothing range below.",
            getLocalBounds(), juce::Justification::centred, 2);
        return;
    }

    paintTimes (g);

    if (picture->isMaskAlone)
        return paintMask (g);

    if (picture->kernel.channels.size() > 1)
        paintLegend (
            g,
            { { "Left", palette::left }, { "Right", palette::right }, { "Source", palette::faint.brighter (0.3F) } });

    paintEnvelopes (g);

    for (const auto param : handles)
        paintHandle (g, param);
}
} // namespace faltung
