#include "Batch/RenderFile.h"

#include "Base/Messages/Diagnostic.h"
#include "Base/Threads.h"
#include "Files/Audio/AudioReader.h"
#include "Files/Audio/AudioWriter.h"
#include "Files/System/FileSystem.h"
#include "Render/Renderer.h"

#include <algorithm>

namespace faltung
{
namespace
{
/** An overshoot below a millionth is the arithmetic's rounding of a full-scale sample, and is clamped unannounced. */
bool overflows (const Extremes& extremes, const Quantizer& quantizer)
{
    const auto step = std::ldexp (1.0, 1 - quantizer.bits);
    const auto allowance = std::max (step / 2, 1e-6);
    return ! isFloat (quantizer.packing)
           && (extremes.highest > 1 - step + allowance || extremes.lowest < -1 - allowance);
}

/** The gain that leaves room for the dither, and no more. */
double fittingGain (const Extremes& extremes, const Quantizer& quantizer)
{
    const auto step = std::ldexp (1.0, 1 - quantizer.bits), room = quantizer.dither ? step : 0;
    return 1 / std::max (extremes.highest / (1 - step - room), -extremes.lowest / (1 - room));
}

class FileRenderer
{
public:
    FileRenderer (const BatchItem& item, Outcome& result, KernelCache& cache, const OutputOptions& given)
        : outcome (result), job (cache.job()), options (given), reader (openInput())
    {
        if (overwrite() == Overwrite::durably)
            reader.requireReadWhole();

        chooseFormat();

        try
        {
            const auto usual = outcome.format.encoding == Encoding::float64 ? Precision::float64 : Precision::float32;
            kernel = pickKernel (cache, item, { reader.rate(), reader.layout(), job.precision.value_or (usual) },
                                 outcome.pick, job.settings);
        }
        catch (const Error& problem)
        {
            throw Error (problem.diagnostic.within (reader.name()));
        }

        outcome.format.channels = kernel->outputs;
        outcome.inputChannels = kernel->inputs;
        outcome.routing = kernel->routing;
        outcome.kernelGainDb = kernel->gainDb;
        outcome.kernelWarnings = kernel->warnings;

        renderer.emplace (reader, job, *kernel);
        outcome.frames = job.trimsTail() ? std::nullopt : renderer->frames;
        requireFit();

        // Nobody expects tags of a pipe.
        if (! writesStream)
            for (const auto& loss : metadata().lossesIn (outcome.format))
                warn (loss.text);
        else if (const auto loss = metadata().layout().lossIn (outcome.format))
            warn (*loss);
    }

    void render (std::size_t threads, const std::function<void (double)>& progress)
    {
        if (const auto problem =
                options.makesFolders ? makeFolders (toPath (outcome.output).parent_path()) : std::error_code())
            throw Error ("{}: cannot make its folder: {}", outcome.output, problem.message());

        renderer->measure (threads, [this, progress] (std::uint64_t frames) { report (progress, frames, 0); });
        outcome.levelGainDb = renderer->levelGainDb;

        for (const auto& warning : renderer->warnings)
            warn (warning.text).fixes = warning.fixes;

        const auto* flag = job.level ? "`level`" : "`gain`";
        const auto canRepeat = (! reader.isPipe() || job.readsTwice()) && ! writesStream;
        const auto policy = options.onClip == OnClip::attenuate && ! canRepeat ? OnClip::clamp : options.onClip;

        if (! writeOutput (1, policy == OnClip::clamp, threads, progress))
        {
            const auto gain = fittingGain (extremes, quantizer);

            if (policy == OnClip::fail)
                throw Error ("{}: the result would clip, with its peak at {:+.2f} dBFS; lower {} by {:.2f} dB, or "
                             "use `bits` float",
                             reader.name(), toDecibels (extremes.peak()), flag,
                             std::ceil (-100 * toDecibels (gain)) / 100);

            writeOutput (gain, true, threads, progress, gain * extremes.peak());
            outcome.attenuationDb = -toDecibels (gain);
            warn (fmt::format ("lowered by {:.2f} dB so that it does not clip{}", outcome.attenuationDb,
                               job.level ? ", and misses `level` by that much" : ""));
        }
        else if (overflows (extremes, quantizer))
        {
            warn (fmt::format ("clipped: peaks of up to {:+.2f} dBFS were clamped{}; lower {}, or use `bits` float",
                               toDecibels (extremes.peak()),
                               policy != options.onClip ? ", since a pipe cannot be read or written twice" : "", flag));
        }

        if (outcome.frames == 0 && reader.expectedFrames() > 0 && job.settings.edge == Edge::discard)
            warn ("it is empty, since the mask is wider than the input and `edge` discard leaves nothing");

        outcome.peak = isFloat (quantizer.packing) ? extremes.peak() : std::min (extremes.peak(), 1.0);
        outcome.warnings.insert (outcome.warnings.begin(), reader.warnings().begin(), reader.warnings().end());
    }

