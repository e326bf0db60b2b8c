#include "Plugin/Editor/Plots/EnvelopeView.h"

#include "Plugin/Editor/Theme.h"

namespace faltung
{
namespace
{
constexpr double rangeDb = 80;
constexpr float tabHeight = 18;

float tabWidth (Param param)
{
    return 12 + 6.2F * static_cast<float> (specOf (param).name.size());
}
} // namespace

EnvelopeView::EnvelopeView (Processor& owner) : PlotView (owner)
{
    setTitle ("Envelope");
    setComponentID ("envelope");
    setTooltip ("The kernel that is being convolved, in dB below its peak, in front of its uncut source. Drag a handle "
                "to shape it; double-click one to undo that.");
}

void EnvelopeView::showParts (bool shows)
{
    if (std::exchange (showsParts, shows) == shows || ! plotData)
        return;

    fitScales();
    repaint();
}

void EnvelopeView::fitScales()
{
    if (! plotData->hasIr)
        across = { std::min (plotData->kernel.from, -0.0001), std::max (plotData->kernel.to, 0.0001) };
    else if (showsParts)
        across = plotData->head;
    else
        across = { std::min ({ 0.0, plotData->kernelZero, plotData->kernel.from }),
                   std::clamp (plotData->kernel.to, plotData->uncutEnd,
                               plotData->uncutEnd + plotData->latencySeconds) };
}

double EnvelopeView::timeOf (Param param) const
{
    if (param == Param::earlyTime)
        return std::min (plotData->directPeak + std::max (directSeconds, parameters.value (param)), across.high);

    const auto start =
        std::min (plotData->sourceOffset + plotData->stretch * parameters.value (Param::start), plotData->uncutEnd);
    const auto after = param == Param::length ? plotData->stretch * parameters.value (param)
                                              : (param == Param::fadeIn ? parameters.value (param) : 0);
    return std::min (start + after, plotData->uncutEnd);
}

float EnvelopeView::yOfGain (Param param) const
{
    return plotArea().getBottom() - parameters[param] * plotArea().getHeight();
}

// Each has a row of its own, so they never hide each other. Row -1 is at the bottom.
PlotView::Handle EnvelopeView::timeHandle (Param param, int row) const
{
    const auto area = plotArea();
    const auto x = xOf (timeOf (param)), width = tabWidth (param);
    const auto y = row < 0 ? area.getBottom() - tabHeight : area.getY() + (tabHeight + 2) * static_cast<float> (row);
    const auto opensLeft = param == Param::length ? x - width > area.getX() : x + width > area.getRight();
    return { param, {}, { x, y }, { opensLeft ? x - width : x, y, width, tabHeight }, param != Param::fadeIn };
}

std::vector<PlotView::Handle> EnvelopeView::handles() const
{
    if (! showsParts)
        return { timeHandle (Param::fadeIn, 0), timeHandle (Param::start, -1), timeHandle (Param::length, 1) };

    const std::array borders { across.low, plotData->directPeak + directSeconds, timeOf (Param::earlyTime),
                               across.high };
    std::vector<Handle> all;

    for (const auto param : { Param::direct, Param::early, Param::late })
    {
        const juce::Point anchor (xOf ((borders[all.size()] + borders[all.size() + 1]) / 2), yOfGain (param));
        all.push_back ({ {}, param, anchor, juce::Rectangle (tabWidth (param), tabHeight).withCentre (anchor) });
    }

    all.push_back (timeHandle (Param::earlyTime, 0));
    return all;
}

double EnvelopeView::valueFor (Param param, juce::Point<float> anchor) const
{
    const auto time = std::min (acrossAt (anchor.x), showsParts ? across.high : plotData->uncutEnd);

    switch (param)
    {
        case Param::start: return (time - plotData->sourceOffset) / plotData->stretch;
        case Param::length:
            return time >= plotData->uncutEnd ? specOf (param).most
                                              : (time - timeOf (Param::start)) / plotData->stretch;
        case Param::fadeIn: return time - timeOf (Param::start);
        case Param::earlyTime: return time - plotData->directPeak;
        default: return specOf (param).valueAt ((plotArea().getBottom() - anchor.y) / plotArea().getHeight());
    }
}

void EnvelopeView::paintTimes (juce::Graphics& g) const
{
    const Scale delay { across.low - plotData->kernelZero, across.high - plotData->kernelZero };
    const auto isShort = delay.high - delay.low < 1;

    for (const auto tick : delay.ticks (getWidth() / 70))
        if (tick >= 0 || ! plotData->hasIr)
            paintColumn (g, tick + plotData->kernelZero,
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

    const auto* source = showsParts ? &plotData->sourceHead : &plotData->source;

    for (const auto* trace : { source, showsParts ? &plotData->kernelHead : &plotData->kernel })
    {
        const auto count = isSilent && trace != source ? 0 : trace->channels.size();

        // A single channel is on both sides. Of a true-stereo kernel, each side has the two paths that lead to it.
        for (std::size_t c = 0; count > 0 && c < std::max<std::size_t> (count, 2); ++c)
        {
            const auto side = c % 2 == 0 ? -1.0F : 1.0F;
            const auto color = c % 2 == 0 || count == 1 ? palette::left : palette::right;
            const auto line = curve (trace->channels[c % count], xOf (trace->from), xOf (trace->to),
                                     [&] (double level) { return area.getCentreY() + side * heightOf (level); });

            if (trace == source)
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
    const auto& taps = plotData->kernel.channels.front();
    const auto lowest = std::min (0.0, *std::min_element (taps.begin(), taps.end()));
    const auto toY = [&] (double tap)
    { return area.getBottom() - area.getHeight() * static_cast<float> ((tap - lowest) / (1 - lowest)); };

    for (const auto level : { 0.0, 0.5, 1.0 })
        paintRow (g, toY (level), juce::String (level, level == 0.5 ? 1 : 0));

    const auto line = curve (taps, xOf (plotData->kernel.from), xOf (plotData->kernel.to), toY);
    g.setGradientFill (
        juce::ColourGradient::vertical (palette::left.withAlpha (0.55F), palette::left.withAlpha (0.08F), area));
    fillTo (g, line, toY (0));
    g.setColour (palette::left);
    g.strokePath (line, juce::PathStrokeType (1.8F, juce::PathStrokeType::curved));

    if (taps.size() == 1)
        g.fillRect (area.withX (xOf (plotData->kernel.from) - 1).withWidth (2));
}

void EnvelopeView::paintGuides (juce::Graphics& g) const
{
    const auto area = plotArea();
    juce::Path path;

    if (showsParts)
    {
        const auto first = xOf (plotData->directPeak + directSeconds), second = xOf (timeOf (Param::earlyTime));
        path.startNewSubPath (area.getX(), yOfGain (Param::direct));

        for (const auto& [x, param] : { std::pair (first, Param::direct),
                                        { first, Param::early },
                                        { second, Param::early },
                                        { second, Param::late },
                                        { area.getRight(), Param::late } })
            path.lineTo (x, yOfGain (param));
    }
    else
    {
        path.startNewSubPath (xOf (timeOf (Param::start)), area.getCentreY());
        path.lineTo (xOf (timeOf (Param::fadeIn)), area.getY());
    }

    g.setColour (palette::accent.withAlpha (0.8F));
    g.strokePath (path, juce::PathStrokeType (1.4F));
}

void EnvelopeView::paint (juce::Graphics& g)
{
    paintPanel (g, getLocalBounds().toFloat(), palette::well,
                plotData && plotData->isMaskAlone ? "Gaussian weights" : (showsParts ? "Parts (dB)" : "Envelope (dB)"));

    if (! plotData)
        return;

    if (! plotData->hasIr && ! plotData->isMaskAlone)
    {
        g.setColour (palette::quiet);
        g.setFont (uiFont (17));
        g.drawFittedText (
            parameters.source() == SourceKind::file
                ? "Drop an impulse response here, or click Browse.\nTwo files make a left and right pair."
                : "The sound passes through unchanged.\nChoose Room or File above, or a range under Smooth.",
            getLocalBounds(), juce::Justification::centred, 2);
        return;
    }

    paintTimes (g);

    if (plotData->isMaskAlone)
        return paintMask (g);

    paintEnvelopes (g);
    paintGuides (g);
    const std::pair source (juce::String ("Source"), palette::faint.brighter (0.3F));

    if (plotData->kernel.channels.size() > 1)
        paintHandles (g, { { "Left", palette::left }, { "Right", palette::right }, source });
    else
        paintHandles (g, { source });
}
} // namespace faltung
