#include "Render/LoopRender.h"

#include <algorithm>
#include <cstring>

namespace faltung
{
namespace
{
using Bytes = std::vector<std::byte>;

constexpr double blendSeconds = 0.05;
constexpr std::size_t loopPieceFrames = 16384;

/** A stretch of another source, with frames from memory before and after it. */
class Splice final : public FrameSource
{
public:
    Splice (FrameSource& whole, Bytes framesBefore, std::uint64_t first, std::uint64_t end, Bytes framesAfter)
        : source (whole), before (std::move (framesBefore)), after (std::move (framesAfter)), from (first),
          frames (end - first)
    {
        rewind();
    }

    const std::string& name() const override { return source.name(); }
    std::uint32_t rate() const override { return source.rate(); }
    ChannelLayout layout() const override { return source.layout(); }
    Packing packing() const override { return source.packing(); }
    int bits() const override { return source.bits(); }
    std::optional<std::uint64_t> expectedFrames() const override
    {
        return frames + (before.size() + after.size()) / size;
    }
    bool lengthIsCertain() const override { return true; }

    void rewind() override
    {
        Bytes skipped (loopPieceFrames * size);
        givenBefore = given = givenAfter = 0;
        source.rewind();

        for (std::uint64_t at = 0; at < from && frames > 0; at += loopPieceFrames)
            readSource (skipped.data(), std::min<std::uint64_t> (loopPieceFrames, from - at));
    }

    std::size_t read (std::byte* out, std::size_t count) override
    {
        auto done = copy (before, givenBefore, out, count);
        const auto own = readSource (out + done * size, std::min<std::uint64_t> (count - done, frames - given));
        given += own;
        done += own;
        return done + copy (after, givenAfter, out + done * size, count - done);
    }

private:
    std::size_t readSource (std::byte* out, std::uint64_t count)
    {
        if (source.read (out, static_cast<std::size_t> (count)) != count)
            source.refuseChange();

        return static_cast<std::size_t> (count);
    }

    std::size_t copy (const Bytes& held, std::uint64_t& position, std::byte* out, std::size_t most) const
    {
        const auto count = std::min (most, held.size() / size - static_cast<std::size_t> (position));
        std::copy_n (held.data() + position * size, count * size, out);
        position += count;
        return count;
    }

    FrameSource& source;
    const Bytes before, after;
    const std::uint64_t from, frames;
    const std::size_t size = source.frameBytes();
    std::uint64_t givenBefore = 0, given = 0, givenAfter = 0;
};

class LoopRenderer
{
public:
    LoopRenderer (const RenderPass& request, Loop points) : pass (request), loop (points)
    {
        scan();

        if (loop.start >= length)
            throw Error ("{}: its loop starts at frame {}, past its end; fix or remove the loop", pass.reader.name(),
                         loop.start);

        loop.end = std::min (loop.end, length);
        loopHead = readFrames (loop.start, std::min<std::uint64_t> (loop.frames(), future));
        const auto last = std::min<std::uint64_t> (loop.frames(), past + blendFrames);
        loopTail = readFrames (loop.end - last, last);
    }

    void run()
    {
        renderIntro();
        render (Splice (pass.reader, repeatedBefore (past), loop.start, loop.end, repeatedAfter (future)),
                pass.settings, 1, pass.sink);

        if (loop.end < length)
            render (Splice (pass.reader, repeatedBefore (past), loop.end, length, silence (future)), pass.settings, 1,
                    pass.sink);
    }

private:
    /** Reads all of the input once, for its true length and for the pass's tap. */
    void scan()
    {
        Bytes piece (loopPieceFrames * frameBytes + packingSlack);

        while (const auto count = pass.reader.read (piece.data(), loopPieceFrames))
        {
            length += count;

            if (pass.tap)
                pass.tap (piece.data(), count);
        }
    }

    Bytes silence (std::uint64_t frames) const { return Bytes (static_cast<std::size_t> (frames) * frameBytes); }

    Bytes readFrames (std::uint64_t first, std::uint64_t count) const
    {
        auto frames = silence (count);
        Splice (pass.reader, {}, first, first + count, {}).read (frames.data(), static_cast<std::size_t> (count));
        return frames;
    }

