#pragma once

#include "Render/Finishing/MeasuredRender.h"

namespace faltung
{
/** Renders one input by one job: frames in, frames out. What goes wrong throws Error. */
class Renderer
{
public:
    /** All three have to outlive it. */
    Renderer (FrameSource&, const RenderJob&, const RenderKernel&);

    /** If the job isMeasured(), this renders once to find the level and the tail. It comes before run().
        `progress` is told how many frames there are so far.
    */
    void measure (std::size_t threads, const std::function<void (std::uint64_t)>& progress = {});

    /** Hands the whole result to the sink, times `gain`. It may be called again, if the input can rewind. */
    void run (const Quantizer&, double gain, std::size_t threads, const RenderPass::Sink&);

    std::optional<std::uint64_t>
        frames;           ///< The output's length. Until measure(), it includes a tail that will be trimmed.
    bool isLengthCertain; ///< False while the input may turn out longer or shorter than it says.
    std::optional<double> levelGainDb;
    Warnings warnings; ///< They do not name the output, which the caller adds.

private:
    void chooseLoop();

    RenderPass pass;
    const RenderJob& job;
    std::optional<Loop> loop; ///< The loop that the tail wraps around, unless that is the whole input.
    std::optional<MeasuredRender> measured;
    double levelGain = 1;
    bool hasRun = false;
};
} // namespace faltung
