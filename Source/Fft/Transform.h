#pragma once

#include "Base/AlignedBuffer.h"
#include "Fft/Butterflies.h"

#include <complex>
#include <vector>

namespace faltung
{
/** exp (2 pi i numerator / denominator), to within 2.5 rounding errors whatever the size of the angle. */
std::complex<double> unitRoot (std::uint64_t numerator, std::uint64_t denominator);

/** Counts of samples that are multiples of this are whole vectors on every instruction set. */
inline constexpr std::size_t vectorFrames = 16;

/** Evaluates a real polynomial of up to 2N coefficients at the N roots of x^N = i, and interpolates it back.

    Modulo x^N - i the first N coefficients are the real parts and the rest the imaginary parts, so the product of two
    spectra is the spectrum of the whole convolution while that has at most 2N coefficients. The points come in an
    order of the transform's own, which a product does not mind. Forward and then inverse multiplies by N.

    The work is a list of steps of a fraction of a microsecond each, which can be run a few at a time.
    A Transform is immutable: any number of threads may share one, and only its constructor allocates.
*/
template <typename T>
class Transform
{
public:
    using Forward = butterflies::Forward<T>;
    using Inverse = butterflies::Inverse<T>;

    static constexpr std::size_t minPoints = 64;

    /** `points` is a power of two, at least minPoints. */
    explicit Transform (std::size_t points);

    /** A transform that all users of that size share, so that its tables are made once and stay in the caches. */
    static std::shared_ptr<const Transform> shared (std::size_t points);

    std::size_t points() const noexcept { return pointCount; }

    /** A spectrum is spectrumSize() numbers, in tiles() tiles of tileSize() numbers, aligned as an AlignedBuffer is. */
    std::size_t spectrumSize() const noexcept { return 2 * pointCount; }
    std::size_t tileSize() const noexcept { return 8 * code.lanes; }
    std::size_t tiles() const noexcept { return spectrumSize() / tileSize(); }

    std::size_t steps() const noexcept { return plan.size(); }

    /** The approximate fraction of the transform's time that one step of forward() takes. */
    double stepFraction (std::size_t step) const noexcept;

    /** Runs the steps from `first` up to `last`. */
    void forward (const Forward& io, std::size_t first, std::size_t last) const noexcept
    {
        code.forward (tables(), io, plan.data() + first, plan.data() + last);
    }

    /** Step s undoes step steps() - 1 - s of forward(). */
    void inverse (const Inverse& io, std::size_t first, std::size_t last) const noexcept
    {
        code.inverse (tables(), io, plan.data() + (steps() - last), plan.data() + (steps() - first));
    }

    void forward (const Forward& io) const noexcept { forward (io, 0, steps()); }
    void inverse (const Inverse& io) const noexcept { inverse (io, 0, steps()); }

    /** The same with checkpoints, so that a large transform can be cancelled. Not for a real-time thread. */
    void forwardInPieces (const Forward&) const;
    void inverseInPieces (const Inverse&) const;

    /** Where the value at exp (2 pi i (k + 1/4) / N) lies in a spectrum, for each k: the index of its real part.
        The imaginary part is imaginaryOffset() further on.
    */
    std::vector<std::uint32_t> positions() const;
    std::size_t imaginaryOffset() const noexcept { return code.lanes; }

private:
    static constexpr std::size_t stepsInPiece = 512;

    butterflies::Tables<T> tables() const noexcept { return { pointCount, nodeTwiddles.data(), laneTwiddles.data() }; }

    void planSteps();
    void planSubBlock (std::size_t first, std::size_t vectors, std::size_t node);
    void planButterflies (butterflies::Step::Kind, std::size_t first, std::size_t stride, std::size_t node);
    void fillNodeTwiddles();
    void fillLaneTwiddles();

    butterflies::Routines<T> code = butterflies::routines<T>();
    std::size_t pointCount;
    std::size_t entryRadix = 1;
    std::vector<butterflies::Step> plan;
    AlignedBuffer<T> nodeTwiddles, laneTwiddles;
};
} // namespace faltung
