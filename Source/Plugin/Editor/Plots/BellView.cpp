#include "Plugin/Editor/Plots/BellView.h"

#include "Kernels/Sources/Mask.h"
#include "Plugin/Core/Patch/SoundKind.h"
#include "Plugin/Editor/Theme.h"

namespace faltung
{
void GaussianView::fitScales()
{
    if (sigma() > reach / 2 || sigma() < reach / 25)
        reach = std::exp2 (std::ceil (std::log2 (6000 * sigma()))) / 1000;
}

BellView::BellView (Processor& owner) : GaussianView (owner)
{
    up = { -1e-9, 1.1 };
    setTitle ("The Gaussian's weights");
    setComponentID ("bell");
    setTooltip ("Each moment of the output is the mean of the input around it, with these weights. Drag the handle for "
                "a wider or narrower bell.");
}

void BellView::fitScales()
{
    GaussianView::fitScales();
    across = { -reach, reach };
}

std::vector<PlotView::Handle> BellView::handles() const
{
    return { dot (Param::sigma, {}, { xOf (std::min (sigma(), reach)), yOf (std::exp (-0.5)) }, {}) };
}

void BellView::move (const Handle&, juce::Point<float> anchor, Patch& moved) const
{
    moved.parameters.setValue (Param::sigma, std::clamp (acrossAt (anchor.x), reach / 100, reach));
    fitSmoothingRange (moved.parameters);
}

void BellView::paint (juce::Graphics& g)
{
    constexpr std::size_t radius = 200;
    paintPanel (g, getLocalBounds().toFloat(), palette::well, "The bell");

    if (! hasContents() || reach == 0)
        return;

    const auto area = plotArea();
    paintTimes (g, 0, true);

    for (const auto level : { 0.0, 0.5, 1.0 })
        paintRow (g, yOf (level), juce::String (level, level == 0.5 ? 1 : 0));

    const auto weights = gaussianMask (sigma() / reach * radius, radius, 0).taps;
    const auto line =
        curve (weights, area.getX(), area.getRight(), [&] (double weight) { return yOf (weight / weights[radius]); });
    g.setGradientFill (
        juce::ColourGradient::vertical (palette::left.withAlpha (0.55F), palette::left.withAlpha (0.08F), area));
    fillTo (g, line, area.getBottom());
    g.setColour (palette::left);
    g.strokePath (line, juce::PathStrokeType (1.8F, juce::PathStrokeType::curved));

    const auto anchor = handles().front().anchor;
    g.setColour (palette::accent);
    g.drawLine ({ anchor.withX (xOf (0)), anchor }, 1.4F);
    paintHandles (g, { { "Sigma " + toJuce (timeText (sigma())) + ", cutoff "
                             + toJuce (frequencyText (gaussianSigmaOrCutoff (sigma()))),
                         palette::accent } });
}
} // namespace faltung
