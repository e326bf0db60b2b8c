#include "Render/RenderPass.h"

#include "Base/ArrayMath.h"
#include "Base/Denormals.h"
#include "Base/Messages/Diagnostic.h"
#include "Mixing/Ducker.h"
#include "Mixing/OutputStage.h"
#include "Render/ExactRuns.h"

#include <algorithm>
#include <future>
#include <mutex>

namespace faltung
{
namespace
{
/** Delays packed frames. */
class ByteDelay
{
public:
    explicit ByteDelay (std::size_t bytes) : ring (bytes) {}

    void process (const std::byte* in, std::byte* out, std::size_t bytes)
    {
        for (std::size_t done = 0; done < bytes;)
        {
            const auto count = std::min (bytes - done, ring.size() - at);
            std::copy_n (ring.data() + at, count, out + done);
            std::copy_n (in + done, count, ring.data() + at);
            at = (at + count) % ring.size();
            done += count;
        }
    }

private:
    std::vector<std::byte> ring;
    std::size_t at = 0;
};

template <typename T>
class Pipeline
{
public:
    Pipeline (const RenderPass& request, const OfflineKernel<T>& transformed)
        : pass (request), kernel (pass.kernel), lanes (laneCount (pass, transformed.plan)),
          convolver (transformed, lanes.size(), mostInputFrames (pass)),
          input (pass.reader, pass.framing.edge, pass.framing.before, pass.framing.after, pass.tap),
          subtractsWet (kernel.renormalizer && pass.settings.residual),
          delaysDry ((pass.settings.hasDry() || subtractsWet || ducking.isOn()) && kernel.timeZero > 0),
          dryDelay (delaysDry ? kernel.timeZero * inBytes : 0)
    {
        for (auto& lane : lanes)
        {
            lane.packed = AlignedBuffer<std::byte> (chunkFrames * std::max (inBytes, outBytes) + packingSlack);

            lane.duckGains.resize (ducking.isOn() ? chunkFrames : 0);

            if (delaysDry)
            {
                lane.packedDry = AlignedBuffer<std::byte> (chunkFrames * inBytes + packingSlack);
                lane.dry = Channels<T> (kernel.inputs, chunkFrames);
            }
        }
    }

    void run()
    {
        std::vector<std::future<void>> helpers;
        std::promise<bool> allStarted;
        const auto start = allStarted.get_future().share();

        try
        {
            for (std::size_t lane = 1; lane < lanes.size(); ++lane)
                helpers.push_back (std::async (std::launch::async,
                                               [this, lane, start] { return start.get() ? runLane (lane) : void(); }));
        }
        catch (const std::system_error&)
        {
            allStarted.set_value (false);
            throw Error ("{}: cannot start {} threads; lower `jobs`", pass.reader.name(), lanes.size());
        }

        allStarted.set_value (true);
        runLane (0);
        helpers.clear();

        if (failure)
            std::rethrow_exception (failure);

        if (! extremes.finite)
            throw Error ("{}: the result is too large for floating point; lower `gain`, or check the kernel's level",
                         pass.reader.name());
    }

private:
    struct Lane
    {
        AlignedBuffer<std::byte> packed, packedDry; ///< The first holds the input, and later the output.
        Channels<T> dry;
        std::vector<T> duckGains;
        std::array<const T*, Kernel::maxChannels> keptDry {}; ///< These two point past the frames that are skipped.
        std::array<T*, Kernel::maxChannels> kept {};
    };

    struct Chunk
    {
        std::uint64_t index = 0, start = 0, inputEnd = 0;
        std::size_t inputFrames = 0, frames = 0, skipped = 0;
        Extremes extremes;
    };

    static std::uint64_t mostInputFrames (const RenderPass& pass)
    {
        const auto frames = pass.reader.lengthIsCertain() ? pass.reader.expectedFrames() : std::nullopt;
        return frames ? pass.framing.before + *frames + pass.framing.after : UINT64_MAX;
    }

    static std::size_t laneCount (const RenderPass& pass, const OfflinePlan& plan)
    {
        const auto frames = pass.reader.expectedFrames().value_or (std::uint64_t { 1 } << 40) + pass.kernel.length;
        return static_cast<std::size_t> (std::min<std::uint64_t> (pass.threads, frames / plan.chunkFrames() + 1));
    }

