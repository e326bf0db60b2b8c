#include "Files/RawIr.h"

#include "Base/Checkpoint.h"
#include "Engine/faltung/Kernel.h"
#include "Files/System/Paths.h"
#include "Settings/Slips.h"

#include <algorithm>
#include <array>
#include <numeric>

namespace faltung
{
namespace
{

/** Read as another kind, numbers become loud noise that never dies away, or absurdly large or small. */
bool looksMisread (const Taps& taps)
{
    const auto last = std::span (taps).last (taps.size() / 4);
    const auto peak = largestTap (taps);
    return (peak > 0 && peak < 1e-9) || peak > 1e10
           || (last.size() >= 16
               && std::inner_product (last.begin(), last.end(), last.begin(), 0.0)
                      > 0.04 * static_cast<double> (last.size()));
}
} // namespace

std::optional<Packing> rawPacking (const std::string& name, RawFormat format)
{
    constexpr std::array packings { Packing::float32, Packing::float64, Packing::int16, Packing::int24,
                                    Packing::int32 };
    const auto extension = extensionOf (name);

    if (format != RawFormat::automatic)
        return packings[static_cast<std::size_t> (format) - 1];

    if (extension == "f32" || extension == "pcm")
        return Packing::float32;

    return extension == "f64" || extension == "dbl" ? std::optional (Packing::float64) : std::nullopt;
}

ImpulseResponse readRawIr (InputFile input, Packing packing, Warnings& warnings)
{
    const auto size = bytesOf (packing);
    requireWithinLimits (input.name(),
                         std::floor (static_cast<double> (input.size().value_or (0)) / static_cast<double> (size)), 1);
    auto bytes = input.readAll (Kernel::maxTapsPerPath * size);
    const auto count = bytes.size() / size;

    if (bytes.size() % size != 0)
        throw Error ("{}: its {} bytes are no whole number of {}-byte values", input.name(), bytes.size(), size)
            .withFixes ({ rawFormatFix() });

    ImpulseResponse ir { { {} }, 0, input.name(), true };
    bytes.append (packingSlack, '\0');

    if (const auto frame = appendSamples (ir, reinterpret_cast<const std::byte*> (bytes.data()), packing, count))
        throw Error ("{}: frame {} is NaN or infinite, so it may hold integers", input.name(), *frame)
            .withFixes ({ rawFormatFix() });

    if (looksMisread (ir.channels.front()))
        warnings
            .add ("{}: read as {}-bit {} it does not look like an IR, so they may be of another kind", input.name(),
                  8 * size, isFloat (packing) ? "floats" : "integers")
            .fixes = { rawFormatFix() };

    return ir;
}

std::optional<std::size_t> appendSamples (ImpulseResponse& ir, const std::byte* samples, Packing packing,
                                          std::size_t frames)
{
    checkpoint();
    const auto start = ir.frames();
    std::vector<double*> ends;
    ir.resize (start + frames);

    for (auto& taps : ir.channels)
        ends.push_back (taps.data() + start);

    if (Samples<double>::get().unpack (samples, packing, ends.size(), frames, ends.data()))
        return std::nullopt;

    for (std::size_t n = 0; n < frames; ++n)
        for (const auto* taps : ends)
            if (! std::isfinite (taps[n]))
                return start + n;

    return std::nullopt;
}
} // namespace faltung
