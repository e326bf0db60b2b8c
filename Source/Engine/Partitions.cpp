#include "Engine/Partitions.h"

#include "Base/Checkpoint.h"

#include <map>
#include <set>
#include <span>

namespace faltung
{
namespace
{
/** Part of a path, without the zeros at its end. */
std::span<const double> stretchOf (const std::vector<double>& path, std::size_t first, std::size_t count)
{
    first = std::min (first, path.size());
    count = std::min (count, path.size() - first);

    while (count > 0 && path[first + count - 1] == 0)
        --count;

    return { path.data() + first, count };
}
} // namespace

template <typename T>
Partitions<T>::Partitions (const Kernel& kernel, std::size_t points, std::size_t firstTap, std::size_t taps,
                           std::size_t count, Slab* slab)
    : fft (Transform<T>::shared (points)), outputs (kernel.outputs())
{
    std::map<const std::vector<double>*, Path> known;

    for (std::size_t output = 0; output < kernel.outputs(); ++output)
    {
        std::vector<const std::vector<double>*> fresh;
        std::size_t perTile = 0;

        for (std::size_t input = 0; input < kernel.inputs(); ++input)
        {
            const auto& source = kernel.path (input, output);

            if (known.contains (&source))
                continue;

            const auto stretch = stretchOf (source, firstTap, taps * count);
            const auto silence =
                std::find_if (stretch.begin(), stretch.end(), [] (double tap) { return tap != 0; }) - stretch.begin();
            const auto first = static_cast<std::size_t> (silence) / taps;
            perTile += (known[&source] = { 0, 0, first, divideRoundingUp (stretch.size(), taps) - first }).count;
            fresh.push_back (&source);
        }

        auto* spectra = perTile > 0 ? storage.emplace_back (perTile * fft->spectrumSize(), slab).data() : nullptr;

        // One partition lies on all of the pages, and taking those at once could keep a cancellation waiting.
        inPieces (perTile * fft->spectrumSize(), [spectra] (std::size_t at, std::size_t) { spectra[at] = 0; });

        for (const auto* source : fresh)
        {
            auto& path = known[source];
            path.perTile = perTile;
            path.spectra = spectra;

            if (path.count > 0)
                transformPath (stretchOf (*source, firstTap, taps * count), taps, path, spectra);

            spectra += path.count * fft->tileSize();
        }

        for (std::size_t input = 0; input < kernel.inputs(); ++input)
        {
            if (const auto& path = known[&kernel.path (input, output)]; path.count > 0)
            {
                paths.push_back ({ input, output, path.first, path.count, path.perTile, path.spectra });
                blocksDeep = std::max (blocksDeep, path.first + path.count);
            }
        }
    }

    fetchesNext = points >= 512 && ! KernelShape { kernel.inputs(), outputs, paths.size() }.isMatrix();
}

template <typename T>
void Partitions<T>::transformPath (std::span<const double> stretch, std::size_t taps, const Path& path,
                                   T* spectra) const
{
    const auto scale = 1.0 / static_cast<double> (fft->points()); // the inverse transform leaves this to us
    AlignedBuffer<T> samples (roundUp (taps, vectorFrames)), work (fft->spectrumSize());

    for (std::size_t p = 0; p < path.count; ++p)
    {
        checkpoint();
        const auto at = (path.first + p) * taps;
        const auto part = stretch.subspan (at, std::min (taps, stretch.size() - at));
        auto* end = std::transform (part.begin(), part.end(), samples.data(),
                                    [scale] (double tap) { return static_cast<T> (tap * scale); });
        std::fill (end, samples.data() + samples.size(), T {});
        fft->forward ({ samples.data(), samples.size(), work.data(), spectra + p * fft->tileSize(),
                        path.perTile * fft->tileSize() });
    }
}

template <typename T>
std::size_t Partitions<T>::products() const noexcept
{
    std::size_t total = 0;

    for (const auto& path : paths)
        total += path.count;

    return total;
}

template <typename T>
bool Partitions<T>::reads (std::size_t input) const noexcept
{
    return std::any_of (paths.begin(), paths.end(), [input] (const Path& path) { return path.input == input; });
}

template <typename T>
bool Partitions<T>::writes (std::size_t output) const noexcept
{
    return std::any_of (paths.begin(), paths.end(), [output] (const Path& path) { return path.output == output; });
}

template <typename T>
ProductSum<T>* Partitions<T>::describeSums (std::size_t output, std::uint64_t block, const SpectrumHistory<T>& history,
                                            Blocks inputs, T* spectrum, ProductSum<T>* sums) const noexcept
{
    const auto newest = history.slotOf (block);
    auto* next = sums;

    for (auto path = firstPathTo (output); path != paths.end() && path->output == output; ++path)
    {
        // Partition p meets block - p, which has to be one of the given ones.
        const auto first = std::max<std::uint64_t> (path->first, block >= inputs.last ? block + 1 - inputs.last : 0);
        const auto last = std::min<std::uint64_t> (path->first + path->count, block + 1 - inputs.first);

        if (first < last)
        {
            *next = { history.of (path->input),
                      history.slots(),
                      history.slotBefore (newest, static_cast<std::size_t> (first)),
                      path->spectra + (first - path->first) * fft->tileSize(),
                      path->perTile,
                      static_cast<std::size_t> (last - first),
                      spectrum,
                      next != sums || inputs.first > 0,
                      fetchesNext };
            ++next;
        }
    }

    if (next == sums && inputs.first == 0)
        *next++ = { history.of (0), history.slots(), 0, history.of (0), 0, 0, spectrum, false, false };

    return next;
}

template <typename T>
ProductSumAhead<T>*
Partitions<T>::describeSumsAhead (std::size_t output, std::uint64_t block, const SpectrumHistory<T>& history,
                                  const std::array<T*, blocksAtOnce>& spectra, ProductSumAhead<T>* sums) const noexcept
{
    const auto newest = history.slotOf (block);
    auto* next = sums;

    for (auto path = firstPathTo (output); path != paths.end() && path->output == output; ++path, ++next)
        *next = { { history.of (path->input), history.slots(), history.slotBefore (newest, path->first), path->spectra,
                    path->perTile, path->count, spectra[0], next != sums, true },
                  { spectra[1], spectra[2], spectra[3] },
                  std::min (path->first, blocksAtOnce - 1) };

    return next;
}

template <typename T>
DirectTaps<T>::DirectTaps (const Kernel& kernel, std::size_t count, Slab* slab) : pathsByOutput (kernel.outputs())
{
    for (std::size_t output = 0; output < kernel.outputs(); ++output)
    {
        for (std::size_t input = 0; input < kernel.inputs(); ++input)
        {
            if (const auto head = stretchOf (kernel.path (input, output), 0, count); ! head.empty())
            {
                auto taps = AlignedBuffer<T>::zeros (roundUp (head.size(), vectorFrames), slab);
                std::transform (head.begin(), head.end(), taps.data(),
                                [] (double tap) { return static_cast<T> (tap); });
                pathsByOutput[output].push_back ({ input, std::move (taps) });
            }
        }
    }
}

template <typename T>
void DirectTaps<T>::apply (std::size_t output, const T* const* in, const T* base, T* out,
                           std::size_t frames) const noexcept
{
    if (pathsByOutput[output].empty())
        arithmetic.sum (&base, base != nullptr ? 1 : 0, out, frames);

    for (const auto& path : pathsByOutput[output])
    {
        arithmetic.fir (in[path.input], path.taps.data(), path.taps.size(), base, out, frames);
        base = out;
    }
}

KernelShape KernelShape::of (const Kernel& kernel)
{
    KernelShape shape { kernel.inputs(), kernel.outputs(), 0, 1, 0, 0 };
    std::set<const std::vector<double>*> seen;

    for (std::size_t input = 0; input < kernel.inputs(); ++input)
    {
        for (std::size_t output = 0; output < kernel.outputs(); ++output)
        {
            const auto length = stretchOf (kernel.path (input, output), 0, Kernel::maxTapsPerPath).size();
            shape.paths += length > 0 ? 1 : 0;
            shape.length = std::max (shape.length, length);

            if (length > 0 && seen.insert (&kernel.path (input, output)).second)
            {
                ++shape.differentPaths;
                shape.differentTaps += length;
            }
        }
    }

    return shape;
}

template class Partitions<float>;
template class Partitions<double>;
template class DirectTaps<float>;
template class DirectTaps<double>;
} // namespace faltung
