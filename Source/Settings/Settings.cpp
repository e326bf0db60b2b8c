#include "Settings/Settings.h"

#include "Base/Messages/Diagnostic.h"

#include <array>

namespace faltung
{
namespace
{
using Group = Setting::Group;
using Number = Setting::Number;
using Points = Setting::Points;
using namespace std::string_view_literals;

constexpr auto unbounded = Number::unbounded;

constexpr std::array rawNames { "auto"sv, "f32"sv, "f64"sv, "s16"sv, "s24"sv, "s32"sv };
constexpr std::array normalizeNames { "auto"sv, "loudness"sv, "peak"sv, "none"sv };
constexpr std::array routingNames { "auto"sv,     "parallel"sv, "matrix"sv, "true-stereo"sv,
                                    "b-format"sv, "ambix"sv,    "hesuvi"sv };
constexpr std::array micNames { "auto"sv, "omni"sv, "xy"sv, "ortf"sv, "spaced"sv, "ambix"sv };
constexpr std::array slopeNames { "12"sv, "24"sv };
constexpr std::array edgeNames {
    "reflect"sv, "zero"sv, "nearest"sv, "mirror"sv, "wrap"sv, "renormalize"sv, "discard"sv
};

// clang-format off
using Need = Setting::Need;
using S = const Settings&;
constexpr Need needsIr { [] (S s) { return s.hasIr(); }, "without an IR" };
constexpr Need needsFile { [] (S s) { return ! s.ir.empty() || ! s.second.empty(); }, "without `ir`" };
constexpr Need needsRecording { needsFile.isMet, "on a synthetic IR, which has no noise floor" };
constexpr Need needsSynthesis { [] (S s) { return chosenSource (s) != nullptr && s.ir.empty(); }, "without `room`, `plate` or `spring`" };
constexpr Need needsModel { [] (S s) { return needsSynthesis.isMet (s) || s.hasSofa(); }, "without a synthetic IR" };
constexpr Need needsSofa { [] (S s) { return s.hasSofa(); }, "without a SOFA file as `ir`" };
constexpr Need needsRoom { [] (S s) { return s.room.isSet(); }, "without `room`" };
constexpr Need needsSize { [] (S s) { return s.hasGeometry(); }, "without `room` and `size`" };
constexpr Need needsFreeSource { [] (S s) { return s.hasGeometry() && s.sourceAt.empty(); }, "without `room` and `size`, or with `source-at`" };
constexpr Need needsDirection { [] (S s) { return needsFreeSource.isMet (s) || s.hasSofa(); }, needsFreeSource.otherwise };
constexpr Need needsSecond { [] (S s) { return ! s.second.empty(); }, "without `second`" };
constexpr Need needsBlend { [] (S s) { return ! s.series; }, "with `series`" };
constexpr Need needsMask { [] (S s) { return s.hasMask(); }, "without `gaussian` or `mask`" };
constexpr Need needsGaussian { [] (S s) { return s.gaussian.isSet(); }, "without `gaussian`" };
constexpr Need needsMaskAlone { [] (S s) { return ! s.hasIr(); }, "with an IR" };
constexpr Need needsLowDecay { [] (S s) { return s.decayLow.ratio() != 1; }, "without `decay-low`" };
constexpr Need needsHighDecay { [] (S s) { return s.decayHigh.ratio() != 1; }, "without `decay-high`" };
constexpr Need needsEarlyAndLate { [] (S s) { return s.early != s.late; }, "unless `early` and `late` differ" };
constexpr Need needsOwnPhase { [] (S s) { return ! s.minPhase; }, "with `min-phase`" };
constexpr Need needsMid { [] (S s) { return s.mid.value != 0; }, "without `mid`" };
constexpr Need needsCut { [] (S s) { return s.lowCut.isSet() || s.highCut.isSet(); }, "without `low-cut` or `high-cut`" };
constexpr Need needsDuck { [] (S s) { return s.duck.value > 0; }, "without `duck`" };
// clang-format on

Need needOf (Group group)
{
    switch (group)
    {
        case Group::file: return needsFile;
        case Group::model: return needsModel;
        case Group::second: return needsSecond;
        case Group::shaping: return needsIr;
        default: return {};
    }
}

template <auto member>
Setting::Choice choice (std::span<const std::string_view> names)
{
    return { names, [] (const Settings& settings) { return static_cast<std::size_t> (settings.*member); },
             [] (Settings& settings, std::size_t index)
             { settings.*member = static_cast<std::remove_reference_t<decltype (settings.*member)>> (index); } };
}

std::vector<Setting> describeSources()
{
    // clang-format off
    return {
        { "ir", Group::source, "source", &Settings::ir,
          "Impulse response: audio, coefficient text, raw numbers, a filter set (.conf, .cfg) or SOFA. Repeat it to join channels" },
        { "ir-rate", Group::file, "source", Number { &Settings::irRate, Dimension::frequency, 1, 1e7 },
          "Rate of an IR that states none (default: the input's)" },
        { "ir-format", Group::file, "source", choice<&Settings::irFormat> (rawNames),
          "The IR is raw little-endian numbers of this kind; auto knows .f32, .pcm, .f64 and .dbl" },
        { "room", Group::source, "source", Number { &Settings::room, Dimension::duration, 0.05, unbounded },
          "Synthetic room with this reverberation time: diffuse noise, or with `size` a room of that shape" },
        { "plate", Group::source, "source", Number { &Settings::plate, Dimension::duration, 0.05, unbounded },
          "Steel plate with this reverberation time at 1 kHz", 4 },
        { "spring", Group::source, "source", Number { &Settings::spring, Dimension::duration, 0.05, unbounded },
          "Spring tank with this reverberation time at 1 kHz", 4 },
        { "damping", Group::model, "source", Number { &Settings::damping, Dimension::percentage, 0, 100 },
          "How much sooner the highs die; 0 gives all bands the same decay", 1, needsSynthesis },
        { "seed", Group::model, "source", Number { &Settings::seed, Dimension::count, 0, 4294967295.0 },
          "Picks another room, plate or spring of the same kind, or other draws for `ir-pool` and `vary`", 1, needsSynthesis },

        { "second", Group::second, "source", &Settings::second,
          "A second IR, to blend with the first. Repeat it to join channels", 2 },
        { "second-channels", Group::second, "source", &Settings::secondChannels,
          "Pick and reorder the second IR's channels, counted from 1", 2 },
        { "blend", Group::second, "blend", Number { &Settings::blend, Dimension::percentage, 0, 100 },
          "Proportion of the second IR, once it has the first's loudness", 2, needsBlend },
        { "line-up", Group::second, "second", &Settings::lineUp,
          "Move the second IR to the first, and invert it if that fits better (on unless turned off)", 2, needsBlend },
        { "series", Group::second, "second", &Settings::series,
          "Convolve the two IRs as they are, instead of blending them", 2 },

        { "gaussian", Group::mask, "mask", Number { &Settings::gaussian, Dimension::width, 1e-9, unbounded },
          "Gaussian smoothing: sigma as a time, or the -3 dB cutoff as a frequency" },
        { "radius", Group::mask, "mask", Number { &Settings::radius, Dimension::time, 0, unbounded },
          "Taps on each side of the Gaussian's center (default: 4 sigma)", 1, needsGaussian },
        { "order", Group::mask, "mask", Number { &Settings::order, Dimension::count, 0, 2 },
          "Derivative of the Gaussian: 0, 1 or 2", 1, needsGaussian },
        { "residual", Group::mask, "mask", &Settings::residual,
          "Keep what the smoothing takes away: the input minus the smoothed input", 1, needsMask },
        { "mask", Group::mask, "mask", &Settings::mask,
          "Any weights, as given, centered on index len/2" },

        { "column", Group::text, "source", Setting::Name { &Settings::column },
          "The column of a table to read, by name or from 1; 'each' for a channel a column, 'all' for one list" },
        { "decimal-comma", Group::text, "source", &Settings::decimalComma,
          "In text, 1,5 is one and a half" },
        { "decimal-point", Group::text, "source", &Settings::decimalPoint,
          "In text, 1,5 is two numbers" },
    };
    // clang-format on
}

std::vector<Setting> describeGeometry()
{
    // clang-format off
    return {
        { "size", Group::model, "source", Points { &Settings::size, 'x', 1, 500 },
          "The room's length, width and height in meters. It then has a direct sound and early reflections", 4, needsRoom },
        { "mic-at", Group::model, "source", Points { &Settings::micAt, ',', 0, 500, true },
          "The microphones' place, from a corner of the floor (default: by `seed`). With `mics` omni, repeat it for an array", 4, needsSize },
        { "mics", Group::model, "source", choice<&Settings::mics> (micNames),
          "The microphones; auto is ORTF, or the layout of an input with more than two channels", 4, needsSize },
        { "distance", Group::model, "source", Number { &Settings::distance, Dimension::length, 0.01, 1000 },
          "The source's distance from the microphones (default: by the room's size)", 4, needsFreeSource },
        { "angle", Group::model, "source", Number { &Settings::angle, Dimension::angle, -360, 360 },
          "The source's direction, counter-clockwise from ahead. Also for mono input through a SOFA file", 4, needsDirection },
        { "elevation", Group::model, "source", Number { &Settings::elevation, Dimension::angle, -90, 90 },
          "The angle above the horizon, for mono input through a SOFA file", 5, needsSofa },
        { "source-at", Group::model, "source", Points { &Settings::sourceAt, ',', 0, 500 },
          "The source's place, instead of `distance` and `angle`", 4, needsSize },
        { "scatter", Group::model, "source", Number { &Settings::scatter, Dimension::percentage, 0, 100 },
          "How much the walls diffuse; at 0 they are exact mirrors", 4, needsSize },
        { "flight-time", Group::model, "source", &Settings::flightTime,
          "Keep the time that the direct sound takes to arrive; otherwise it is in line with the dry signal", 4, needsSize },
    };
    // clang-format on
}

std::vector<Setting> describeShaping()
{
    // clang-format off
    return {
        { "ir-channels", Group::shaping, "source", &Settings::irChannels,
          "Pick and reorder the IR's channels, counted from 1" },
        { "routing", Group::shaping, "source", choice<&Settings::routing> (routingNames),
          "How the IR's channels lead from inputs to outputs. With `room`, ambix says that the input is AmbiX" },
        { "extend-tail", Group::shaping, "extend-tail", &Settings::extendTail,
          "Replace the noise floor of a recording by noise that goes on decaying", 2, needsRecording },
        { "trim-silence", Group::shaping, "cut", &Settings::trimSilence,
          "Cut both ends of the IR where they are 80 dB below its peak" },
        { "start", Group::shaping, "cut", Number { &Settings::start, Dimension::timeOrOnset, 0, unbounded },
          "Skip the beginning of the IR; onset is 1 ms before it first comes within 20 dB of its peak" },
        { "length", Group::shaping, "cut", Number { &Settings::length, Dimension::time, 1e-9, unbounded },
          "Keep this much of the IR, with a short fade at the cut" },
        { "stretch", Group::shaping, "stretch", Number { &Settings::stretch, Dimension::percentage, 25, 400 },
          "Play the IR slower and lower, or faster and higher" },
        { "min-phase", Group::shaping, "min-phase", &Settings::minPhase,
          "The same magnitude response with the least delay" },
        { "decay", Group::shaping, "decay", Number { &Settings::decay, Dimension::percentageOrTime, 5, 400 },
          "Scale the reverberation time, where 50% halves it, or give the time to reach, such as 1.5s" },
        { "decay-low", Group::shaping, "band-decay", Number { &Settings::decayLow, Dimension::percentage, 10, 400 },
          "Scale the reverberation time below the low crossover", 2 },
        { "low-crossover", Group::shaping, "band-decay", Number { &Settings::lowCrossover, Dimension::frequency, 20, 20000 },
          "Where the low band of the decay ends", 2, needsLowDecay },
        { "decay-high", Group::shaping, "band-decay", Number { &Settings::decayHigh, Dimension::percentage, 10, 400 },
          "Scale the reverberation time above the high crossover", 2 },
        { "high-crossover", Group::shaping, "band-decay", Number { &Settings::highCrossover, Dimension::frequency, 20, 20000 },
          "Where the high band of the decay begins", 2, needsHighDecay },
        { "direct", Group::shaping, "parts", Number { &Settings::direct, Dimension::gainOrMute, -200, 60 },
          "Gain of the direct sound, until 2.5 ms after the first arrival's peak", 2 },
        { "early", Group::shaping, "parts", Number { &Settings::early, Dimension::gainOrMute, -200, 60 },
          "Gain of the early reflections, from there until the early time", 2 },
        { "late", Group::shaping, "parts", Number { &Settings::late, Dimension::gainOrMute, -200, 60 },
          "Gain of the reverberation after the early time", 2 },
        { "early-time", Group::shaping, "parts", Number { &Settings::earlyTime, Dimension::time, 0, unbounded },
          "Where the early reflections end, after the first arrival's peak", 2, needsEarlyAndLate },
        { "reverse", Group::shaping, "reverse", &Settings::reverse,
          "Play the IR backward", 1, needsOwnPhase },
        { "fade-in", Group::shaping, "fade-in", Number { &Settings::fadeIn, Dimension::time, 0, unbounded },
          "Fade the beginning of the IR in" },
        { "fade-out", Group::shaping, "fade-out", Number { &Settings::fadeOut, Dimension::time, 0, unbounded },
          "Fade the end of the IR out", 5 },
        { "eq", Group::shaping, "source", &Settings::eq,
          "A filter from equalizer settings (Equalizer APO, AutoEq, REW) or a table of hertz and decibels. It needs no IR, nor do bass, mid, treble and the cuts", 5 },
        { "smooth-tone", Group::shaping, "smooth-tone", Number { &Settings::smoothTone, Dimension::octaves, 0.02, 10 },
          "Keep only the tone, smoothed by a Gaussian of this width in octaves, as a minimum-phase filter", 2 },
        { "flatten", Group::shaping, "flatten", Number { &Settings::flatten, Dimension::percentage, 0, 100 },
          "Take out this much of the IR's coloring, boosting by 12 dB at most", 2 },
        { "bass", Group::shaping, "filters", Number { &Settings::bass, Dimension::gain, -48, 48 },
          "Gain of a shelf below 200 Hz", 2 },
        { "mid", Group::shaping, "filters", Number { &Settings::mid, Dimension::gain, -48, 48 },
          "Gain of a broad peak around `mid-frequency`", 2 },
        { "mid-frequency", Group::shaping, "filters", Number { &Settings::midFrequency, Dimension::frequency, 20, 20000 },
          "Center of that peak", 2, needsMid },
        { "treble", Group::shaping, "filters", Number { &Settings::treble, Dimension::gain, -48, 48 },
          "Gain of a shelf above 4 kHz", 2 },
        { "low-cut", Group::shaping, "filters", Number { &Settings::lowCut, Dimension::frequency, 1, 1e7 },
          "Butterworth high-pass" },
        { "high-cut", Group::shaping, "filters", Number { &Settings::highCut, Dimension::frequency, 1, 1e7 },
          "Butterworth low-pass" },
        { "cut-slope", Group::shaping, "filters", choice<&Settings::cutSlope> (slopeNames),
          "Steepness of both cuts, in dB an octave", 2, needsCut },
        { "normalize", Group::shaping, "normalize", choice<&Settings::normalize> (normalizeNames),
          "Level of the IR; auto is loudness for audio files and rooms, none for coefficients, filter sets and HeSuVi" },
        { "align", Group::shaping, "resample", Number { &Settings::align, Dimension::timeOrPeak, 0, unbounded },
          "Treat this tap as time zero, so that a linear-phase filter adds no delay" },
        { "predelay", Group::delay, "predelay", Number { &Settings::predelay, Dimension::time, 0, unbounded },
          "Delay the wet signal" },
    };
    // clang-format on
}

std::vector<Setting> describeOutput()
{
    // clang-format off
    return {
        { "mix", Group::output, "", Number { &Settings::mix, Dimension::percentage, 0, 100 },
          "Proportion of the wet signal; the rest is dry" },
        { "gain", Group::output, "", Number { &Settings::gain, Dimension::gain, -200, 200 },
          "Output gain" },
        { "width", Group::output, "", Number { &Settings::width, Dimension::percentage, 0, 200 },
          "Side gain of a stereo wet signal" },
        { "wet", Group::output, "", Number { &Settings::wet, Dimension::gain, -200, 200 },
          "Gain of the wet signal alone", 5 },
        { "keep-dry", Group::output, "", &Settings::keepDry,
          "Leave the dry signal at full level, so that `mix` sets only the wet level", 5 },
        { "duck", Group::output, "", Number { &Settings::duck, Dimension::gain, 0, 200 },
          "Lower the wet signal by this much while the input is loud", 5 },
        { "duck-threshold", Group::output, "", Number { &Settings::duckThreshold, Dimension::gain, -200, 60 },
          "The input's peak level at which ducking begins. It is full from 10 dB above", 5, needsDuck },
        { "duck-release", Group::output, "", Number { &Settings::duckRelease, Dimension::time, 0, unbounded },
          "The time in which the wet signal comes back from full ducking", 5, needsDuck },
        { "edge", Group::output, "", choice<&Settings::edge> (edgeNames),
          "What a mask alone sees beyond the ends of the input", 1, needsMaskAlone },
    };
    // clang-format on
}
} // namespace

bool Settings::hasIr() const
{
    return chosenSource (*this) != nullptr || isFilterAlone();
}

bool Settings::isFilterAlone() const
{
    const auto hasFilters = bass.value != 0 || mid.value != 0 || treble.value != 0 || needsCut.isMet (*this);
    return (! eq.empty() || (hasFilters && ! hasMask())) && chosenSource (*this) == nullptr;
}

std::vector<std::string> Settings::files() const
{
    auto all = ir;
    all.insert (all.end(), second.begin(), second.end());

    for (const auto& file : { mask, eq })
        if (! file.empty())
            all.push_back (file);

    return all;
}

bool Setting::isGroupInUse (const Settings& settings) const
{
    return needOf (group).isMet == nullptr || needOf (group).isMet (settings);
}

std::string_view Setting::disabledReason (const Settings& settings) const
{
    const auto isUnmet = need.isMet != nullptr && ! need.isMet (settings);

    // A model's setting names its own model, which says more than its group does.
    if (! isGroupInUse (settings) && ! (isUnmet && group == Group::model))
        return needOf (group).otherwise;

    return isUnmet ? need.otherwise : "";
}

std::span<const Setting> settingTable()
{
    static const auto table = []
    {
        auto all = describeSources();

        for (const auto& rest : { describeGeometry(), describeShaping(), describeOutput() })
            all.insert (all.end(), rest.begin(), rest.end());

        return all;
    }();

    return table;
}

const Setting* findSetting (std::string_view name)
{
    for (const auto& setting : settingTable())
        if (setting.name == name)
            return &setting;

    return nullptr;
}

const Setting* chosenSource (const Settings& settings)
{
    for (const auto& setting : settingTable())
        if (setting.group == Group::source && ! setting.isDefault (settings))
            return &setting;

    return nullptr;
}

void validate (const Settings& settings)
{
    if (! settings.second.empty() && chosenSource (settings) == nullptr)
        throw UsageError ("`second` needs a first IR, such as `ir` FILE");

    if (! settings.hasIr() && ! settings.hasMask() && ! settings.size.empty())
        throw UsageError ("`size` needs a reverberation time, such as `room` 0.5s");

    if (! settings.hasIr() && ! settings.hasMask())
        throw UsageError ("there is no kernel to apply: give `ir` FILE, `room` RT60, `plate` RT60, `spring` RT60, "
                          "`gaussian` WIDTH, `mask` FILE, `eq` FILE or `preset` NAME");

    for (const auto& setting : settingTable())
        if (setting.group == Group::source && ! setting.isDefault (settings) && &setting != chosenSource (settings))
            throw UsageError ("`{}` and `{}` are both an IR: give one of them", chosenSource (settings)->name,
                              setting.name);

    if (settings.hasGeometry() && settings.micAt.size() > 1 && settings.mics != Mics::omni)
        throw UsageError ("several `mic-at` make an array, which needs `mics` omni");

    if (settings.gaussian.isSet() && ! settings.mask.empty())
        throw UsageError ("`gaussian` and `mask` are both a mask: give one of them");

    // A loop is preceded by this much of itself, which is held in memory.
    if (const auto& release = settings.duckRelease; release.value > (release.unit == Unit::seconds ? 10 : 2e6))
        throw UsageError ("`duck-release` {} is past the limit of 10s, or 2,000,000 frames", toText (release));

    if (settings.decayLow.ratio() != 1 && settings.decayHigh.ratio() != 1
        && settings.lowCrossover.value > settings.highCrossover.value)
        throw UsageError ("`low-crossover` {} is above `high-crossover` {}, so the bands overlap: move one of them",
                          toText (settings.lowCrossover), toText (settings.highCrossover));
}
} // namespace faltung
