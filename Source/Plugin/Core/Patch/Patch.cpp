#include "Plugin/Core/Patch/Patch.h"

#include "Base/Messages/Diagnostic.h"
#include "Files/System/Paths.h"
#include "Kernels/Shaping/ExtendTail.h"
#include "Kernels/Sources/Mask.h"
#include "Kernels/Sources/Room.h"
#include "Plugin/Core/Patch/FitChannels.h"

#include <algorithm>
#include <utility>

namespace faltung
{
namespace
{
void fill (Settings& settings, const ParameterSpec& spec, double value)
{
    const auto& field = findSetting (spec.settingName)->field;

    if (const auto* number = std::get_if<Setting::Number> (&field))
        settings.*number->member = spec.isOff (value)
                                       ? Quantity { 0, spec.unit == Unit::decibels ? Unit::mute : Unit::unset }
                                       : Quantity { value, spec.unit };
    else if (const auto* choice = std::get_if<Setting::Choice> (&field))
        choice->set (settings, static_cast<std::size_t> (value));
    else
        settings.*std::get<Setting::Switch> (field) = value != 0;
}

/** `rate` turns frames into seconds. */
double valueIn (const Settings& settings, const ParameterSpec& spec, double rate)
{
    const auto& field = findSetting (spec.settingName)->field;

    if (const auto* choice = std::get_if<Setting::Choice> (&field))
        return static_cast<double> (choice->get (settings));

    if (const auto* member = std::get_if<Setting::Switch> (&field))
        return settings.**member ? 1 : 0;

    const auto quantity = settings.*std::get<Setting::Number> (field).member;

    if (quantity.unit == Unit::mute)
        return spec.least;

    return ! quantity.isSet() ? spec.initial : (quantity.unit == Unit::count ? quantity.value / rate : quantity.value);
}

double secondsOf (const ImpulseResponse& ir)
{
    return static_cast<double> (ir.frames()) / ir.rate;
}

/** Before it is cut, with its tail extended and its second. */
double mostSeconds (const Settings& settings, const SourceDetails& details)
{
    const auto extended = [&] (const EmbeddedIr& file)
    { return settings.extendTail ? extendedLength (secondsOf (file.ir)) : secondsOf (file.ir); };

    const auto first = settings.room.isSet() ? RoomShape (settings).frames / roomRate : extended (*details.file);
    const auto second = details.second ? extended (*details.second) : 0;
    return settings.series ? first + second : std::max (first, second);
}

/** The longest stretched IR that leaves room in a path for all that comes after it. Only above 192 kHz is that
   less than the plugin's own limit.
*/
double secondsThatFit (const Settings& settings, double sourceRate, double rate, double smoothingRange)
{
    // The cuts ring longest at 10 and 20 Hz, and next to Nyquist. The resampler rings at the lower rate.
    const auto cuts = settings.lowCut.isSet() || settings.highCut.isSet() ? 0.65 + 8400 / sourceRate : 0;
    const auto hasTone =
        settings.bass.value != 0 || settings.mid.value != 0 || settings.treble.value != 0 || settings.flatten.value > 0;
    const auto filters = (settings.cutSlope == CutSlope::twelve ? 1 : 3) * cuts + (hasTone ? 1.5 : 0);
    const auto added = settings.predelay.value + 8 * smoothingRange + filters + 2600 / std::min (sourceRate, rate);
    const auto fitting = static_cast<double> (Kernel::maxTapsPerPath) / std::max (sourceRate, rate) - added;
    return std::clamp (fitting, 0.01, mostIrSeconds);
}

void fitTimes (Settings& settings, const SourceDetails& details, const HostLayout& layout, double smoothingRange)
{
    const auto rate = settings.room.isSet() ? roomRate : details.file->ir.rate;
    const auto seconds = settings.room.isSet() ? RoomShape (settings).frames / rate : secondsOf (details.file->ir);
    settings.start.value = std::min (settings.start.value, std::max (0.0, std::floor (seconds * 1000 - 1) / 1000));

    const auto longest =
        std::floor (secondsThatFit (settings, rate, layout.rate, smoothingRange) / settings.stretch.ratio() * 1000)
        / 1000;

    if (mostSeconds (settings, details) - settings.start.value > longest)
        settings.length = { std::min (longest, settings.length.isSet() ? settings.length.value : longest),
                            Unit::seconds };
}

void requireExpressible (const Settings& settings, const std::string& name)
{
    for (const auto* key : { "mask", "order", "radius" })
        if (! findSetting (key)->isDefault (settings))
            throw Error ("{}: the plugin has no '{}'; write the kernel with faltung kernel, and load that file", name,
                         key);

    if (! settings.hasIr() && ! settings.hasMask())
        throw Error ("{}: it names no IR, room or Gaussian", name);
}

void setWithinRange (ParameterSet& parameters, const ParameterSpec& spec, double value, const std::string& name)
{
    const auto isPastOff = (spec.off == ParameterSpec::Off::atMost && value > spec.most);

    if (spec.choices.empty() && (value < spec.least || value > spec.most) && ! isPastOff)
        throw Error ("{}: its {}, {}, is outside the plugin's range", name, lowerCase (spec.name),
                     toText ({ value, spec.unit }));

    parameters.setValue (spec.param, value);
}
} // namespace

std::size_t latencyFor (float normalizedRange, double rate) noexcept
{
    const auto range =
        smoothingRanges[static_cast<std::size_t> (specOf (Param::smoothingRange).valueAt (normalizedRange))];
    return static_cast<std::size_t> (std::floor (4 * (range * rate) + 0.5));
}

bool Patch::hasIr() const noexcept
{
    return parameters.source() == SourceKind::room || (parameters.source() == SourceKind::file && details.file);
}

double Patch::predelay() const noexcept
{
    const auto note = parameters.index (Param::predelaySync);
    return note == 0 ? parameters.value (Param::predelay)
                     : std::min (specOf (Param::predelay).most,
                                 std::round (6e7 * beatsOfNote (note) / static_cast<double> (tempo)) / 1e6);
}

std::uint64_t Patch::mark() const
{
    auto text = details.second ? details.second->ir.name : std::string();

    for (const auto& spec : parameterSpecs())
        if (const auto value = parameters.value (spec.param);
            value != spec.initial && spec.param != Param::mix && spec.param != Param::bypass)
            text += fmt::format (" {}={:.5g}", spec.id, value);

    return stableHash (text);
}

double Patch::estimateTail() const
{
    const auto settings = toSettings ({});
    const auto seconds = hasIr() ? mostSeconds (settings, details) : 0;

    return std::min (mostIrSeconds,
                     std::min (seconds, parameters.value (Param::length)) * parameters.value (Param::stretch) / 100)
           + predelay() + 8 * smoothingRanges[parameters.index (Param::smoothingRange)];
}

Sources Patch::sourcesFor (const Settings& settings, std::shared_ptr<const ImpulseResponse> room) const
{
    const auto irIn = [] (const std::shared_ptr<const EmbeddedIr>& embedded)
    { return std::shared_ptr<const ImpulseResponse> (embedded, &embedded->ir); };
    Sources sources;

    if (! settings.ir.empty())
        sources.ir = irIn (details.file);
    else if (settings.room.isSet())
        sources.ir = room ? std::move (room) : makeRoom (settings);

    if (! settings.second.empty())
        sources.second = irIn (details.second);

    return sources;
}

Settings Patch::toSettings (const HostLayout& layout) const
{
    const auto isRoom = parameters.source() == SourceKind::room;
    const auto range = smoothingRanges[parameters.index (Param::smoothingRange)];
    Settings settings;
    settings.edge = Edge::zero;

    for (const auto& spec : parameterSpecs())
    {
        if (spec.settingName.empty())
            continue;

        const auto group = findSetting (spec.settingName)->group;

        if (group == Setting::Group::output
            || ((group == Setting::Group::source || group == Setting::Group::model) && isRoom)
            || (group == Setting::Group::second && hasIr() && details.second)
            || (group == Setting::Group::mask && range > 0) || (group == Setting::Group::shaping && hasIr()))
            fill (settings, spec, parameters.value (spec.param));
    }

    settings.predelay = { predelay(), Unit::seconds };

    if (range > 0)
        settings.gaussian = { std::min (parameters.value (Param::sigma), range), Unit::seconds };

    if (! hasIr())
    {
        // The command line wants some kernel, and this one changes nothing.
        if (range == 0)
            std::tie (settings.gaussian, settings.radius) =
                std::pair (Quantity { 1, Unit::number }, Quantity { 0, Unit::count });

        return settings;
    }

    settings.irChannels = details.irChannels;
    settings.trimSilence = details.trimSilence;
    settings.align = aligns() ? details.alignedTap : Quantity {};

    if (settings.decayLow.ratio() != 1 && settings.decayHigh.ratio() != 1)
        settings.highCrossover.value = std::max (settings.highCrossover.value, settings.lowCrossover.value);

    if (isRoom)
        settings.seed.value = details.seed;
    else
        settings.ir = { details.file->ir.name };

    const ImpulseResponse room { { {}, {} } };
    settings.routing = fitChannels (settings.irChannels, isRoom ? room : details.file->ir, parameters, layout);

    // The room is routed by the bus, of which a file cannot tell the command that it is AmbiX.
    if (isRoom && settings.irChannels.empty())
        settings.routing = layout.input.isAmbisonic() ? Routing::ambix : Routing::automatic;

    auto isCoefficients = ! isRoom && details.file->ir.isCoefficients;

    if (details.second)
    {
        const auto& second = details.second->ir;
        settings.second = { second.name };
        settings.secondChannels = details.secondChannels;
        settings.routing =
            std::max (settings.routing, fitChannels (settings.secondChannels, second, parameters, layout));
        isCoefficients = isCoefficients && (second.isCoefficients || ! settings.series);
    }

    // An export writes them as audio, which would be normalized.
    if (settings.normalize == Normalize::automatic && isCoefficients)
        settings.normalize = Normalize::none;

    fitTimes (settings, details, layout, range);
    return settings;
}

std::string Patch::describeCut (const HostLayout& layout) const
{
    const auto settings = toSettings (layout);

    if (! settings.length.isSet() || settings.length.value == parameters.value (Param::length))
        return {};

    return fmt::format ("The IR is cut to {}, which is all that the plugin holds at {}",
                        timeText (settings.length.value * settings.stretch.ratio()), frequencyText (layout.rate));
}

Patch Patch::fromSettings (const Settings& settings, std::shared_ptr<const EmbeddedIr> file,
                           std::shared_ptr<const EmbeddedIr> second, double rate, const std::string& name)
{
    requireExpressible (settings, name);

    const auto irRate = settings.ir.empty() ? roomRate : file->ir.rate;
    Patch patch { ParameterSet::initial(),
                  { std::move (file), static_cast<std::uint32_t> (settings.seed.value), settings.irChannels,
                    settings.trimSilence, settings.align.isSet() ? settings.align : SourceDetails {}.alignedTap,
                    std::move (second), settings.secondChannels } };
    patch.parameters.setValue (Param::align, settings.align.isSet() ? 1 : 0);
    patch.parameters.setValue (Param::source,
                               static_cast<double> (settings.room.isSet()
                                                        ? SourceKind::room
                                                        : (settings.ir.empty() ? SourceKind::off : SourceKind::file)));

    for (const auto& spec : parameterSpecs())
        if (! spec.settingName.empty())
            setWithinRange (patch.parameters, spec,
                            valueIn (settings, spec, spec.param == Param::predelay ? rate : irRate), name);

    patch.parameters.setRouting (settings.routing);

    if (const auto width = settings.gaussian; width.isSet())
    {
        const auto sigma = width.unit == Unit::seconds ? width.value : sigmaFrames (width, rate) / rate;
        setWithinRange (patch.parameters, specOf (Param::sigma), sigma, name);
        patch.parameters.setValue (
            Param::smoothingRange,
            static_cast<double> (std::lower_bound (smoothingRanges.begin(), smoothingRanges.end(), sigma)
                                 - smoothingRanges.begin()));
    }

    return patch;
}
} // namespace faltung
