#include "Engine/Head.h"

#include "Engine/BlockSums.h"

namespace faltung
{
namespace
{
/** Its result is the same to the bit however a tick is cut into pieces. */
class DirectHead final : public Head
{
public:
    DirectHead (const Kernel& kernel, Slab& slab)
        : inputs (kernel.inputs()), outputs (kernel.outputs()), taps (kernel, leastTickFrames, &slab),
          scratch (AlignedBuffer<float>::zeros (leastTickFrames, &slab))
    {}

    void filter (const Piece& piece, float* const* out, std::size_t offset) noexcept override
    {
        if (piece.unwanted >= piece.last - piece.first)
            return;

        // The filter starts on a whole vector, so it may work out some frames a second time.
        const auto lead = piece.first % vectorFrames, start = piece.first - lead;
        const auto isWhole = lead == 0 && piece.last % vectorFrames == 0;
        std::array<const float*, Kernel::maxChannels> sources; // NOLINT(*-member-init): 64 stores would show in a call

        for (std::size_t input = 0; input < inputs; ++input)
            sources[input] = piece.in[input] + start;

        for (std::size_t output = 0; output < outputs; ++output)
        {
            taps.apply (output, sources.data(), piece.base[output] + start,
                        isWhole ? out[output] + offset : scratch.data(), piece.last - start);

            if (! isWhole)
                std::copy_n (scratch.data() + lead, piece.last - piece.first, out[output] + offset);
        }
    }

private:
    std::size_t inputs, outputs;
    DirectTaps<float> taps;
    AlignedBuffer<float> scratch;
};

/** Overlap-add with blocks of one tick, which cannot wait for a block to end. What the earlier blocks give is summed
    beforehand. Each piece transforms as much of its block as has come, adds its product with the first partition, and
    transforms back. So a tick costs as many transforms as it has pieces.
*/
class TransformHead final : public Head
{
public:
    TransformHead (const Kernel& kernel, const RealtimePlan& plan, Slab& slab)
        : frames (plan.tickFrames), first (kernel, frames, 0, frames, 1, &slab),
          earlier (kernel, plan.restOfHead, slab), work (Channels<float>::zeros (2, 2 * frames, 0, &slab)),
          overlaps (Channels<float>::zeros (kernel.outputs(), frames, 0, &slab)), products (first.maxSums())
    {
        for (std::size_t input = 0; input < kernel.inputs(); ++input)
            if (first.reads (input) || earlier.partitions.reads (input))
                readInputs.push_back (input);
    }

    void filter (const Piece& piece, float* const* out, std::size_t offset) noexcept override
    {
        if (! earlier.needsSpectrum (piece.unwanted))
            return;

        for (const auto input : readInputs)
            first.transform().forward (earlier.history.receive (input, piece.tick, wholeVectors (piece, input),
                                                                roundUp (piece.last, vectorFrames), work[0]));

        if (! earlier.needsSums (piece.unwanted))
            return;

        for (std::size_t output = 0; output < overlaps.size(); ++output)
            giveOutput (piece, output, out[output] + offset);

        if (piece.last < frames)
            return;

        earlier.begin (piece.tick);

        for (std::size_t age = 0; age < earlier.groups; ++age)
            earlier.run (age, 0, earlier.groupTiles);
    }

private:
    void giveOutput (const Piece& piece, std::size_t output, float* out) noexcept
    {
        const auto& transform = first.transform();
        const auto hasEarlier = piece.tick > 0 && earlier.writes (output), isLast = piece.last == frames;
        auto* spectrum = hasEarlier && isLast ? earlier.spectrumOf (output, piece.tick - 1) : work[0];
        auto *now = work[1], *overlap = now + frames;

        // Only the tick's last piece may use the earlier sums up.
        if (hasEarlier && ! isLast)
            std::copy_n (earlier.spectrumOf (output, piece.tick - 1), 2 * frames, spectrum);

        const auto* end =
            first.describeSums (output, piece.tick, earlier.history, { hasEarlier ? piece.tick : 0, piece.tick + 1 },
                                spectrum, products.data());
        arithmetic.sumProducts (products.data(), static_cast<std::size_t> (end - products.data()), 0,
                                transform.tiles());
        transform.inverse ({ spectrum, now, overlap, 0 });

        const std::array<const float*, 3> parts { now, piece.base[output], overlaps[output] };
        const auto isWhole = isLast && piece.first == 0;
        arithmetic.sum (parts.data(), piece.tick > 0 ? 3 : 2, isWhole ? out : now, roundUp (piece.last, vectorFrames));

        if (! isWhole)
            std::copy (now + piece.first, now + piece.last, out);

        if (isLast)
            std::copy_n (overlap, frames, overlaps[output]);
    }

    /** What lies past the piece is old input, which may be loud enough for its rounding to be heard. */
    const float* wholeVectors (const Piece& piece, std::size_t input) noexcept
    {
        if (piece.last % vectorFrames == 0)
            return piece.in[input];

        std::fill_n (std::copy_n (piece.in[input], piece.last, work[1]), vectorFrames, 0.0F);
        return work[1];
    }

    Arithmetic<float> arithmetic = Arithmetic<float>::get();
    std::size_t frames;
    Partitions<float> first;
    BlockSums earlier;
    Channels<float> work, overlaps;
    std::vector<ProductSum<float>> products;
    std::vector<std::size_t> readInputs;
};
} // namespace

std::unique_ptr<Head> Head::make (const Kernel& kernel, const RealtimePlan& plan, Slab& slab)
{
    if (plan.tickFrames == leastTickFrames)
        return std::make_unique<DirectHead> (kernel, slab);

    return std::make_unique<TransformHead> (kernel, plan, slab);
}
} // namespace faltung
