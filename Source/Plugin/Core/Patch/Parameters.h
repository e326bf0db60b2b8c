#pragma once

#include "Mixing/Gains.h"
#include "Settings/Settings.h"

#include <algorithm>
#include <array>

namespace faltung
{
/** In the order in which hosts list them. Their IDs and ranges are in users' projects: add at the end, and change none.
    A release that adds some adds a number to parametersByRelease.
*/
enum class Param : std::uint8_t
{
    source,
    mix,
    gain,
    width,
    bypass,
    room,
    damping,
    start,
    length,
    stretch,
    reverse,
    minPhase,
    fadeIn,
    decay,
    lowCut,
    highCut,
    normalize,
    predelay,
    routing,
    smoothingRange,
    sigma,
    residual,
    blend,
    lineUp,
    series,
    extendTail,
    decayLow,
    lowCrossover,
    decayHigh,
    highCrossover,
    direct,
    early,
    late,
    earlyTime,
    smoothTone,
    flatten,
    bass,
    mid,
    midFrequency,
    treble,
    cutSlope,
    predelaySync,
    align,
    spatialRouting,
    model,
    roomLength,
    roomWidth,
    roomHeight,
    micX,
    micY,
    micZ,
    distance,
    angle,
    sourceRise,
    scatter,
    mics,
    roomDirect,
    flightTime,
    wet,
    keepDry,
    duck,
    duckThreshold,
    duckRelease,
    fadeOut,
    lengthSync
};

inline constexpr std::size_t parameterCount = static_cast<std::size_t> (Param::lengthSync) + 1;

/** The parameters of the output stage. They apply at once, and never need a new kernel. */
inline constexpr std::array liveParams { Param::mix,     Param::gain, Param::width,         Param::wet,
                                         Param::keepDry, Param::duck, Param::duckThreshold, Param::duckRelease };

/** How many parameters there were after each release that added some. Logic stores automation by a parameter's place,
   and JUCE orders an AU's parameters by their release first, so that new ones come last.
*/
inline constexpr std::array<std::size_t, 5> parametersByRelease { 22, 43, 44, 58, 65 };
static_assert (parametersByRelease.back() == parameterCount,
               "new parameters need a new entry; never change an old one");

/** JUCE's version hint, from 1. */
inline int releaseOf (Param param)
{
    const auto* release =
        std::upper_bound (parametersByRelease.data(), parametersByRelease.data() + parametersByRelease.size(),
                          static_cast<std::size_t> (param));
    return static_cast<int> (release - parametersByRelease.data()) + 1;
}

enum class SourceKind : std::uint8_t
{
    off,
    room,
    file
};

/** What the source "Room" is. The choices of Source are released, so this is a parameter of its own. */
enum class ModelKind : std::uint8_t
{
    noise,
    room,
    plate,
    spring
};

/** The largest sigma for each choice of Param::smoothingRange, in seconds. */
inline constexpr std::array smoothingRanges { 0.0, 0.001, 0.01, 0.1 };

/** The beats of a choice of Predelay sync or Length sync other than Off. A beat is a quarter note. */
double beatsOfNote (std::size_t choice) noexcept;

/** A parameter has a normalized value, from 0 to 1, which hosts store, and a value in its unit, or a choice's index. */
struct ParameterSpec
{
    enum class Curve : std::uint8_t
    {
        linear,
        logarithmic,
        steep ///< It starts at zero, and gives most of the knob's travel to small values.
    };

    enum class Off : std::uint8_t
    {
        never,
        atLeast,
        atMost
    };

    Param param;
    std::string_view id, name;
    std::string_view settingName; ///< The Setting that it fills, if there is one.
    std::string_view help;
    double initial;
    std::vector<std::string_view> choices; ///< Empty for a continuous one.
    Unit unit = Unit::count;
    double least = 0, most = 1;
    Curve curve = Curve::linear;
    Off off = Off::never; ///< The end at which the setting is not set, or a gain is mute.

    /** Its value in a state from before it existed. Only Model starts otherwise in a new instance. */
    double whenAbsent() const noexcept
    {
        return param == Param::model ? static_cast<double> (ModelKind::noise) : initial;
    }

    bool isSwitch() const noexcept { return choices.size() == 2 && choices.front() == "Off"; }

    /** A parameter that changes the latency is not automatable. */
    bool isAutomatable() const noexcept { return param != Param::smoothingRange && param != Param::align; }

    /** Whether a change needs a new kernel. */
    bool shapesKernel() const noexcept
    {
        return param != Param::bypass && std::count (liveParams.begin(), liveParams.end(), param) == 0;
    }

    /** Rounded to five digits, so that a value which was typed or imported comes back as it was. */
    double valueAt (float normalized) const noexcept;
    float normalize (double value) const noexcept;
    bool isOff (double value) const noexcept
    {
        return off != Off::never && value == (off == Off::atLeast ? least : most);
    }

    std::string text (double value) const;

    /** Takes what text() gives, and a number with or without a unit. The result is within the range. */
    std::optional<double> parse (std::string_view) const;

    /** These write and read the setting that it stands for. `rate` turns frames into seconds. */
    void fill (Settings&, double value) const;
    double valueIn (const Settings&, double rate) const;
};

std::span<const ParameterSpec> parameterSpecs();
const ParameterSpec& specOf (Param);

/** The normalized values of all parameters at one moment. */
struct ParameterSet
{
    std::array<float, parameterCount> all {};

    static ParameterSet initial();

    float& operator[] (Param param) noexcept { return all[static_cast<std::size_t> (param)]; }
    float operator[] (Param param) const noexcept { return all[static_cast<std::size_t> (param)]; }

    double value (Param param) const noexcept { return specOf (param).valueAt ((*this)[param]); }
    std::size_t index (Param param) const noexcept { return static_cast<std::size_t> (value (param)); }
    void setValue (Param param, double value) noexcept { (*this)[param] = specOf (param).normalize (value); }
    SourceKind source() const noexcept { return static_cast<SourceKind> (index (Param::source)); }

    ModelKind model() const noexcept { return static_cast<ModelKind> (index (Param::model)); }

    /** The parameter itself, or the sync whose note takes the place of Predelay or Length. */
    Param inEffectFor (Param) const noexcept;

    /** The choices of the Routing parameter are released, so later ones are in Spatial routing, which takes precedence.
     */
    Routing routing() const noexcept;
    Routing plainRouting() const noexcept; ///< That of the Routing parameter alone.
    void setRouting (Routing) noexcept;

    /** The settings of the liveParams, with all others at their defaults. The audio thread may call these. */
    Settings liveSettings() const noexcept;
    Gains gains() const noexcept;

    bool operator== (const ParameterSet&) const = default;
};

/** Sets a value that a preset asks for. Throws Error, naming the preset, if it is outside the range. */
void setWithinRange (ParameterSet&, const ParameterSpec&, double value, const std::string& preset);

/** "20 ms", "1.50 s", "800 Hz", "2.00 kHz": three digits. */
std::string timeText (double seconds);
std::string frequencyText (double hertz);
} // namespace faltung
