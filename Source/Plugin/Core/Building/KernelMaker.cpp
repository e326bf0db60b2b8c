#include "Plugin/Core/Building/KernelMaker.h"

#include "Kernels/Error.h"

namespace faltung
{
namespace
{
/** Sigma moves the Gaussian's center, and the latency must not move with it. */
void delayTimeZero (Kernel& kernel, std::size_t latency)
{
    const auto padding = latency - kernel.timeZero();

    for (std::size_t path = 0; path < kernel.inputs() * kernel.outputs() && padding > 0; ++path)
    {
        if (auto taps = kernel.path (path / kernel.outputs(), path % kernel.outputs()); ! taps.empty())
        {
            taps.insert (taps.begin(), padding, 0.0);
            kernel.setPath (path / kernel.outputs(), path % kernel.outputs(), std::move (taps));
        }
    }

    kernel.setTimeZero (latency);
}
} // namespace

std::string describeProblem (const std::exception& problem)
{
    return dynamic_cast<const std::bad_alloc*> (&problem) != nullptr ? "There is not enough memory for this response"
                                                                     : problem.what();
}

std::shared_ptr<const Response> KernelMaker::sourceFor (const Patch& patch, const Settings& settings)
{
    if (! settings.ir.empty())
        return { patch.details.file, &patch.details.file->response };

    if (! settings.room.isSet())
        return nullptr;

    if (const std::array key { settings.roomSeconds(), settings.damping.value, settings.seed.value }; key != roomKey)
    {
        room = makeRoom (settings);
        roomKey = key;
    }

    return room;
}

std::shared_ptr<const BuiltKernel> KernelMaker::build (const Patch& patch, const Layout& layout)
{
    auto built = std::make_shared<BuiltKernel> (BuiltKernel { layout, patch.toSettings (layout) });
    built->settings.mix = built->settings.gain = built->settings.width = {};
    const auto latency = patch.latency (layout.rate);

    try
    {
        built->source = sourceFor (patch, built->settings);

        if (last && last->layout == layout && last->settings == built->settings && last->source == built->source
            && last->prepared.kernel.timeZero() == latency)
            return last;

        built->prepared = makeKernel (built->settings, { built->source }, layout.rate, layout.inputs);
        delayTimeZero (built->prepared.kernel, latency);
    }
    catch (const std::exception& problem)
    {
        built->problem = describeProblem (problem);
        built->prepared = { Kernel (layout.inputs, layout.outputs), {}, layout.rate };
        built->prepared.kernel.setTimeZero (latency);
    }

    return last = built;
}
} // namespace faltung
