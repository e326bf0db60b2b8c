#include "Fft/Transform.h"

#include "Base/Checkpoint.h"

#include <bit>
#include <cmath>
#include <mutex>
#include <numbers>
#include <stdexcept>

namespace faltung
{
namespace
{
using butterflies::Step;

constexpr std::size_t leafVectors = 64;        // 8 KB with the widest vectors
constexpr std::size_t butterfliesPerStep = 32; // about a third of a leaf's time

std::size_t levelOf (std::size_t node)
{
    return static_cast<std::size_t> (std::countr_zero (std::bit_floor (node)));
}

std::size_t reverseBits (std::size_t value, std::size_t bits)
{
    std::size_t reversed = 0;

    for (std::size_t bit = 0; bit < bits; ++bit, value >>= 1)
        reversed = (reversed << 1) | (value & 1);

    return reversed;
}

/** The square root of c, for the node that stands for x^n - c. */
std::complex<double> twiddleOf (std::size_t node)
{
    const auto level = levelOf (node);
    return unitRoot (1 + 4 * reverseBits (node, level), std::uint64_t { 8 } << level);
}
} // namespace

std::complex<double> unitRoot (std::uint64_t numerator, std::uint64_t denominator)
{
    // Take off the nearest quarter turn in integers: the rounding error of an angle grows with its size.
    const auto quarters = 4 * (numerator % denominator);
    const auto nearest = (quarters + denominator / 2) / denominator;
    const auto rest = static_cast<std::int64_t> (quarters - nearest * denominator);
    const auto angle = std::numbers::pi / 2 * (static_cast<double> (rest) / static_cast<double> (denominator));
    const auto c = std::cos (angle), s = std::sin (angle);

    switch (nearest % 4)
    {
        case 0: return { c, s };
        case 1: return { -s, c };
        case 2: return { -c, -s };
        default: return { s, -c };
    }
}

template <typename T>
Transform<T>::Transform (std::size_t points) : pointCount (points)
{
    if (points < minPoints || points > (std::size_t { 1 } << 30) || ! std::has_single_bit (points))
        throw std::invalid_argument ("a transform has a power of two points, from 64 to 2^30");

    planSteps();
    fillNodeTwiddles();
    fillLaneTwiddles();
}

template <typename T>
std::shared_ptr<const Transform<T>> Transform<T>::shared (std::size_t points)
{
    static std::mutex mutex;
    static std::array<std::weak_ptr<const Transform>, 64> inUse;
    auto& place = inUse[levelOf (points | 1)];

    std::unique_lock lock (mutex);
    auto found = place.lock();
    lock.unlock();

    if (found && found->points() == points && found->code.forward == butterflies::routines<T>().forward)
        return found;

    found = std::make_shared<const Transform> (points);
    lock.lock();
    place = found;
    return found;
}

template <typename T>
void Transform<T>::planSteps()
{
    // Below the entry every pass takes two levels, so the entry takes the odd one, if there is one.
    const auto vectors = pointCount / code.lanes;
    entryRadix = vectors == 4 ? 1 : (levelOf (vectors) % 2 == 1 ? 2 : 4);
    const auto part = vectors / entryRadix;

    planButterflies (Step::Kind::entry, 0, part, 1);

    for (std::size_t i = 0; i < entryRadix; ++i)
        planSubBlock (i * part, part, entryRadix + i);
}

template <typename T>
void Transform<T>::planSubBlock (std::size_t first, std::size_t vectors, std::size_t node)
{
    if (vectors <= leafVectors)
    {
        plan.push_back ({ Step::Kind::leaf, static_cast<std::uint32_t> (first), static_cast<std::uint32_t> (vectors), 0,
                          static_cast<std::uint32_t> (node) });
        return;
    }

    // Depth first, so that each sub-block is finished while it is still in a cache.
    planButterflies (Step::Kind::pass, first, vectors / 4, node);

    for (std::size_t i = 0; i < 4; ++i)
        planSubBlock (first + i * vectors / 4, vectors / 4, 4 * node + i);
}

template <typename T>
void Transform<T>::planButterflies (Step::Kind kind, std::size_t first, std::size_t stride, std::size_t node)
{
    for (std::size_t done = 0; done < stride; done += butterfliesPerStep)
        plan.push_back ({ kind, static_cast<std::uint32_t> (first + done),
                          static_cast<std::uint32_t> (std::min (butterfliesPerStep, stride - done)),
                          static_cast<std::uint32_t> (stride), static_cast<std::uint32_t> (node) });
}

template <typename T>
double Transform<T>::stepFraction (std::size_t step) const noexcept
{
    // In passes over one vector. The entry meets cold memory, and the levels inside the lanes pay for shuffles.
    const auto entryWeight = 2.0;
    const auto leafWeight = [this] (std::size_t vectors)
    { return static_cast<double> (levelOf (vectors) + 2 * levelOf (code.lanes)) / 2; };

    const auto vectors = pointCount / code.lanes;
    const auto total = static_cast<double> (vectors) * (entryWeight + leafWeight (vectors / entryRadix));
    const auto& s = plan[step];

    switch (s.kind)
    {
        case Step::Kind::entry: return static_cast<double> (s.count * entryRadix) * entryWeight / total;
        case Step::Kind::pass: return 4.0 * s.count / total;
        default: return s.count * leafWeight (s.count) / total;
    }
}

template <typename T>
void Transform<T>::fillNodeTwiddles()
{
    nodeTwiddles = AlignedBuffer<T> (4 * 2 * tiles());

    const auto fill = [this] (std::size_t node)
    {
        for (std::size_t depth = 0; depth < 2; ++depth)
        {
            const auto w = twiddleOf (node << depth);
            nodeTwiddles.data()[4 * node + 2 * depth] = static_cast<T> (w.real());
            nodeTwiddles.data()[4 * node + 2 * depth + 1] = static_cast<T> (w.imag());
        }
    };

    fill (1);

    for (auto row = entryRadix; row <= tiles(); row *= 4)
        forEachIndex (row, [&] (std::size_t i) { fill (row + i); });
}

template <typename T>
void Transform<T>::fillLaneTwiddles()
{
    const auto layout = code.layout();
    const auto lanes = code.lanes;
    laneTwiddles = AlignedBuffer<T> (tiles() * layout.laneLevels * 2 * lanes);

    // A node's twiddle is that of its tile's leftmost node on the same level, times a root that no tile changes.
    std::vector<std::complex<double>> offsets;

    for (std::size_t level = 0; level < layout.laneLevels; ++level)
        for (std::size_t lane = 0; lane < lanes; ++lane)
            offsets.push_back (unitRoot (reverseBits (layout.pointInLane[level][lane] / (lanes >> level), level + 2),
                                         std::uint64_t { 8 } << level));

    auto* out = laneTwiddles.data();

    for (std::size_t tile = 0; tile < tiles(); ++tile)
    {
        if (tile % 4096 == 4095)
            checkpoint();

        for (std::size_t level = 0; level < layout.laneLevels; ++level, out += 2 * lanes)
        {
            const auto w = twiddleOf ((tiles() + tile) << (level + 2));

            for (std::size_t lane = 0; lane < lanes; ++lane)
            {
                const auto offset = offsets[level * lanes + lane];
                out[lane] = static_cast<T> (w.real() * offset.real() - w.imag() * offset.imag());
                out[lanes + lane] = static_cast<T> (w.real() * offset.imag() + w.imag() * offset.real());
            }
        }
    }
}

template <typename T>
void Transform<T>::forwardInPieces (const Forward& io) const
{
    inPieces (
        steps(), [&] (std::size_t first, std::size_t last) { forward (io, first, last); }, stepsInPiece);
}

template <typename T>
void Transform<T>::inverseInPieces (const Inverse& io) const
{
    inPieces (
        steps(), [&] (std::size_t first, std::size_t last) { inverse (io, first, last); }, stepsInPiece);
}

template <typename T>
std::vector<std::uint32_t> Transform<T>::positions() const
{
    const auto layout = code.layout();
    const auto lanes = code.lanes;
    auto result = zeros<std::uint32_t> (pointCount), tileOrder = zeros<std::uint32_t> (tiles());

    for (std::size_t k = 0; k < tiles(); ++k)
        tileOrder[k] = static_cast<std::uint32_t> (reverseBits (k, levelOf (tiles())) * tileSize());

    for (std::size_t slot = 0; slot < 4 * lanes; ++slot)
    {
        const auto first = reverseBits (layout.finalPoint[slot], levelOf (4 * lanes)) * tiles();
        const auto inTile = static_cast<std::uint32_t> (slot / lanes * 2 * lanes + slot % lanes);

        forEachIndex (tiles(), [&] (std::size_t k) { result[first + k] = tileOrder[k] + inTile; });
    }

    return result;
}

template class Transform<float>;
template class Transform<double>;
} // namespace faltung