    /** Every chunk that is begun takes all its turns, whatever goes wrong, or the other lanes would wait for ever. */
    void runLane (std::size_t first) noexcept
    {
        const ScopedFlushDenormals flush;
        auto& lane = lanes[first];

        for (std::uint64_t index = first;; index += lanes.size())
        {
            Chunk chunk { index, index * chunkFrames };
            reading.pass (index, [&] { attempt (chunk, [&] { read (lane, chunk); }); });

            if (chunk.frames == 0)
                return;

            attempt (chunk, [&] { unpack (lane, chunk); });

            if (ducker)
                following.pass (index, [&] { attempt (chunk, [&] { followInput (lane, chunk); }); });

            convolver.process (index, chunk.inputEnd, chunk.frames);
            attempt (chunk, [&] { mixAndPack (lane, chunk); });
            writing.pass (index, [&] { attempt (chunk, [&] { write (lane, chunk); }); });
        }
    }

    template <typename Action>
    void attempt (const Chunk& chunk, Action&& action) noexcept
    {
        try
        {
            if (chunk.index < failedChunk)
                action();
        }
        catch (...)
        {
            const std::lock_guard lock (failureMutex);

            if (chunk.index < failedChunk)
            {
                failure = std::current_exception();
                failedChunk = chunk.index;
            }
        }
    }

    void read (Lane& lane, Chunk& chunk)
    {
        chunk.inputFrames = inputEnd == chunk.start ? input.read (lane.packed.data(), chunkFrames) : 0;
        chunk.inputEnd = inputEnd += chunk.inputFrames;

        const auto end = inputEnd == 0 ? 0 : inputEnd + pass.framing.overhang;
        const auto within = [&] (std::uint64_t frame)
        { return static_cast<std::size_t> (std::clamp (frame, chunk.start, chunk.start + chunkFrames) - chunk.start); };
        chunk.frames = within (end);
        chunk.skipped = std::min (within (pass.framing.skipped), chunk.frames);

        if (delaysDry)
        {
            std::fill (lane.packed.data() + chunk.inputFrames * inBytes, lane.packed.data() + chunk.frames * inBytes,
                       std::byte {});
            dryDelay.process (lane.packed.data(), lane.packedDry.data(), chunk.frames * inBytes);
        }
    }

    void unpack (Lane& lane, const Chunk& chunk)
    {
        const auto* channels = convolver.input (chunk.index);

        if (delaysDry)
            samples.unpack (lane.packedDry.data(), pass.reader.packing(), kernel.inputs, chunk.frames, lane.dry.data());

        if (samples.unpack (lane.packed.data(), pass.reader.packing(), kernel.inputs, chunk.inputFrames, channels))
            return;

        // The frames before the input are copies, so a fault among them is reported where it comes again.
        for (auto n =
                 static_cast<std::size_t> (std::max<std::uint64_t> (pass.framing.before, chunk.start) - chunk.start);
             n < chunk.inputFrames; ++n)
            for (std::size_t c = 0; c < kernel.inputs; ++c)
                if (! std::isfinite (channels[c][n]))
                    throw Error ("{}: {}, channel {}, is NaN, infinite or out of range; fix it", pass.reader.name(),
                                 pass.reader.describePosition (chunk.start + n - pass.framing.before), c + 1);
    }

    /** The ducker also hears the frames that are skipped, which bring it to a loop's steady state. */
    void followInput (Lane& lane, const Chunk& chunk)
    {
        ducker->process (ducking, delaysDry ? lane.dry.data() : convolver.input (chunk.index), kernel.inputs,
                         delaysDry ? chunk.frames : chunk.inputFrames, lane.duckGains.data(), chunk.frames);
    }

