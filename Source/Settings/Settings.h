#pragma once

#include "Settings/Point.h"
#include "Settings/Quantity.h"

#include <span>
#include <variant>
#include <vector>

namespace faltung
{
enum class Normalize : std::uint8_t
{
    automatic,
    loudness,
    peak,
    none
};

enum class Routing : std::uint8_t
{
    automatic,
    parallel,
    matrix,
    trueStereo,
    bFormat,
    ambix,
    hesuvi
};

/** These routings came with version 3 of the preset format, and have a parameter of their own in the plugin. */
constexpr bool isSpatial (Routing routing) noexcept
{
    return routing == Routing::ambix || routing == Routing::hesuvi;
}

enum class Mics : std::uint8_t
{
    automatic,
    omni,
    xy,
    ortf,
    spaced,
    ambix
};

enum class RawFormat : std::uint8_t
{
    automatic,
    f32,
    f64,
    s16,
    s24,
    s32
};

enum class CutSlope : std::uint8_t
{
    twelve,
    twentyFour
};

enum class Edge : std::uint8_t
{
    reflect,
    zero,
    nearest,
    mirror,
    wrap,
    renormalize,
    discard
};

/** One description of a sound, whether it came from flags, a preset or the plugin. settingTable() explains each part.
 */
struct Settings
{
    std::vector<std::string> ir; ///< Paths, in UTF-8.
    Quantity irRate;
    RawFormat irFormat = RawFormat::automatic;
    Quantity room;
    Quantity damping { 50, Unit::percent };
    Quantity seed { 1, Unit::count };
    Quantity plate;
    Quantity spring;

    std::vector<Point> size; ///< One or none, as is `sourceAt`.
    std::vector<Point> micAt;
    Mics mics = Mics::automatic;
    Quantity distance;
    Quantity angle { 0, Unit::degrees };
    Quantity elevation { 0, Unit::degrees };
    std::vector<Point> sourceAt;
    Quantity scatter { 30, Unit::percent };
    bool flightTime = false;

    std::vector<std::string> second;
    std::vector<std::size_t> secondChannels;
    Quantity blend { 50, Unit::percent };
    bool lineUp = true;
    bool series = false;

    Quantity gaussian;
    Quantity radius;
    Quantity order { 0, Unit::count };
    bool residual = false;
    std::string mask;

    std::string column;
    bool decimalComma = false;
    bool decimalPoint = false;

    std::vector<std::size_t> irChannels; ///< Counted from 1.
    bool extendTail = false;
    bool trimSilence = false;
    Quantity start { 0, Unit::count };
    Quantity length;
    Quantity stretch { 100, Unit::percent };
    bool reverse = false;
    bool minPhase = false;
    Quantity fadeIn { 0, Unit::count };
    Quantity fadeOut { 0, Unit::count };
    Quantity decay { 100, Unit::percent }; ///< Or a time.
    Quantity decayLow { 100, Unit::percent };
    Quantity decayHigh { 100, Unit::percent };
    Quantity lowCrossover { 250, Unit::hertz };
    Quantity highCrossover { 4000, Unit::hertz };
    Quantity direct { 0, Unit::decibels };
    Quantity early { 0, Unit::decibels };
    Quantity late { 0, Unit::decibels };
    Quantity earlyTime { 0.08, Unit::seconds };
    std::string eq;
    Quantity smoothTone;
    Quantity flatten { 0, Unit::percent };
    Quantity bass { 0, Unit::decibels };
    Quantity mid { 0, Unit::decibels };
    Quantity midFrequency { 1000, Unit::hertz };
    Quantity treble { 0, Unit::decibels };
    Quantity lowCut;
    Quantity highCut;
    CutSlope cutSlope = CutSlope::twelve;
    Normalize normalize = Normalize::automatic;
    Quantity predelay { 0, Unit::count };
    Quantity align;
    Routing routing = Routing::automatic;

    Quantity mix { 100, Unit::percent };
    Quantity gain { 0, Unit::decibels };
    Quantity width { 100, Unit::percent };
    Quantity wet { 0, Unit::decibels };
    bool keepDry = false;
    Quantity duck { 0, Unit::decibels };
    Quantity duckThreshold { -36, Unit::decibels };
    Quantity duckRelease { 0.2, Unit::seconds };
    Edge edge = Edge::reflect;

