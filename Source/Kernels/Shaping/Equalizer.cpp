#include "Kernels/Shaping/Equalizer.h"

#include "Base/Checkpoint.h"
#include "Engine/faltung/Convolve.h"
#include "Kernels/Shaping/Filters.h"
#include "Kernels/Shaping/MinimumPhase.h"

#include <bit>
#include <map>
#include <numbers>

namespace faltung
{
namespace
{
/** Bins of under half a hertz, which can follow a room's modes. */
std::size_t samplesForCurves (double rate)
{
    return std::bit_ceil (static_cast<std::size_t> (std::clamp (2.5 * rate, 1024.0, 0x1p21)));
}

/** Nothing if the band lies beyond Nyquist. */
std::optional<Biquad> sectionFor (const EqBand& band, double rate)
{
    if (band.hertz >= Biquad::highestFrequency * rate)
        return std::nullopt;

    const auto angle = 2 * std::numbers::pi * band.hertz / rate;
    const auto spread =
        band.octaves > 0 ? 2 * std::sinh (std::numbers::ln2 / 2 * band.octaves * angle / std::sin (angle)) : 1 / band.q;
    const auto w = std::tan (angle / 2), a = std::pow (10.0, band.gainDb / 40), root = std::sqrt (a);
    const auto damping = std::min (spread, 1e4) * w, square = w * w;

    switch (band.kind)
    {
        case EqBand::Kind::peak: return Biquad::fromAnalog (1, damping * a, square, damping / a, square);
        case EqBand::Kind::lowShelf:
            return Biquad::fromAnalog (1, damping * root, square * a, damping / root, square / a);
        case EqBand::Kind::highShelf:
            return Biquad::fromAnalog (a * a, damping * root * a, square * a, damping * root, square * a);
        case EqBand::Kind::lowPass: return Biquad::fromAnalog (0, 0, square, damping, square);
        case EqBand::Kind::highPass: return Biquad::fromAnalog (1, 0, 0, damping, square);
        case EqBand::Kind::bandPass: return Biquad::fromAnalog (0, damping, 0, damping, square);
        case EqBand::Kind::notch: return Biquad::fromAnalog (1, 0, square, damping, square);
        default: return Biquad::fromAnalog (1, -damping, square, damping, square);
    }
}

Taps tapsFor (const std::vector<const Equalizer::Filter*>& filters, double rate)
{
    std::vector<const Curve*> curves;

    for (const auto* filter : filters)
        if (const auto* curve = std::get_if<Curve> (&filter->shape))
            curves.push_back (curve);

    ImpulseResponse ir { { curves.empty() ? Taps { 1 } : filterFor (curves, rate) }, rate };

    for (const auto* filter : filters)
    {
        if (const auto* gainDb = std::get_if<double> (&filter->shape))
            ir.scale (std::pow (10.0, *gainDb / 20));

        if (const auto* band = std::get_if<EqBand> (&filter->shape))
            if (const auto section = sectionFor (*band, rate))
                applyWithRinging (*section, ir);
    }

    return std::move (ir.channels.front());
}
} // namespace

Taps filterFor (const std::vector<const Curve*>& curves, double rate)
{
    FilterDesigner designer (samplesForCurves (rate), rate);
    auto power = zeros<double> (designer.transform.bins());

    forEachIndex (power.size(),
                  [&] (std::size_t k)
                  {
                      double decibels = 0;

                      for (const auto* curve : curves)
                          decibels += curve->at (designer.transform.hertz (k, rate));

                      power[k] = std::pow (10.0, std::clamp (decibels, -600.0, 600.0) / 10);
                  });

    return designer.filterWith (power);
}

std::size_t Equalizer::leastOutputs() const
{
    std::size_t outputs = 1;

    for (const auto& filter : filters)
        if (filter.channels != allChannels)
            outputs =
                std::max<std::size_t> ({ outputs, 2, static_cast<std::size_t> (std::bit_width (filter.channels)) });

    return outputs;
}

void Equalizer::apply (ImpulseResponse& ir, const std::vector<Path>& paths, Warnings& warnings) const
{
    for (const auto& filter : filters)
        if (const auto* band = std::get_if<EqBand> (&filter.shape); band != nullptr && ! sectionFor (*band, ir.rate))
            warnings.add ("{}: its filter at {} Hz is left out, since a rate of {} Hz does not reach that far", name,
                          band->hertz, ir.rate);

    std::map<std::vector<const Filter*>, Taps> made;
    std::size_t frames = 0;

    for (std::size_t c = 0; c < ir.channels.size(); ++c)
    {
        std::vector<const Filter*> own;

        for (const auto& filter : filters)
            if ((filter.channels >> paths[c].output & 1) != 0)
                own.push_back (&filter);

        auto& filter = made[own];

        if (filter.empty())
            filter = tapsFor (own, ir.rate);

        auto& taps = ir.channels[c];
        taps = taps == Taps { 1 } ? filter : convolve (taps, filter);
        frames = std::max (frames, taps.size());
    }

    ir.resize (frames);
}

double Equalizer::ringFrames (double rate) const
{
    auto frames = static_cast<double> (samplesForCurves (rate)) / 2;

    for (const auto& filter : filters)
        if (const auto* band = std::get_if<EqBand> (&filter.shape))
            if (const auto section = sectionFor (*band, rate))
                frames += section->ringFrames();

    return frames;
}

ImpulseResponse Equalizer::toIr (double rate, Warnings& warnings) const
{
    ImpulseResponse ir { std::vector (leastOutputs(), Taps { 1 }), rate, name, true };
    requireWithinLimits (name, ringFrames (rate), static_cast<double> (ir.channels.size()));
    std::vector<Path> paths;

    while (paths.size() < ir.channels.size())
        paths.push_back ({ paths.size(), paths.size() });

    apply (ir, paths, warnings);
    return ir;
}
} // namespace faltung