    void rehearse()
    {
        OutputFile::requireWritable (outcome.output, overwrite(),
                                     options.makesFolders ? MissingFolders::make : MissingFolders::fail);
        outcome.warnings.insert (outcome.warnings.begin(), reader.warnings().begin(), reader.warnings().end());
    }

private:
    InputFile openInput() const
    {
        InputFile input (outcome.input);

        if (job.readsTwice())
            input.makeSeekable();

        return input;
    }

    void requireFit() const
    {
        if (kernel->outputs > kernel->inputs && outcome.format.misfit()
            && ! AudioFormat { outcome.format.container, outcome.format.encoding, outcome.format.rate, kernel->inputs }
                     .misfit())
            throw Error (
                "{}: {} cannot hold the {} channels that {} makes; pick some with `ir-channels`, or write .wav",
                outcome.output, outcome.format.containerName(), kernel->outputs,
                outcome.pick.ir.empty() ? "the IR" : outcome.pick.ir);

        AudioWriter::requireFit (outcome.output, outcome.format, length());
    }

    AudioWriter::Length length() const { return { renderer->frames, renderer->frames && renderer->isLengthCertain }; }

    /** Measuring counts as the first half of the work. */
    void report (const std::function<void (double)>& progress, std::uint64_t frames, double stagesDone) const
    {
        if (progress && renderer->frames)
            progress ((stagesDone
                       + std::min (1.0, static_cast<double> (frames) / static_cast<double> (*renderer->frames + 1)))
                      / (job.isMeasured() ? 2 : 1));
    }

    Diagnostic& warn (const std::string& text)
    {
        return outcome.warnings.add ("{}: {}", outcome.output == "-" ? "standard output" : outcome.output, text);
    }

    void chooseFormat()
    {
        auto& format = outcome.format = reader.format();
        format.container = writesStream
                               ? Container::wav
                               : containerForExtension (extensionOf (outcome.output)).value_or (format.container);
        format.encoding = nearestEncoding (format.container, options.encoding.value_or (format.encoding));

        if (options.encoding && (format.encoding != *options.encoding || format.isLossy()))
            throw Error ("{}: {} cannot hold the samples that `bits` asks for; leave that out, or write .wav",
                         outcome.output, format.description());

        if (format.encoding < reader.format().encoding && ! options.encoding && ! format.isLossy()
            && ! reader.format().isLossy())
            warn (fmt::format ("{} is the finest that the format has", format.description()));
    }

    bool isInPlace() const
    {
        const auto id = idOf (toPath (outcome.output));
        return id && id == (outcome.input == "-" ? idOfStandard (0) : idOf (toPath (outcome.input)));
    }

    Overwrite overwrite() const
    {
        if (options.existing != Existing::replace)
            return Overwrite::never;

        return isInPlace() ? Overwrite::durably : Overwrite::allowed;
    }

