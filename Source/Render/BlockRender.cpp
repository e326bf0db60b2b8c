#include "Render/BlockRender.h"

#include "Base/Checkpoint.h"
#include "Engine/StreamConvolver.h"
#include "Engine/faltung/RealtimeConvolver.h"
#include "Mixing/Ducker.h"

#include <deque>

namespace faltung
{
namespace
{
/** RealtimeConvolver's work in double precision: each block is convolved whole, and its tail is kept for the next. */
class OverlapAdd
{
public:
    explicit OverlapAdd (const Kernel& kernel)
        : prepared (kernel), tailFrames (kernel.length() - 1), sums (kernel.outputs())
    {}

    void reset() { sums.assign (sums.size(), {}); }

    void process (const double* const* in, double* const* out, std::size_t frames)
    {
        std::size_t done = 0;

        for (auto& sum : sums)
            sum.resize (frames + tailFrames);

        StreamConvolver<double> convolver (prepared,
                                           [&] (const double* const* channels, std::size_t count)
                                           {
                                               for (std::size_t c = 0; c < sums.size(); ++c)
                                                   for (std::size_t n = 0; n < count; ++n)
                                                       sums[c][done + n] += channels[c][n];

                                               done += count;
                                           });
        convolver.push (in, frames);
        convolver.finish (tailFrames);

        for (std::size_t c = 0; c < sums.size(); ++c)
        {
            std::copy_n (sums[c].begin(), frames, out[c]);
            sums[c].erase (sums[c].begin(), sums[c].begin() + static_cast<std::ptrdiff_t> (frames));
        }
    }

private:
    OfflineKernel<double> prepared;
    std::size_t tailFrames;
    std::vector<Taps> sums;
};

template <typename T, typename Convolver>
class Blocks final : public BlockRender
{
public:
    Blocks (const PreparedKernel& prepared, const Settings& settings)
        : dryRoute (RenderKernel::dryRouteOf (prepared, settings)), convolver (prepared.kernel),
          outputs (prepared.kernel.outputs()), gains (Gains::of (settings, 1)),
          gain (static_cast<T> (settings.gain.factor())), ducking (Ducking::of (settings, prepared.rate)),
          ducker (prepared.rate), delayed (prepared.kernel.inputs(), std::deque<T> (prepared.kernel.timeZero()))
    {}

    void reset() override
    {
        convolver.reset();
        ducker.reset();

        for (auto& channel : delayed)
            std::fill (channel.begin(), channel.end(), T {});
    }

    void process (const InterleavedFrames& block, const Allocate& allocate) override
    {
        const auto frames = block.frames(), outBytes = frames * outputs * bytesOf (block.packing);
        const Channels<T> in (delayed.size(), roundUp (frames, vectorFrames)),
            out (outputs, roundUp (frames, vectorFrames));
        std::vector<std::byte> packed (std::max (block.bytes.size(), outBytes) + packingSlack);
        std::copy (block.bytes.begin(), block.bytes.end(), packed.begin());

        if (! samples.unpack (packed.data(), block.packing, in.size(), frames, in.data()))
            throw Error ("{}: a sample is NaN, infinite or out of range; fix it", block.name);

        if (frames > 0)
            mix (in, out, frames);

        if (! samples.pack (out.data(), outputs, frames, gain, { block.packing }, 0, packed.data()).finite)
            throw Error ("{}: the result is too large for floating point; lower `gain`", block.name);

        std::copy_n (packed.data(), outBytes, allocate (frames, outputs));
    }

private:
    void mix (const Channels<T>& in, const Channels<T>& out, std::size_t frames)
    {
        inPieces (
            frames,
            [&] (std::size_t first, std::size_t last)
            {
                std::array<T*, Kernel::maxChannels> from {}, to {};
                const auto skip = [first] (T* channel) { return channel + first; };
                std::transform (in.data(), in.data() + in.size(), from.begin(), skip);
                std::transform (out.data(), out.data() + out.size(), to.begin(), skip);
                convolver.process (from.data(), to.data(), last - first);
            },
            1 << 20);

        for (std::size_t c = 0; c < delayed.size() && ! delayed[c].empty(); ++c)
        {
            delayed[c].insert (delayed[c].end(), in[c], in[c] + frames);
            std::copy_n (delayed[c].begin(), frames, in[c]);
            delayed[c].erase (delayed[c].begin(), delayed[c].begin() + static_cast<std::ptrdiff_t> (frames));
        }

        if (std::vector<T> duckGains (frames);
            ducker.process (ducking, in.data(), in.size(), frames, duckGains.data(), frames))
            stage.duck (dryRoute, duckGains.data(), out.data(), frames);

        stage.process (dryRoute, in.data(), frames, out.data(), frames, gains);
    }

    DryRoute dryRoute;
    Convolver convolver;
    std::size_t outputs;
    GainRamp gains;
    T gain;
    Ducking ducking;
    Ducker ducker;
    std::vector<std::deque<T>> delayed; ///< The dry signal waits for the kernel's time zero.
    Samples<T> samples = Samples<T>::get();
    OutputStage<T> stage;
};
} // namespace

std::unique_ptr<BlockRender> BlockRender::make (const RenderJob& job, const Sources& sources, const AudioKind& kind)
{
    if (job.level || job.tail == Tail::wrap)
        throw UsageError ("`{}` needs the whole input, which a stream does not have", job.level ? "level" : "tail");

    const auto prepared = makeKernel (job.settings, sources, kind.rate, kind.layout);

    if (kind.precision == Precision::float32)
        return std::make_unique<Blocks<float, RealtimeConvolver>> (prepared, job.settings);

    return std::make_unique<Blocks<double, OverlapAdd>> (prepared, job.settings);
}
} // namespace faltung
