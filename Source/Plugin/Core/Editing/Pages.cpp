#include "Plugin/Core/Editing/Pages.h"

#include "Plugin/Core/Advice/DisabledReason.h"
#include "Plugin/Core/Patch/SoundKind.h"

namespace faltung
{
namespace
{
using enum Param;
using Alias = ControlId::Alias;

std::vector<ControlId> mainControls (SoundKind kind)
{
    switch (kind)
    {
        case SoundKind::room:
            return { decay, { roomLength, Alias::size }, distance, predelay, predelaySync, damping, lowCut, highCut,
                     duck };
        case SoundKind::reverb: return { decay, predelay, predelaySync, damping, lowCut, highCut, duck };
        case SoundKind::cabinet: return { blend, Param::lineUp, lowCut, highCut, gain };
        case SoundKind::gaussian: return { sigma, residual };
        default: return {};
    }
}

bool isNeededFor (Param param, SoundKind kind)
{
    constexpr std::array forReverbs { decay,    predelay,  predelaySync, lengthSync, Param::fadeIn,
                                      stretch,  reverse,   direct,       early,      late,
                                      decayLow, decayHigh, extendTail,   duck,       keepDry };
    constexpr std::array forCabinets { smoothTone, minPhase };

    if (std::count (forCabinets.begin(), forCabinets.end(), param) > 0)
        return kind == SoundKind::cabinet;

    return isReverb (kind) || std::count (forReverbs.begin(), forReverbs.end(), param) == 0;
}

bool isOffered (ControlId id, const Patch& patch, const HostLayout& layout)
{
    const auto isReversed = patch.parameters.index (reverse) > 0 && patch.parameters.index (minPhase) == 0;

    if ((id.param == align && isReversed != (id.alias == Alias::endOnNote))
        || (id.param == model && sourceChoiceOf (patch) != SourceChoice::room))
        return false;

    return disabledReason (id.param, patch, layout).empty()
           && (isNeededFor (id.param, soundKindOf (patch)) || isInUse (id, patch));
}
} // namespace

std::span<const PageSpec> pageSpecs()
{
    // clang-format off
    static const std::vector<PageSpec> specs {
        { Page::room, "Shape", "The room's sides and walls, the microphones, and the places in it.",
          { model, roomDirect, flightTime, mics, roomLength, roomWidth, roomHeight, scatter, micX, micY, micZ, distance, angle, sourceRise } },
        { Page::time, "Time", "Cut, fade, stretch or reverse the IR.",
          { start, length, lengthSync, Param::fadeIn, Param::fadeOut, stretch, decay, damping, predelay, predelaySync, reverse, { align, Alias::endOnNote }, minPhase } },
        { Page::parts, "Parts", "Balance the direct sound, the early reflections and the late reverberation.",
          { direct, early, late, earlyTime } },
        { Page::bands, "Bands", "Let the lows and the highs ring longer or shorter, and replace a recording's noise.",
          { decayLow, decayHigh, extendTail, lowCrossover, highCrossover } },
        { Page::tone, "Tone", "An equalizer, and less of the IR's own coloring.",
          { bass, mid, treble, flatten, smoothTone, lowCut, highCut, midFrequency, cutSlope } },
        { Page::blend, "Blend", "A second IR, blended with the first or after it.",
          { series, blend, Param::lineUp } },
        { Page::mix, "Output", "The levels, the width, and how ducking responds.",
          { wet, width, gain, keepDry, duck, duckThreshold, duckRelease } },
        { Page::setup, "Setup", "The IR's level, its channels, and Gaussian smoothing on top of it.",
          { normalize, routing, spatialRouting, align, smoothingRange, sigma, residual } },
    };
    // clang-format on

    return specs;
}

std::vector<ControlId> controlsOn (Page page, const Patch& patch, const HostLayout& layout)
{
    const auto inView = mainControls (soundKindOf (patch));
    auto controls = page == Page::main ? inView : pageSpecs()[static_cast<std::size_t> (page) - 1].controls;

    std::erase_if (controls,
                   [&] (ControlId id)
                   {
                       return (page != Page::main && std::count (inView.begin(), inView.end(), id) > 0)
                              || ! isOffered (id, patch, layout);
                   });
    return controls;
}

bool isInUse (ControlId id, const Patch& patch)
{
    const Binding binding (id, patch);
    return patch.parameters.value (binding.spec().param) != binding.spec().initial;
}
} // namespace faltung