    void mixAndPack (Lane& lane, Chunk& chunk)
    {
        const auto frames = chunk.frames - chunk.skipped;
        const auto dryFrames = delaysDry ? frames : chunk.inputFrames - std::min (chunk.inputFrames, chunk.skipped);
        const auto* dry = delaysDry ? lane.dry.data() : convolver.input (chunk.index);
        const auto* wet = convolver.output (chunk.index);
        const auto skip = [&] (auto* channel) { return channel + chunk.skipped; };
        std::transform (dry, dry + kernel.inputs, lane.keptDry.begin(), skip);
        std::transform (wet, wet + kernel.outputs, lane.kept.begin(), skip);

        for (std::size_t c = 0; c < kernel.outputs && kernel.renormalizer; ++c)
        {
            kernel.renormalizer->apply (lane.kept[c], frames, chunk.start + chunk.skipped, chunk.inputEnd);

            if (subtractsWet)
                ArrayMath<T>::get().blend (lane.kept[c], -1, lane.keptDry[c], 1, dryFrames);
        }

        if (ducker)
            outputStage.duck (kernel.dry, lane.duckGains.data() + chunk.skipped, lane.kept.data(), frames);

        // The gain is left to the packing, which applies it at no cost.
        GainRamp gains (Gains::of (pass.settings, 1));
        outputStage.process (kernel.dry, lane.keptDry.data(), dryFrames, lane.kept.data(), frames, gains);

        const auto gain = static_cast<T> (pass.gain * pass.settings.gain.factor());
        chunk.extremes = samples.pack (lane.kept.data(), kernel.outputs, frames, gain, pass.quantizer,
                                       chunk.start + chunk.skipped - pass.framing.skipped, lane.packed.data());

        if (pass.quantizer.dither)
            keepExactRuns (lane.kept.data(), kernel.outputs, frames, gain, pass.quantizer, lane.packed.data());
    }

    void write (Lane& lane, const Chunk& chunk)
    {
        extremes.include (chunk.extremes);

        if (chunk.frames > chunk.skipped && extremes.finite)
            pass.sink (lane.packed.data(), chunk.frames - chunk.skipped, extremes);
    }

    const RenderPass& pass;
    const RenderKernel& kernel;
    Samples<T> samples = Samples<T>::get();
    OutputStage<T> outputStage;
    const Ducking ducking = Ducking::of (pass.settings, kernel.rate);
    std::optional<Ducker> ducker = ducking.isOn() ? std::optional (Ducker (kernel.rate)) : std::nullopt;
    std::vector<Lane> lanes;
    ChunkConvolver<T> convolver;
    std::size_t chunkFrames = convolver.chunkFrames();
    std::size_t inBytes = pass.reader.frameBytes(), outBytes = kernel.outputs * bytesOf (pass.quantizer.packing);

    PaddedInput input;
    bool subtractsWet, delaysDry;
    ByteDelay dryDelay;
    std::uint64_t inputEnd = 0;
    Turnstile reading, following, writing;
    Extremes extremes;

    std::mutex failureMutex;
    std::exception_ptr failure;
    std::atomic<std::uint64_t> failedChunk { UINT64_MAX };
};
} // namespace

Framing::Framing (const Settings& settings, const RenderKernel& kernel, Tail tail)
    : edge (tail == Tail::wrap ? Edge::wrap : settings.edge), skipped (kernel.timeZero), overhang (kernel.timeZero),
      past (std::max (kernel.length - 1 - kernel.timeZero,
                      Ducking::of (settings, kernel.rate).memoryFrames (kernel.rate)))
{
    const auto reach = kernel.length - 1;

    if (settings.hasIr() && tail != Tail::wrap)
    {
        overhang = tail == Tail::keep ? reach : kernel.timeZero;
    }
    else if (repeatsInput (edge) || edge == Edge::discard)
    {
        before = repeatsInput (edge) ? past : 0;
        after = repeatsInput (edge) ? kernel.timeZero : 0;
        skipped = repeatsInput (edge) ? past + kernel.timeZero : reach;
        overhang = 0;
    }
}

std::uint64_t Framing::outputFrames (std::uint64_t inputFrames) const noexcept
{
    const auto end = inputFrames == 0 ? 0 : before + inputFrames + after + overhang;
    return end - std::min<std::uint64_t> (end, skipped);
}

void RenderPass::run() const
{
    std::visit ([this] (const auto& transformed) { Pipeline (*this, transformed).run(); }, kernel.transformed);
}
} // namespace faltung
