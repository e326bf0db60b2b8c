#include "Fft/Arithmetic.h"
#include "Fft/Dft.h"
#include "Support/InstructionSets.h"
#include "Support/Signals.h"

#include <numeric>

namespace faltung::test
{
namespace
{
template <typename T>
AlignedBuffer<T> spectrumOf (const Transform<T>& transform, const Signal& signal, std::size_t stepsAtOnce)
{
    const std::vector<T> samples (signal.begin(), signal.end());
    AlignedBuffer<T> spectrum (transform.spectrumSize());

    for (std::size_t step = 0; step < transform.steps(); step += stepsAtOnce)
        transform.forward ({ samples.data(), samples.size(), spectrum.data(), spectrum.data(), transform.tileSize() },
                           step, std::min (step + stepsAtOnce, transform.steps()));

    return spectrum;
}

template <typename T>
Signal product (const Transform<T>& transform, const Signal& a, const Signal& b, std::size_t stepsAtOnce)
{
    auto first = spectrumOf (transform, a, stepsAtOnce), second = spectrumOf (transform, b, stepsAtOnce);
    const ProductSum<T> sum { first.data(), 1, 0, second.data(), 1, 1, first.data(), false };
    Arithmetic<T>::get().sumProducts (&sum, 1, 0, transform.tiles());

    for (std::size_t step = 0; step < transform.steps(); step += stepsAtOnce)
        transform.inverse ({ first.data(), second.data(), second.data() + transform.points(), 0 }, step,
                           std::min (step + stepsAtOnce, transform.steps()));

    Signal result (second.data(), second.data() + a.size() + b.size() - 1);

    for (auto& value : result)
        value /= static_cast<double> (transform.points());

    return result;
}

Signal flattened (const Spectrum& values)
{
    Signal parts;

    for (const auto value : values)
        parts.insert (parts.end(), { value.real(), value.imag() });

    return parts;
}
} // namespace

TEMPLATE_TEST_CASE ("The product of two spectra is the convolution", "[fft]", float, double)
{
    for (std::size_t points = 64; points <= 262144; points *= 2)
    {
        const auto taps = std::min<std::size_t> (points, 128);
        const auto a = noise (2 * points - taps, 1), b = noise (taps, 2), expected = convolveDirectly (a, b);

        onEveryInstructionSet (
            [&]
            {
                INFO (points << " points");
                CHECK (errorDb (product (Transform<TestType> (points), a, b, 1 << 20), expected)
                       < promisedDb<TestType>);
            });
    }
}

TEMPLATE_TEST_CASE ("A transform run in steps gives the same bits", "[fft]", float, double)
{
    onEveryInstructionSet (
        []
        {
            const Transform<TestType> transform (8192);
            const auto a = noise (8192, 3), b = noise (8192, 4);
            CHECK (transform.steps() > 8);
            CHECK ((product (transform, a, b, 1) == product (transform, a, b, transform.steps())));
        });
}

TEST_CASE ("A transform refuses a size that it cannot have", "[fft]")
{
    CHECK_THROWS_AS (Transform<float> (32), std::invalid_argument);
    CHECK_THROWS_AS (Transform<float> (96), std::invalid_argument);
}

TEST_CASE ("The DFT of any length is the sum that defines it", "[fft]")
{
    for (const std::size_t length : { 1U, 2U, 3U, 64U, 65U, 127U, 256U, 1000U })
    {
        const auto parts = noises (2, length, 5);
        Spectrum input, expected;

        for (std::size_t n = 0; n < length; ++n)
        {
            const auto frequency = static_cast<double> (n) / static_cast<double> (length);
            input.emplace_back (parts[0][n], parts[1][n]);
            expected.push_back (responseAt (parts[0], frequency)
                                + std::complex (0.0, 1.0) * responseAt (parts[1], frequency));
        }

        onEveryInstructionSet (
            [&]
            {
                CHECK (errorDb (flattened (dft (input)), flattened (expected)) < -240);
                CHECK (errorDb (flattened (inverseDft (dft (input))), flattened (input)) < -280);
            });
    }
}

TEST_CASE ("A real spectrum is in order of frequency, and keeps the energy of a signal of any length", "[fft]")
{
    onEveryInstructionSet (
        []
        {
            RealSpectrum transform (512);
            const auto signal = noise (512, 6);
            Spectrum expected;

            for (std::size_t k = 0; k < transform.bins(); ++k)
                expected.push_back (responseAt (signal, transform.hertz (k, 1)));

            CHECK (errorDb (flattened (transform.analyze (signal)), flattened (expected)) < -240);
            CHECK (errorDb (transform.synthesize (expected), signal) < -240);

            const auto gains = noise (transform.bins(), 8);
            Signal squares;

            for (std::size_t k = 0; k < transform.bins(); ++k)
            {
                squares.push_back (std::norm (expected[k]));
                expected[k] *= gains[k];
            }

            CHECK (errorDb (transform.sorted (transform.squaredMagnitudes (signal)), squares) < -240);
            CHECK (errorDb (transform.filter (signal, transform.unsorted (gains)), transform.synthesize (expected))
                   < -240);

            for (const std::size_t length : { 1U, 256U, 257U, 5000U })
            {
                const auto power = transform.power (noise (length, 7));
                CHECK_NEAR (std::accumulate (power.begin(), power.end(), 0.0) / 256 / energyOf (noise (length, 7)), 1,
                            1e-9);
            }
        });
}
} // namespace faltung::test
