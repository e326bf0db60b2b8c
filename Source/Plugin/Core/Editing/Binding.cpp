#include "Plugin/Core/Editing/Binding.h"

#include "Plugin/Core/Patch/SoundKind.h"

namespace faltung
{
namespace
{
using Alias = ControlId::Alias;

/** The room stops growing or shrinking when one of its sides reaches the end of its range. */
void scaleRoom (ParameterSet& parameters, double length)
{
    constexpr std::array sides { Param::roomLength, Param::roomWidth, Param::roomHeight };
    auto factor = length / parameters.value (Param::roomLength);

    for (const auto side : sides)
        factor = std::clamp (factor, specOf (side).least / parameters.value (side),
                             specOf (side).most / parameters.value (side));

    for (const auto param :
         { sides[0], sides[1], sides[2], Param::micX, Param::micY, Param::micZ, Param::distance, Param::sourceRise })
        parameters.setValue (param, factor * parameters.value (param));
}
} // namespace

std::string_view ControlId::text() const noexcept
{
    return alias == Alias::none ? specOf (param).id : (alias == Alias::size ? "size" : "endOnNote");
}

Binding::Binding (ControlId control, Patch sound, std::optional<double> fileSeconds)
    : id (control), patch (std::move (sound)), param (id.param)
{
    const auto& parameters = patch.parameters;
    const auto stretch = parameters.value (Param::stretch) / 100;

    if (param == Param::decay && parameters.source() == SourceKind::room)
        std::tie (param, secondsEach) = std::pair (Param::room, stretch * parameters.value (Param::decay) / 100);
    else if (param == Param::decay)
        secondsEach = stretch * fileSeconds.value_or (0) / 100;
    else
        param = parameters.inEffectFor (param);
}

std::string Binding::name() const
{
    if (id.alias != Alias::none)
        return id.alias == Alias::size ? "Size" : "End on the note";

    switch (id.param)
    {
        case Param::predelaySync:
        case Param::lengthSync: return "Sync";
        case Param::model: return "Walls";
        case Param::sigma: return "Smoothing";
        case Param::decayLow: return "Lows";
        case Param::decayHigh: return "Highs";
        default: return std::string (specOf (id.param).name);
    }
}

std::string Binding::help() const
{
    if (id.alias != Alias::none)
        return id.alias == Alias::size
                   ? "The room's length. Its width, its height and the places in it go along"
                   : "Let the swell peak on the note. The host has to make up for its length as latency";

    switch (id.param)
    {
        case Param::decay: return "The time in which the reverb dies away by 60 dB";
        case Param::model: return "A room with walls and early reflections. Without them it is diffuse noise";
        case Param::sigma: return "The Gaussian's sigma, and its cutoff, at which it is 3 dB down. You can type either";
        default: return std::string (specOf (id.param).help);
    }
}

bool Binding::isSwitch() const noexcept
{
    return specOf (id.param).isSwitch() || id.param == Param::model || id.param == Param::predelaySync
           || id.param == Param::lengthSync;
}

float Binding::position() const noexcept
{
    return isSwitch() ? static_cast<float> (patch.parameters.index (param) > 0) : patch.parameters[param];
}

float Binding::initialPosition() const noexcept
{
    return showsNote() ? position() : spec().normalize (spec().initial);
}

std::string Binding::text (float position) const
{
    auto moved = patch;
    moved.parameters = after (position);
    const auto value = moved.parameters.value (param);

    if (secondsEach > 0)
        return timeText (secondsEach * value);

    // A wall or the smoothing range may hold these short of what the parameter asks.
    if (const auto settings = moved.askedSettings(); param == Param::distance && settings.hasGeometry())
    {
        const auto offset = settings.sourceAt.empty() ? Point { settings.distance.value }
                                                      : settings.sourceAt.front() - settings.micAt.front();
        return spec().text (std::hypot (offset.x, offset.y));
    }
    else if (param == Param::sigma && settings.gaussian.isSet())
    {
        return spec().text (settings.gaussian.value);
    }

    return spec().text (value);
}

std::optional<float> Binding::parse (std::string_view typed) const
{
    auto value = spec().parse (typed);

    // A file's decay can still be typed as a percentage, with its sign.
    if (secondsEach > 0 && (param == Param::room || typed.find ('%') == std::string_view::npos))
    {
        auto time = specOf (Param::room);
        time.least = 0;
        value = time.parse (typed);
        value = value ? std::optional (*value / secondsEach) : std::nullopt;
    }

    return value ? std::optional (spec().normalize (*value)) : std::nullopt;
}

double Binding::choiceForSwitch (bool isOn) const noexcept
{
    if (! isOn || (param != Param::predelaySync && param != Param::lengthSync))
        return isOn ? 1 : 0;

    // A time that is not in use gives no hint of the note, so then it is a sixteenth or a half note.
    const auto isPredelay = param == Param::predelaySync;
    const auto seconds = isPredelay ? patch.predelay() : patch.length();
    const auto isUnused = seconds == specOf (isPredelay ? Param::predelay : Param::length).initial;
    const auto beat = 60 / static_cast<double> (patch.tempo);
    return static_cast<double> (patch.noteNearest (param, isUnused ? (isPredelay ? beat / 4 : 2 * beat) : seconds));
}

ParameterSet Binding::after (float next) const
{
    auto parameters = patch.parameters;

    if (next == position())
        return parameters;

    if (id.alias == Alias::size)
        scaleRoom (parameters, spec().valueAt (next));
    else if (isSwitch())
        parameters.setValue (param, choiceForSwitch (next > 0));
    else if (showsNote())
        parameters.setValue (param, std::max (1.0, spec().valueAt (next)));
    else
        parameters[param] = next;

    if (param == Param::sigma)
        fitSmoothingRange (parameters);

    // Align was on to end the swell on the note.
    if (param == Param::reverse && next == 0)
        parameters.setValue (Param::align, 0);

    return parameters;
}
} // namespace faltung
