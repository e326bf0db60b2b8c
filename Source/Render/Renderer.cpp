#include "Render/Renderer.h"

#include "Render/Finishing/Finish.h"
#include "Render/Finishing/Meters.h"
#include <algorithm>

namespace faltung
{
Renderer::Renderer (FrameSource& input, const RenderJob& given, const RenderKernel& kernel)
    : isLengthCertain (input.lengthIsCertain()),
      pass { input, given.settings, kernel, { given.settings, kernel, given.tail } }, job (given)
{
    if (job.level && job.level->measure != LevelTarget::Measure::inputEnergy && ! canMeterAt (input.rate()))
        throw Error ("{}: loudness and true peak cannot be measured at {} Hz; use `level` input", input.name(),
                     input.rate());

    if (const auto inputFrames = input.expectedFrames())
        frames = pass.framing.outputFrames (*inputFrames);

    chooseLoop();
}

void Renderer::chooseLoop()
{
    const auto length = pass.reader.expectedFrames().value_or (UINT64_MAX);
    auto loops = pass.reader.loops();
    std::erase_if (loops, [length] (const Loop& each) { return each.start >= length; });

    if (loops.empty() || pass.kernel.length == 1 || job.settings.mix.ratio() == 0)
        return;

    const auto forward = std::find_if (loops.begin(), loops.end(),
                                       [] (const Loop& each) { return each.direction == Loop::Direction::forward; });
    const auto isWhole = forward != loops.end() && forward->start == 0 && forward->end >= length;

    if (job.tail != Tail::wrap)
    {
        if (forward != loops.end() && (job.settings.hasIr() || ! isWhole || job.settings.edge != Edge::wrap))
            warnings.add ("its loop will click").fixes = { { "tail", "wrap", "makes it seamless" } };

        return;
    }

    if (forward == loops.end())
        warnings.add ("its loop does not run forward, so `tail` wrap has taken the whole input for the loop");
    else if (loops.size() > 1)
        warnings.add ("of its {} loops only the one from frame {} is seamless", loops.size(), forward->start);

    if (forward != loops.end() && ! isWhole)
        loop = *forward;
}

void Renderer::measure (std::size_t threads, const std::function<void (std::uint64_t)>& progress)
{
    pass.threads = threads;

    if (job.isMeasured() || loop)
        measured.emplace (pass, loop, job.isMeasured() ? progress : nullptr);

    if (! job.isMeasured())
        return;

    if (job.trimsTail())
        trimTail (*measured, *job.tailDb, pass.reader.rate());

    if (job.level)
    {
        const auto gain = gainDbForLevel (*measured, *job.level, pass.reader.rate(), pass.kernel.output);
        levelGainDb = gain.value_or (0);

        levelGain = measured->isRoundingNoise() ? 0 : Quantity { *levelGainDb, Unit::decibels }.factor();

        if (measured->isRoundingNoise() && measured->roundingEnergy() > 0)
            warnings.add (
                "nothing but rounding noise is left of the sound, so it is silent, and `level` has not raised it");
        else if (! gain && measured->input().energy > 0)
            warnings.add ("it is as good as silent, so `level` has left it as it is");
        else if (gain > 20.0 && measured->input().isFaint && job.level->measure != LevelTarget::Measure::inputEnergy)
            warnings.add ("its input may be only noise, and `level` has raised it by {:.0f} dB", *gain);
    }

    frames = measured->frames();
    isLengthCertain = true;
}

void Renderer::run (const Quantizer& quantizer, double gain, std::size_t threads, const RenderPass::Sink& sink)
{
    if (measured)
        return measured->pack (gain * levelGain, quantizer, sink);

    if (std::exchange (hasRun, true))
        pass.reader.rewind();

    RenderPass { pass.reader, pass.settings, pass.kernel, pass.framing, quantizer, gain, threads, sink }.run();
}
} // namespace faltung