    /** Whether any setting of Group::source is set, or the filters make the IR. */
    bool hasIr() const;

    /** Whether there is no source, but `eq`, or in the absence of a mask a cut, `bass`, `mid` or `treble`. */
    bool isFilterAlone() const;

    /** Whether `ir` names a set of head-related IRs. */
    bool hasSofa() const { return ir.size() == 1 && lowerCase (ir.front()).ends_with (".sofa"); }

    bool hasGeometry() const noexcept { return room.isSet() && ! size.empty(); }
    bool hasMask() const noexcept { return gaussian.isSet() || ! mask.empty(); }

    bool hasDry() const noexcept { return keepDry || mix.ratio() < 1; }

    /** The factor of `decay` for the room, the plate or the spring, whose own time is known. */
    double modelDecayRatio() const noexcept
    {
        const auto own = (room.value + plate.value + spring.value) * stretch.ratio();
        return decay.unit == Unit::seconds ? decay.value / own : decay.ratio();
    }

    /** The files that the kernel is read from. */
    std::vector<std::string> files() const;

    bool operator== (const Settings&) const = default;
};

/** The description of one setting. Flags, preset keys and plugin parameters are all made from these. */
struct Setting
{
    enum class Group : std::uint8_t
    {
        source, ///< Each of these selects a kind of first IR, so at most one is set.
        file,
        model, ///< Describes a synthetic source.
        second,
        mask,
        text,
        shaping,
        delay,
        output ///< Applies to the audio, and is not part of the kernel.
    };

    /** A condition without which a setting has no effect. */
    struct Need
    {
        bool (*isMet) (const Settings&) = nullptr;
        std::string_view otherwise; ///< Completes "it has no effect".
    };

    struct Number
    {
        static constexpr double unbounded = 1e300; ///< A length meets its limit once the rate is known.

        Quantity Settings::*member;
        Dimension dimension;
        double least, most;
    };

    struct Choice
    {
        std::span<const std::string_view> names;
        std::size_t (*get) (const Settings&);
        void (*set) (Settings&, std::size_t);
    };

    struct Name
    {
        std::string Settings::*member;
    };

    struct Points
    {
        std::vector<Point> Settings::*member;
        char separator;
        double least, most;
        bool isList = false; ///< Each value adds to it. In text, semicolons are between the points.
    };

    using Switch = bool Settings::*;
    using File = std::string Settings::*;
    using Files = std::vector<std::string> Settings::*;
    using ChannelList = std::vector<std::size_t> Settings::*;

    std::string_view name; ///< The flag without its dashes, and the preset key.
    Group group;
    std::string_view step; ///< The first step of the shaping chain that reads it. Empty for Group::output.
    std::variant<Number, Choice, Name, Switch, File, Files, ChannelList, Points> field;
    std::string_view help;
    int presetVersion = 1; ///< The first version of the preset format that has this key.
    Need need {};          ///< In addition to that of its group.

    /** Sets it from text, or adds one more file or point. "off" clears a setting that is not set by default.
        Throws UsageError, with a message that leaves naming the setting to the caller.
    */
    void read (Settings&, std::string_view text) const;

    /** The value as read() takes it. Of several files, the first. */
    std::string write (const Settings&) const;

    /** What stands for the value in help, such as TIME; empty for a switch. */
    std::string placeholder() const;

    bool isDefault (const Settings&) const;
    void reset (Settings&) const;

    /** Whether the settings have what its group describes, such as a second IR. */
    bool isGroupInUse (const Settings&) const;

    /** Why it has no effect among those settings, such as "without `mid`". Empty if it has one. */
    std::string_view disabledReason (const Settings&) const;
};

std::span<const Setting> settingTable();

/** Null if there is none of that name. */
const Setting* findSetting (std::string_view name);

/** The setting of Group::source that is set, or null. */
const Setting* chosenSource (const Settings&);

/** Throws UsageError if settings contradict each other or describe no kernel. */
void validate (const Settings&);
} // namespace faltung
