#include "Plugin/Editor/Plots/SmoothingView.h"

#include "Base/Random.h"
#include "Engine/faltung/Convolve.h"
#include "Kernels/Shaping/Biquad.h"
#include "Kernels/Sources/Mask.h"
#include "Plugin/Editor/Theme.h"

namespace faltung
{
namespace
{
constexpr std::size_t points = 600;
constexpr double reachesInView = 10;

Taps exampleSignal()
{
    Taps signal (points);
    Random random (3);
    std::fill (signal.begin() + 50, signal.begin() + 190, 0.8);
    std::fill (signal.begin() + 290, signal.begin() + 302, 0.8);

    for (std::size_t n = 380; n < 560; ++n)
        signal[n] =
            (0.4 + 0.4 * (random.uniform() - 0.5)) * std::sin (static_cast<double> (n - 380) * std::numbers::pi / 180)
            + 0.3 * (random.uniform() - 0.5);

    return signal;
}

Taps smoothed (const Taps& signal, double sigmaPoints, bool isResidual)
{
    const auto mask = makeMask ({ .gaussian = { sigmaPoints, Unit::number }, .residual = isResidual }, {}, 1);
    const auto full = convolve (signal, mask.taps);
    return { full.data() + mask.center, full.data() + mask.center + signal.size() };
}

Taps highCutOf (const Taps& signal, double sigmaPoints)
{
    ImpulseResponse cut { { signal }, 1 };

    for (const auto& section : Biquad::lowPass (std::min (0.45, gaussianSigmaOrCutoff (sigmaPoints)), 4))
        section.apply (cut);

    return cut.channels.front();
}
} // namespace

SmoothingView::SmoothingView (Processor& owner) : GaussianView (owner)
{
    setTitle ("A signal before and after");
    setComponentID ("smoothing");
    setTooltip ("A step, a click and some noise, before and after the smoothing. A High cut of the same cutoff and 24 "
                "dB an octave comes late, and overshoots.");
}

void SmoothingView::fitScales()
{
    GaussianView::fitScales();
    across = { 0, reachesInView * reach };
    up = { value (Param::residual) > 0 ? -0.6 : -0.25, 1 };
}

void SmoothingView::paint (juce::Graphics& g)
{
    paintPanel (g, getLocalBounds().toFloat(), palette::well, "What it does");

    if (! hasContents() || reach == 0)
        return;

    const auto before = exampleSignal();
    const auto sigmaPoints = sigma() / across.high * points;
    const auto isResidual = value (Param::residual) > 0;
    paintTimes (g, 0, false);
    paintRow (g, yOf (0), "0");

    const auto stroke = [&] (const Taps& signal, juce::Colour color, float thickness)
    {
        g.setColour (color);
        g.strokePath (
            curve (signal, plotArea().getX(), plotArea().getRight(), [this] (double sample) { return yOf (sample); }),
            juce::PathStrokeType (thickness, juce::PathStrokeType::curved));
    };

    std::vector<std::pair<juce::String, juce::Colour>> legend { { "Before", palette::quiet },
                                                                { "After", palette::left } };
    stroke (before, palette::faint, 1.2F);

    if (! isResidual)
        stroke (highCutOf (before, sigmaPoints),
                legend.emplace_back ("High cut, to compare", palette::right.withAlpha (0.8F)).second, 1);

    stroke (smoothed (before, sigmaPoints, isResidual), palette::left, 2.2F);
    paintHandles (g, legend);
}
} // namespace faltung