    Metadata metadata() const
    {
        auto carried = reader.metadata();

        if (kernel->output != reader.layout())
            carried.replaceLayout (SpeakerLayout::of (kernel->output));

        if (! job.settings.hasIr() && job.settings.edge == Edge::discard)
            carried.keepFrames (kernel->length - 1 - kernel->timeZero, renderer->frames.value_or (UINT32_MAX));

        return carried;
    }

    /** Unless it may clamp, it only measures once it has met an overflow, and returns false. */
    bool writeOutput (double gain, bool mayClamp, std::size_t threads, const std::function<void (double)>& progress,
                      std::optional<double> expectedPeak = {})
    {
        AudioWriter writer (outcome.output, overwrite(), outcome.format, metadata(), length());
        quantizer = writer.quantizer();
        quantizer.dither = options.dither && quantizer.bits <= 16;
        extremes = {};
        std::uint64_t frames = 0;

        const auto sink = [&] (const std::byte* samples, std::size_t count, const Extremes& soFar)
        {
            extremes = soFar;
            frames += count;

            if (mayClamp || ! overflows (extremes, quantizer))
                writer.write (samples, count);

            report (progress, frames, job.isMeasured() ? 1 : 0);
        };

        renderer->run (quantizer, gain, threads, sink);

        outcome.frames = frames;

        if (! mayClamp && overflows (extremes, quantizer))
            return false;

        if (expectedPeak && std::abs (extremes.peak() - *expectedPeak) > 1e-5)
            reader.refuseChange();

        reader.close();
        writer.commit();
        return true;
    }

    Outcome& outcome;
    RenderJob job; ///< With the values that this output has drawn.
    const OutputOptions& options;
    AudioReader reader;
    const bool writesStream = OutputFile::isStream (outcome.output);
    std::shared_ptr<const RenderKernel> kernel;
    std::optional<Renderer> renderer;
    Quantizer quantizer;
    Extremes extremes;
};

/** An input that has gone bad since is skipped all the same. */
Outcome skip (const BatchItem& item, KernelCache& cache, const OutputOptions& options)
{
    Outcome rehearsed { item.input, item.output }, skipped { item.input, item.output, Outcome::Status::skipped };

    try
    {
        if (options.picksForSkipped && ! (cache.pool().empty() && cache.ranges().empty()))
            static_cast<void> (FileRenderer (item, rehearsed, cache, options));
    }
    catch (const Error&) // NOLINT(bugprone-empty-catch)
    {}

    skipped.pick.ir = rehearsed.pick.ir;
    skipped.pick.varied = rehearsed.pick.varied;
    return skipped;
}
} // namespace

Outcome renderFile (const BatchItem& item, KernelCache& cache, const OutputOptions& options, std::size_t threads,
                    const std::function<void (double)>& progress)
{
    const auto &input = item.input, &output = item.output;
    Outcome outcome { input, output }, failed = outcome;
    const ScopedThreads forKernel (threads);

    try
    {
        if (options.existing == Existing::skip && output != "-" && kindOf (toPath (output)) == FileKind::regular)
            return skip (item, cache, options);

        OutputFile::requireFree (output, options.existing == Existing::replace ? Overwrite::allowed : Overwrite::never);
        FileRenderer file (item, outcome, cache, options);

        if (options.isDryRun)
            file.rehearse();
        else
            file.render (threads, progress);

        outcome.status = Outcome::Status::ok;
        return outcome;
    }
    catch (const Error& problem)
    {
        failed.error = problem.diagnostic;
    }
    catch (const std::bad_alloc&)
    {
        failed.error =
            Error ("{}: there is not enough memory for this kernel; shorten it, or lower `jobs`", input).diagnostic;
    }
    catch (const std::exception& problem)
    {
        failed.error = Error ("{}: {}", input, problem.what()).diagnostic;
    }

    failed.pick = std::move (outcome.pick);
    return failed;
}
} // namespace faltung
