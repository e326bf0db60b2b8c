#include "Plugin/Core/Patch/Patch.h"

#include "Base/Messages/Diagnostic.h"
#include "Files/System/Paths.h"
#include "Kernels/Shaping/ExtendTail.h"
#include "Kernels/Sources/Mask.h"
#include "Plugin/Core/Patch/FitChannels.h"
#include "Plugin/Core/Patch/ModelParameters.h"
#include "Plugin/Core/Patch/SoundKind.h"

#include <algorithm>
#include <utility>

namespace faltung
{
namespace
{
/** An upper bound on the IR's length before it is cut, with its tail extended and with its second. */
double mostSeconds (const Settings& settings, const Sources& sources)
{
    const auto secondsOf = [&] (const Source* source)
    {
        const auto seconds = source != nullptr ? source->seconds : 0;
        return seconds > 0 && settings.extendTail && source->traits.isRecording ? extendedLength (seconds) : seconds;
    };

    const auto first = secondsOf (sources.first.get()), second = secondsOf (sources.second.get());
    return settings.series ? first + second : std::max (first, second);
}

/** Keeps Start within the IR, and the stretched IR within the plugin's limit. */
void fitTimes (Settings& settings, const Sources& sources)
{
    settings.start.value =
        std::min (settings.start.value, std::max (0.0, std::floor (sources.first->seconds * 1000 - 1) / 1000));
    const auto longest = std::floor (mostIrSeconds / settings.stretch.ratio() * 1000) / 1000;

    if (mostSeconds (settings, sources) - settings.start.value > longest)
        settings.length = { std::min (longest, settings.length.isSet() ? settings.length.value : longest),
                            Unit::seconds };
}

void requireExpressible (const Settings& settings, const std::string& name)
{
    for (const auto* key : { "mask", "order", "radius", "eq" })
        if (! findSetting (key)->isDefault (settings))
            throw Error ("{}: the plugin has no '{}'; write the kernel with faltung kernel, and load that file", name,
                         key);

    if (! settings.hasIr() && ! settings.hasMask())
        throw Error ("{}: it names no IR, room or Gaussian", name);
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

double Patch::secondsOfNote (std::size_t choice) const noexcept
{
    return std::round (6e7 * beatsOfNote (choice) / static_cast<double> (tempo)) / 1e6;
}

std::size_t Patch::noteNearest (Param sync, double seconds) const noexcept
{
    const auto distanceOf = [&] (std::size_t note)
    { return std::abs (std::log (secondsOfNote (note) / std::max (seconds, 1e-6))); };
    std::size_t nearest = 1;

    for (std::size_t note = 2; note < specOf (sync).choices.size(); ++note)
        nearest = distanceOf (note) < distanceOf (nearest) ? note : nearest;

    return nearest;
}

double Patch::predelay() const noexcept
{
    const auto note = parameters.index (Param::predelaySync);
    return note == 0 ? parameters.value (Param::predelay)
                     : std::min (specOf (Param::predelay).most, secondsOfNote (note));
}

double Patch::length() const noexcept
{
    const auto note = parameters.index (Param::lengthSync);
    const auto& spec = specOf (Param::length);
    return note == 0
               ? parameters.value (Param::length)
               : std::clamp (secondsOfNote (note) / (parameters.value (Param::stretch) / 100), spec.least, spec.most);
}

std::uint64_t Patch::mark() const
{
    auto text = details.second ? details.second->ir.name : std::string();

    for (const auto& spec : parameterSpecs())
        if (const auto value = parameters.value (spec.param);
            value != spec.whenAbsent() && spec.param != Param::mix && spec.param != Param::bypass)
            text += fmt::format (" {}={:.5g}", spec.id, value);

    return stableHash (text);
}

double Patch::estimateTail() const
{
    const auto settings = toSettings ({});
    const auto seconds = mostSeconds (settings, sourcesFor (settings));

    return std::min (mostIrSeconds, std::min (seconds, length()) * parameters.value (Param::stretch) / 100) + predelay()
           + 8 * smoothingRanges[parameters.index (Param::smoothingRange)];
}

// A model is built whole before it is cut, so it has to decay sooner.
std::optional<Patch> Patch::shortened() const
{
    constexpr double leastSeconds = 0.1;
    const auto isModel = parameters.source() == SourceKind::room;
    const auto seconds =
        ! hasIr() ? 0
                  : (isModel ? parameters.value (Param::room)
                             : std::min (length(), mostSeconds (askedSettings(), sourcesFor (askedSettings()))));

    if (seconds < 2 * leastSeconds)
        return std::nullopt;

    auto shorter = *this;
    shorter.parameters.setValue (isModel ? Param::room : Param::length, seconds / 2);
    shorter.parameters[Param::lengthSync] = isModel ? parameters[Param::lengthSync] : 0;
    return shorter;
}

Sources Patch::sourcesFor (const Settings& settings) const
{
    const auto sourceOf = [] (const std::shared_ptr<const EmbeddedIr>& embedded)
    { return fileSource (std::shared_ptr<const ImpulseResponse> (embedded, &embedded->ir)); };

    return { settings.ir.empty() ? modelSource (settings) : sourceOf (details.file),
             {},
             settings.second.empty() ? nullptr : sourceOf (details.second) };
}

Settings Patch::askedSettings() const
{
    const auto range = smoothingRanges[parameters.index (Param::smoothingRange)];
    const auto isRoom = parameters.source() == SourceKind::room;
    Settings settings;

    for (const auto& spec : parameterSpecs())
        if (! spec.settingName.empty() && spec.param != Param::room)
            spec.fill (settings, parameters.value (spec.param));

    if (isRoom)
        fillModel (settings, parameters);

    specOf (Param::length).fill (settings, length());
    settings.edge = Edge::zero;
    settings.predelay = { predelay(), Unit::seconds };
    settings.routing = parameters.routing();
    settings.align = aligns() ? details.alignedTap : Quantity {};
    settings.seed.value = details.seed;
    settings.trimSilence = details.trimSilence;
    settings.irChannels = details.irChannels;
    settings.secondChannels = details.secondChannels;

    // Without a source these would make a filter of their own.
    for (const auto& setting : settingTable())
        if (setting.step == "filters" && ! hasIr())
            setting.reset (settings);

    if (range > 0)
        settings.gaussian = { std::min (parameters.value (Param::sigma), range), Unit::seconds };

    if (hasIr() && ! isRoom)
        settings.ir = { details.file->ir.name };

    if (hasIr() && details.second)
        settings.second = { details.second->ir.name };

    return settings;
}

Settings Patch::toSettings (const HostLayout& layout) const
{
    auto settings = askedSettings();

    // What belongs to a source or a mask that is not in use stays out of the kernel's settings, and of an export.
    for (const auto& setting : settingTable())
        if (! setting.isGroupInUse (settings)
            || (setting.group == Setting::Group::model && ! setting.disabledReason (settings).empty())
            || (setting.group == Setting::Group::mask && ! settings.hasMask()))
            setting.reset (settings);

    // The command needs some kernel, and this one changes nothing.
    if (! hasIr() && ! settings.hasMask())
        std::tie (settings.gaussian, settings.radius) =
            std::pair (Quantity { 1, Unit::number }, Quantity { 0, Unit::count });

    if (! hasIr())
        return settings;

    if (settings.decayLow.ratio() != 1 && settings.decayHigh.ratio() != 1)
        settings.highCrossover.value = std::max (settings.highCrossover.value, settings.lowCrossover.value);

    const auto isCoefficients = ! settings.ir.empty() && details.file->ir.isCoefficients
                                && (! details.second || details.second->ir.isCoefficients || ! settings.series);

    // An export writes coefficients as audio, which would be normalized.
    if (settings.normalize == Normalize::automatic && isCoefficients)
        settings.normalize = Normalize::none;

    const auto sources = sourcesFor (settings);
    fitChannels (settings, sources, parameters, layout);
    fitTimes (settings, sources);
    return settings;
}

Patch Patch::fromSettings (const Settings& settings, std::shared_ptr<const EmbeddedIr> file,
                           std::shared_ptr<const EmbeddedIr> second, double rate, const std::string& name)
{
    requireExpressible (settings, name);

    const auto model = modelSource (settings);
    const auto irRate = settings.ir.empty() ? (model ? model->rateFor (settings, rate) : 48000) : file->ir.rate;
    Patch patch { ParameterSet::initial(),
                  { std::move (file), static_cast<std::uint32_t> (settings.seed.value), settings.irChannels,
                    settings.trimSilence, settings.align.isSet() ? settings.align : SourceDetails {}.alignedTap,
                    std::move (second), settings.secondChannels } };
    patch.parameters.setValue (Param::align, settings.align.isSet() ? 1 : 0);
    patch.parameters.setValue (
        Param::source,
        static_cast<double> (model ? SourceKind::room : (settings.ir.empty() ? SourceKind::off : SourceKind::file)));

    for (const auto& spec : parameterSpecs())
        if (! spec.settingName.empty() && spec.param != Param::angle
            && (settings.hasGeometry() || spec.param < Param::model || spec.param > Param::flightTime))
            setWithinRange (
                patch.parameters, spec,
                spec.valueIn (settings, spec.param == Param::predelay || ! spec.shapesKernel() ? rate : irRate), name);

    for (const auto& [param, value] : modelValuesIn (settings, name))
        setWithinRange (patch.parameters, specOf (param), value, name);

    patch.parameters.setRouting (settings.routing);

    if (const auto width = settings.gaussian; width.isSet())
    {
        const auto sigma = width.unit == Unit::seconds ? width.value : sigmaFrames (width, rate) / rate;
        setWithinRange (patch.parameters, specOf (Param::sigma), sigma, name);
        fitSmoothingRange (patch.parameters);
    }

    return patch;
}
} // namespace faltung
