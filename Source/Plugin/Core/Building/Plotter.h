#pragma once

#include "Plugin/Core/Building/PlotData.h"

#include <mutex>

namespace faltung
{
/** Measures kernels for the editor. One thread at a time may plot, and any thread may read. */
class Plotter
{
public:
    /** It can be cancelled. The decay by band takes longest, so it comes last, and stops as soon as `isOvertaken`. */
    void plot (const std::shared_ptr<const BuiltKernel>&, KernelMaker&, const std::function<bool()>& isOvertaken);

    bool hasPlotted (const std::shared_ptr<const BuiltKernel>&) const;

    /** Null before the first. */
    std::shared_ptr<const PlotData> latest() const;

private:
    void publish (const PlotData&);

    mutable std::mutex mutex;
    std::shared_ptr<const PlotData> data;
    std::weak_ptr<const BuiltKernel> plotted;
};
} // namespace faltung