    /** What comes just before the loop's start, and just after its end, while it repeats. */
    Bytes repeatedBefore (std::size_t count) const
    {
        auto frames = silence (count);

        for (auto left = frames.size(); left > 0; left -= std::min (left, loopTail.size()))
            std::copy_n (loopTail.rbegin(), std::min (left, loopTail.size()),
                         frames.rend() - static_cast<std::ptrdiff_t> (left));

        return frames;
    }

    Bytes repeatedAfter (std::size_t count) const
    {
        auto frames = silence (count);

        for (std::size_t at = 0; at < frames.size(); at += loopHead.size())
            std::copy_n (loopHead.begin(), std::min (frames.size() - at, loopHead.size()), &frames[at]);

        return frames;
    }

    /** The input from `past` frames before `first` up to `future` frames after the loop's start. */
    Splice introFrom (std::uint64_t first) const
    {
        const auto from = first - std::min<std::uint64_t> (first, past), end = std::min (length, loop.start + future);
        return { pass.reader, silence (past - (first - from)), from, end, silence (loop.start + future - end) };
    }

    /** Gives the frames for which the input has all that the kernel reaches. */
    void render (Splice&& input, const Settings& settings, double gain, const RenderPass::Sink& sink) const
    {
        auto framing = pass.framing;
        framing.before = framing.after = framing.overhang = 0;
        framing.skipped = past + future;
        RenderPass { input, settings, pass.kernel, framing, pass.quantizer, gain * pass.gain, pass.threads, sink }
            .run();
    }

    /** The wet part of the result, with its channels interleaved. */
    std::vector<double> wetOf (Splice&& input) const
    {
        auto settings = pass.settings;
        const auto mix = std::exchange (settings.mix.value, 100) / 100;
        settings.keepDry = false;
        std::vector<double> wet;

        render (std::move (input), settings, mix,
                [&] (const std::byte* packed, std::size_t frames, const Extremes&)
                {
                    const auto* samples = reinterpret_cast<const double*> (packed);
                    wet.insert (wet.end(), samples, samples + frames * channels);
                });

        return wet;
    }

    void renderIntro() const
    {
        const auto blendStart = loop.start - blendFrames;
        const auto clean = wetOf (introFrom (blendStart));
        const auto steady = wetOf ({ pass.reader, repeatedBefore (past + blendFrames), 0, 0, repeatedAfter (future) });
        std::vector<double> blended;
        std::uint64_t position = 0;

        render (introFrom (0), pass.settings, 1,
                [&] (const std::byte* packed, std::size_t frames, const Extremes& extremes)
                {
                    blended.resize (frames * channels + packingSlack / sizeof (double));
                    std::memcpy (blended.data(), packed, frames * channels * sizeof (double));

                    for (auto frame = std::max (position, blendStart); frame < position + frames; ++frame)
                    {
                        const auto inBlend = static_cast<std::size_t> (frame - blendStart),
                                   inPiece = static_cast<std::size_t> (frame - position);
                        const auto weight =
                            halfCosine (static_cast<double> (inBlend + 1) / static_cast<double> (blendFrames));

                        for (std::size_t c = 0; c < channels; ++c)
                            blended[inPiece * channels + c] +=
                                weight * (steady[inBlend * channels + c] - clean[inBlend * channels + c]);
                    }

                    position += frames;
                    pass.sink (reinterpret_cast<const std::byte*> (blended.data()), frames, extremes);
                });
    }

    const RenderPass& pass;
    Loop loop;
    const std::size_t frameBytes = pass.reader.frameBytes(), channels = pass.kernel.outputs;

    /** How far the kernel and the ducker reach into the input before and after a frame of the output. */
    const std::size_t future = pass.kernel.timeZero, past = pass.framing.past;

    /** The first half of a short intro is left to the attack. */
    const std::size_t blendFrames = static_cast<std::size_t> (
        std::min ((loop.start + 1) / 2, static_cast<std::uint64_t> (blendSeconds* pass.reader.rate()) + 1));

    std::uint64_t length = 0;
    Bytes loopHead, loopTail; ///< The loop's first and last frames, as far as the kernel reaches.
};
} // namespace

void runAroundLoop (const RenderPass& pass, Loop loop)
{
    LoopRenderer (pass, loop).run();
}
} // namespace faltung
