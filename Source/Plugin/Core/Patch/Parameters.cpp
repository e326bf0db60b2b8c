#include "Plugin/Core/Patch/Parameters.h"

#include "Base/Messages/Diagnostic.h"
#include "Kernels/Sources/Mask.h"

#include <algorithm>

namespace faltung
{
namespace
{
using Curve = ParameterSpec::Curve;
using Off = ParameterSpec::Off;
constexpr double steepness = 4;

constexpr std::array plainRoutings { Routing::automatic, Routing::parallel, Routing::matrix, Routing::trueStereo,
                                     Routing::bFormat };
constexpr std::array spatialRoutings { Routing::automatic, Routing::ambix, Routing::hesuvi };

/** Off, and the note values from the shortest up to `longest`. */
std::vector<std::string_view> notesUpTo (std::string_view longest)
{
    std::vector<std::string_view> notes { "Off",    "1/64 T", "1/64",   "1/64 D", "1/32 T", "1/32",  "1/32 D",
                                          "1/16 T", "1/16",   "1/16 D", "1/8 T",  "1/8",    "1/8 D", "1/4 T",
                                          "1/4",    "1/4 D",  "1/2 T",  "1/2",    "1/2 D",  "1/1 T", "1/1",
                                          "1/1 D",  "2/1 T",  "2/1",    "2/1 D",  "4/1 T",  "4/1" };
    notes.erase (std::find (notes.begin(), notes.end(), longest) + 1, notes.end());
    return notes;
}

std::vector<ParameterSpec> describeMixing()
{
    constexpr auto decibels = Unit::decibels, seconds = Unit::seconds;

    // clang-format off
    return {
        { Param::wet, "wet", "Wet", "wet", "", 0, {}, decibels, -48, 48 },
        { Param::keepDry, "keepDry", "Keep dry", "keep-dry", "Leave the dry signal at full level, so that Mix sets only the wet level", 0, { "Off", "On" } },
        { Param::duck, "duck", "Duck", "duck", "", 0, {}, decibels, 0, 48 },
        { Param::duckThreshold, "duckThreshold", "Duck threshold", "duck-threshold", "", -36, {}, decibels, -80, 0 },
        { Param::duckRelease, "duckRelease", "Duck release", "duck-release", "", 0.2, {}, seconds, 0.005, 10, Curve::logarithmic },
        { Param::fadeOut, "fadeOut", "Fade out", "fade-out", "", 0, {}, seconds, 0, 60, Curve::steep },
        { Param::lengthSync, "lengthSync", "Length sync", "", "Take the length from the host's tempo: T is a triplet, and D is dotted",
          0, notesUpTo ("4/1") },
    };
    // clang-format on
}

/** A new instance is a concert hall, heard from its front third. */
std::vector<ParameterSpec> describeModels()
{
    const std::vector<std::string_view> offOn { "Off", "On" };
    constexpr auto meters = Unit::meters;
    constexpr auto logarithmic = Curve::logarithmic, steep = Curve::steep;

    // clang-format off
    return {
        { Param::model, "model", "Model", "", "What is synthesized: diffuse noise, a room with a shape, a steel plate or a spring tank",
          1, { "Noise", "Room", "Plate", "Spring" } },
        { Param::roomLength, "roomLength", "Room length", "", "The room from its back to its front", 36, {}, meters, 1, 200, logarithmic },
        { Param::roomWidth, "roomWidth", "Room width", "", "The room from its right to its left", 21, {}, meters, 1, 200, logarithmic },
        { Param::roomHeight, "roomHeight", "Room height", "", "The room from its floor to its ceiling", 15, {}, meters, 1, 200, logarithmic },
        { Param::micX, "micX", "Mic X", "", "The microphones' distance from the wall behind them", 16, {}, meters, 0, 200, steep },
        { Param::micY, "micY", "Mic Y", "", "The microphones' distance from the wall on their right", 9.4, {}, meters, 0, 200, steep },
        { Param::micZ, "micZ", "Mic Z", "", "The microphones' height above the floor", 6, {}, meters, 0, 200, steep },
        { Param::distance, "distance", "Distance", "distance", "The source's distance from the microphones, along the floor",
          11, {}, meters, 0.05, 200, logarithmic },
        { Param::angle, "angle", "Angle", "angle", "", 0, {}, Unit::degrees, -180, 180 },
        { Param::sourceRise, "sourceRise", "Source rise", "", "How far the source is above the microphones", 0, {}, meters, -50, 50 },
        { Param::scatter, "scatter", "Scatter", "scatter", "", 40, {}, Unit::percent, 0, 100 },
        { Param::mics, "mics", "Mics", "mics", "The microphones on a mono or stereo track. A wider one has its own",
          0, { "Auto", "Omni", "XY", "ORTF", "Spaced", "AmbiX" } },
        { Param::roomDirect, "roomDirect", "Direct path", "", "Let the wet signal have the room's direct sound, for placing a source at a Mix of 100%", 0, offOn },
        { Param::flightTime, "flightTime", "Flight time", "flight-time", "", 0, offOn },
    };
    // clang-format on
}

std::vector<ParameterSpec> describeParameters()
{
    const std::vector<std::string_view> offOn { "Off", "On" };
    constexpr auto seconds = Unit::seconds, percent = Unit::percent, hertz = Unit::hertz, decibels = Unit::decibels;
    constexpr auto logarithmic = Curve::logarithmic, steep = Curve::steep;

    // clang-format off
    return {
        { Param::source, "source", "Source", "", "What the input is convolved with: nothing, a synthetic room, plate or spring, or a file",
          1, { "Off", "Room", "File" } },
        { Param::mix, "mix", "Mix", "mix", "", 30, {}, percent, 0, 100 },
        { Param::gain, "gain", "Gain", "gain", "", 0, {}, Unit::decibels, -48, 48 },
        { Param::width, "width", "Width", "width", "", 100, {}, percent, 0, 200 },
        { Param::bypass, "bypass", "Bypass", "", "Pass the input through, with the same latency", 0, offOn },

        { Param::room, "roomDecay", "Room decay", "room", "The time in which the room, plate or spring dies away by 60 dB",
          2, {}, seconds, 0.05, 30, logarithmic },
        { Param::damping, "damping", "Damping", "damping", "", 50, {}, percent, 0, 100 },
        { Param::start, "start", "Start", "start", "", 0, {}, seconds, 0, 60, steep },
        { Param::length, "length", "Length", "length", "", 60, {}, seconds, 0.001, 60, logarithmic, Off::atMost },
        { Param::stretch, "stretch", "Stretch", "stretch", "", 100, {}, percent, 25, 400, logarithmic },
        { Param::reverse, "reverse", "Reverse", "reverse", "", 0, offOn },
        { Param::minPhase, "minPhase", "Min phase", "min-phase", "", 0, offOn },
        { Param::fadeIn, "fadeIn", "Fade in", "fade-in", "", 0, {}, seconds, 0, 60, steep },
        { Param::decay, "decay", "Decay", "decay", "", 100, {}, percent, 5, 400, logarithmic },
        { Param::lowCut, "lowCut", "Low cut", "low-cut", "Take the lows out of the IR",
          10, {}, hertz, 10, 20000, logarithmic, Off::atLeast },
        { Param::highCut, "highCut", "High cut", "high-cut", "Take the highs out of the IR",
          24000, {}, hertz, 20, 24000, logarithmic, Off::atMost },
        { Param::normalize, "normalize", "Normalize", "normalize", "", 0, { "Auto", "Loudness", "Peak", "None" } },
        { Param::predelay, "predelay", "Predelay", "predelay", "", 0, {}, seconds, 0, 2, steep },
        { Param::routing, "routing", "Routing", "routing", "How the IR's channels lead from inputs to outputs", 0,
          { "Auto", "Parallel", "Matrix", "True stereo", "B-format" } },

        { Param::smoothingRange, "smoothingRange", "Smoothing range", "",
          "Turns Gaussian smoothing on, and sets the largest sigma. The latency is four times this",
          0, { "Off", "1 ms", "10 ms", "100 ms" } },
        { Param::sigma, "sigma", "Sigma", "", "The width of the Gaussian, and the frequency at which it is 3 dB down",
          0.0001, {}, seconds, 0.000005, 0.1, logarithmic },
        { Param::residual, "residual", "Residual", "residual", "", 0, offOn },

        { Param::blend, "blend", "Blend", "blend", "", 50, {}, percent, 0, 100 },
        { Param::lineUp, "lineUp", "Line up", "line-up", "Move the second IR to the first, and invert it if that fits better", 1, offOn },
        { Param::series, "series", "Series", "series", "", 0, offOn },
        { Param::extendTail, "extendTail", "Extend tail", "extend-tail", "", 0, offOn },
        { Param::decayLow, "decayLow", "Low decay", "decay-low", "", 100, {}, percent, 10, 400, logarithmic },
        { Param::lowCrossover, "lowCrossover", "Low crossover", "low-crossover", "", 250, {}, hertz, 30, 4000, logarithmic },
        { Param::decayHigh, "decayHigh", "High decay", "decay-high", "", 100, {}, percent, 10, 400, logarithmic },
        { Param::highCrossover, "highCrossover", "High crossover", "high-crossover", "", 4000, {}, hertz, 250, 16000, logarithmic },
        { Param::direct, "direct", "Direct", "direct", "", 0, {}, decibels, -60, 20, Curve::linear, Off::atLeast },
        { Param::early, "early", "Early", "early", "", 0, {}, decibels, -60, 20, Curve::linear, Off::atLeast },
        { Param::late, "late", "Late", "late", "", 0, {}, decibels, -60, 20, Curve::linear, Off::atLeast },
        { Param::earlyTime, "earlyTime", "Early time", "early-time", "", 0.08, {}, seconds, 0.003, 1, logarithmic },
        { Param::smoothTone, "smoothTone", "Smooth tone", "smooth-tone", "", 0.02, {}, Unit::octaves, 0.02, 4, logarithmic, Off::atLeast },
        { Param::flatten, "flatten", "Flatten", "flatten", "", 0, {}, percent, 0, 100 },
        { Param::bass, "bass", "Bass", "bass", "", 0, {}, decibels, -24, 24 },
        { Param::mid, "mid", "Mid", "mid", "Gain of a broad peak around Mid frequency", 0, {}, decibels, -24, 24 },
        { Param::midFrequency, "midFrequency", "Mid frequency", "mid-frequency", "The center of the Mid bell",
          1000, {}, hertz, 50, 16000, logarithmic },
        { Param::treble, "treble", "Treble", "treble", "", 0, {}, decibels, -24, 24 },
        { Param::cutSlope, "cutSlope", "Cut slope", "cut-slope", "", 0, { "12 dB", "24 dB" } },
        { Param::predelaySync, "predelaySync", "Predelay sync", "", "Take the predelay from the host's tempo: T is a triplet, and D is dotted",
          0, notesUpTo ("1/1 D") },
        { Param::align, "align", "Align", "",
          "Take the IR's peak for time zero, and report what comes before it as latency. For linear-phase filters", 0, offOn },

        { Param::spatialRouting, "spatialRouting", "Spatial routing", "",
          "In place of Routing: AmbiX for an ambisonic IR, or HeSuVi for one that takes speakers to headphones",
          0, { "Off", "AmbiX", "HeSuVi" } },
    };
    // clang-format on
}

std::string threeDigits (double value)
{
    return fmt::format (
        "{:.{}f}", value,
        value == 0 || value >= 99.95 ? 0 : (value >= 9.995 ? 1 : (value >= 0.9995 ? 2 : (value >= 0.09995 ? 3 : 4))));
}

/** The cutoff is that of the sigma as it is shown, so that the text reads back to itself. */
std::string sigmaText (double seconds)
{
    const auto time = timeText (seconds);
    return time + " (" + frequencyText (gaussianSigmaOrCutoff (parseQuantity (time, Dimension::time).value)) + ")";
}

/** A bare time is in the unit that its usual values are shown in. */
std::optional<double> parseValue (const ParameterSpec& spec, std::string_view text)
{
    const auto* setting = findSetting (spec.settingName);
    const auto dimension = setting != nullptr ? std::get<Setting::Number> (setting->field).dimension
                                              : (spec.param == Param::sigma ? Dimension::width : Dimension::length);

    if (const auto bare = parseNumber (text); bare && std::isfinite (*bare))
        return spec.unit != Unit::seconds || (spec.initial >= 1 && *bare <= spec.most) ? *bare : *bare / 1000;

    try
    {
        const auto quantity = parseQuantity (text, dimension);

        if (quantity.unit == Unit::onset)
            return std::nullopt;

        if (quantity.unit == Unit::mute)
            return spec.least;

        if (quantity.unit == spec.unit)
            return quantity.value;

        return spec.param == Param::sigma ? std::optional (gaussianSigmaOrCutoff (quantity.value)) : std::nullopt;
    }
    catch (const Error&)
    {
        return std::nullopt;
    }
}
} // namespace

double beatsOfNote (std::size_t choice) noexcept
{
    constexpr std::array kinds { 2.0 / 3, 1.0, 1.5 };
    return kinds[(choice - 1) % 3] * static_cast<double> (1U << (choice - 1) / 3) / 16;
}

double ParameterSpec::valueAt (float normalized) const noexcept
{
    const auto fraction = normalized > 0 ? std::min (static_cast<double> (normalized), 1.0) : 0;

    if (! choices.empty())
        return std::round (fraction * static_cast<double> (choices.size() - 1));

    if (curve == Curve::linear)
        return std::round (std::lerp (least, most, fraction) * 1000) / 1000 + 0.0;

    const auto value =
        curve == Curve::steep ? most * std::pow (fraction, steepness) : least * std::pow (most / least, fraction);
    const auto scale = std::pow (10.0, 4 - std::floor (std::log10 (std::max (value, 1e-6))));
    return value < 1e-6 ? 0 : std::round (value * scale) / scale;
}

float ParameterSpec::normalize (double value) const noexcept
{
    if (! choices.empty())
        return static_cast<float> (std::clamp (value / static_cast<double> (choices.size() - 1), 0.0, 1.0));

    value = std::clamp (value, least, most);

    if (curve == Curve::linear)
        return static_cast<float> ((value - least) / (most - least));

    return static_cast<float> (curve == Curve::steep ? std::pow (value / most, 1 / steepness)
                                                     : std::log (value / least) / std::log (most / least));
}

std::string ParameterSpec::text (double value) const
{
    if (! choices.empty())
        return std::string (choices[static_cast<std::size_t> (value)]);

    if (isOff (value))
        return param == Param::length ? "Full" : (unit == Unit::decibels ? "Mute" : "Off");

    switch (unit)
    {
        case Unit::seconds: return param == Param::sigma ? sigmaText (value) : timeText (value);
        case Unit::octaves: return threeDigits (value) + " oct";
        case Unit::meters:
            return fmt::format ("{:.{}f} m", std::round (value * 100) / 100 + 0.0, std::abs (value) < 9.995 ? 2 : 1);
        case Unit::degrees: return fmt::format ("{:g} deg", std::round (value * 10) / 10 + 0.0);
        case Unit::hertz: return frequencyText (value);
        case Unit::decibels:
            return std::abs (value) < 0.05 ? "0.0 dB"
                                           : fmt::format ("{}{:.1f} dB", value > 0 && least < 0 ? "+" : "", value);
        default: return fmt::format ("{:g}%", std::round (value * 10) / 10);
    }
}

std::optional<double> ParameterSpec::parse (std::string_view typed) const
{
    auto words = lowerCase (trimmed (typed.substr (0, typed.find ('('))));
    std::replace (words.begin(), words.end(), ',', '.');

    for (std::size_t i = 0; i < choices.size(); ++i)
        if (words == lowerCase (choices[i]) || words + " db" == lowerCase (choices[i])
            || (isSwitch() && words == std::to_string (i)))
            return static_cast<double> (i);

    if (! choices.empty())
        return std::nullopt;

    if (off != Off::never && (words == "off" || words == "full"))
        return off == Off::atLeast ? least : most;

    const auto value = parseValue (*this, words);
    return value ? std::optional (std::clamp (*value, least, most)) : std::nullopt;
}

void ParameterSpec::fill (Settings& settings, double value) const
{
    const auto& field = findSetting (settingName)->field;

    if (const auto* number = std::get_if<Setting::Number> (&field))
        settings.*number->member = isOff (value) ? Quantity { 0, unit == Unit::decibels ? Unit::mute : Unit::unset }
                                                 : Quantity { value, unit };
    else if (const auto* choice = std::get_if<Setting::Choice> (&field))
        choice->set (settings, static_cast<std::size_t> (value));
    else
        settings.*std::get<Setting::Switch> (field) = value != 0;
}

double ParameterSpec::valueIn (const Settings& settings, double rate) const
{
    const auto& field = findSetting (settingName)->field;

    if (const auto* choice = std::get_if<Setting::Choice> (&field))
        return static_cast<double> (choice->get (settings));

    if (const auto* member = std::get_if<Setting::Switch> (&field))
        return settings.**member ? 1 : 0;

    const auto quantity = settings.*std::get<Setting::Number> (field).member;

    if (quantity.unit == Unit::mute)
        return least;

    return ! quantity.isSet() ? initial : (quantity.unit == Unit::count ? quantity.value / rate : quantity.value);
}

std::span<const ParameterSpec> parameterSpecs()
{
    static const auto specs = []
    {
        auto described = describeParameters();

        for (const auto& later : { describeModels(), describeMixing() })
            described.insert (described.end(), later.begin(), later.end());

        for (auto& spec : described)
            spec.help = spec.help.empty() ? findSetting (spec.settingName)->help : spec.help;

        return described;
    }();

    return specs;
}

const ParameterSpec& specOf (Param param)
{
    return parameterSpecs()[static_cast<std::size_t> (param)];
}

ParameterSet ParameterSet::initial()
{
    ParameterSet parameters;

    for (const auto& spec : parameterSpecs())
        parameters.setValue (spec.param, spec.initial);

    return parameters;
}

Routing ParameterSet::routing() const noexcept
{
    return index (Param::spatialRouting) > 0 ? spatialRoutings[index (Param::spatialRouting)] : plainRouting();
}

Routing ParameterSet::plainRouting() const noexcept
{
    return plainRoutings[index (Param::routing)];
}

void ParameterSet::setRouting (Routing routing) noexcept
{
    const auto choiceIn = [routing] (const auto& choices)
    {
        const auto found = std::find (choices.begin(), choices.end(), routing);
        return found == choices.end() ? 0 : static_cast<double> (found - choices.begin());
    };

    setValue (Param::routing, choiceIn (plainRoutings));
    setValue (Param::spatialRouting, choiceIn (spatialRoutings));
}

Param ParameterSet::inEffectFor (Param param) const noexcept
{
    const auto sync =
        param == Param::predelay ? Param::predelaySync : (param == Param::length ? Param::lengthSync : param);
    return sync != param && index (sync) > 0 ? sync : param;
}

Gains ParameterSet::gains() const noexcept
{
    const auto settings = liveSettings();
    return Gains::of (settings, settings.gain.factor());
}

Settings ParameterSet::liveSettings() const noexcept
{
    Settings settings;

    for (const auto param : liveParams)
        specOf (param).fill (settings, value (param));

    return settings;
}

void setWithinRange (ParameterSet& parameters, const ParameterSpec& spec, double value, const std::string& preset)
{
    const auto isPastOff = (spec.off == ParameterSpec::Off::atMost && value > spec.most);

    if (spec.choices.empty() && (value < spec.least || value > spec.most) && ! isPastOff)
        throw Error ("{}: its {}, {}, is outside the plugin's range", preset, lowerCase (spec.name),
                     toText ({ value, spec.unit }));

    parameters.setValue (spec.param, value);
}

std::string timeText (double seconds)
{
    return seconds < 0.9995 ? threeDigits (seconds * 1000) + " ms" : threeDigits (seconds) + " s";
}

std::string frequencyText (double hertz)
{
    return hertz < 999.5 ? threeDigits (hertz) + " Hz" : threeDigits (hertz / 1000) + " kHz";
}
} // namespace faltung
