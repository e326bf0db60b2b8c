#include "Plugin/Core/Building/Plotter.h"

#include "Base/Checkpoint.h"

namespace faltung
{
void Plotter::plot (const std::shared_ptr<const BuiltKernel>& built, KernelMaker& maker,
                    const std::function<bool()>& isOvertaken)
{
    if (hasPlotted (built))
        return;

    try
    {
        PlotData next (*built, maker);
        const auto old = latest();
        next.bands = old ? old->bands : next.bands;
        publish (next);

        const ScopedCheck check ([&] { isOvertaken() ? throw Cancelled() : void(); });
        next.measureBands (*built);
        publish (next);
    }
    catch (const std::exception&) // NOLINT(bugprone-empty-catch): without memory the plots stay as they are
    {}

    const std::lock_guard lock (mutex);
    plotted = built;
}

void Plotter::publish (const PlotData& next)
{
    auto shared = std::make_shared<const PlotData> (next);
    const std::lock_guard lock (mutex);
    data.swap (shared);
}

bool Plotter::hasPlotted (const std::shared_ptr<const BuiltKernel>& built) const
{
    const std::lock_guard lock (mutex);
    return plotted.lock() == built;
}

std::shared_ptr<const PlotData> Plotter::latest() const
{
    const std::lock_guard lock (mutex);
    return data;
}
} // namespace faltung
