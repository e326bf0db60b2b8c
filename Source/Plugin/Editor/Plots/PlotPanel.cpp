#include "Plugin/Editor/Plots/PlotPanel.h"

#include "Plugin/Core/Patch/SoundKind.h"
#include "Plugin/Editor/Theme.h"

namespace faltung
{
PlotPanel::PlotPanel (Processor& owner)
    : floorPlan (owner), envelope (owner), tone (owner), bands (owner), bell (owner), smoothing (owner)
{
    for (auto* view :
         std::initializer_list<Component*> { &floorPlan, &envelope, &tone, &bands, &bell, &smoothing, &routing })
        addChildComponent (view);
}

std::vector<PlotView*> PlotPanel::viewsFor (const Patch& patch, Page page)
{
    const auto kind = soundKindOf (patch);

    if (! patch.hasIr())
        return kind == SoundKind::gaussian ? std::vector<PlotView*> { &bell, &smoothing } : std::vector<PlotView*> {};

    if (page == Page::time || page == Page::parts)
        return { &envelope };

    if (page == Page::bands)
        return { &bands, &envelope };

    if (page == Page::tone || kind == SoundKind::cabinet)
        return { &tone };

    return kind == SoundKind::room ? std::vector<PlotView*> { &floorPlan, &envelope }
                                   : std::vector<PlotView*> { &envelope };
}

void PlotPanel::show (const Patch& patch, const std::shared_ptr<const PlotData>& plotData, Page page, bool isNarrow)
{
    auto views = viewsFor (patch, page);
    views.resize (std::min<std::size_t> (views.size(), isNarrow ? 1 : 2));
    auto area = getLocalBounds();

    routing.setVisible (plotData && ! plotData->isRoutingPlain && ! views.empty() && ! isNarrow);
    routing.setBounds (
        area.removeFromRight (routing.isVisible() ? 200 : 0).withTrimmedLeft (20).reduced (0, 10).translated (-10, 0));
    routing.show (plotData.get());
    envelope.follow (page);

    for (auto* view : std::initializer_list<PlotView*> { &floorPlan, &envelope, &tone, &bands, &bell, &smoothing })
        view->setVisible (std::count (views.begin(), views.end(), view) > 0);

    for (auto* view : views)
    {
        view->setBounds (
            view == views.back()
                ? area
                : area.removeFromLeft (area.getWidth() * (view == &bell ? 42 : 54) / 100).withTrimmedRight (8));
        view->show (patch, plotData);
    }

    const auto* missing = patch.parameters.source() == SourceKind::file
                              ? "Drop an impulse response here, or click Browse.\nTwo files make a left and right pair."
                              : "The sound passes through unchanged.\nChoose a source above.";

    if (const juce::String next = views.empty() ? missing : ""; std::exchange (message, next) != next)
        repaint();
}

void PlotPanel::paint (juce::Graphics& g)
{
    if (routing.isVisible())
        paintPanel (g, routing.getBounds().expanded (10).toFloat(), palette::panel, {});

    if (message.isEmpty())
        return;

    paintPanel (g, getLocalBounds().toFloat(), palette::well, {});
    g.setFont (uiFont (17));
    g.drawFittedText (message, getLocalBounds(), juce::Justification::centred, 2);
}
} // namespace faltung
