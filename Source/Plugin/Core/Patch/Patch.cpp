#include "Plugin/Core/Patch/Patch.h"

#include "Kernels/Sources/Mask.h"
#include "Kernels/Sources/Room.h"
#include "Settings/Error.h"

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
        settings.*number->member = spec.isOff (value) ? Quantity {} : Quantity { value, spec.unit };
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
    return ! quantity.isSet() ? spec.initial : (quantity.unit == Unit::count ? quantity.value / rate : quantity.value);
}

void fitChannels (Settings& settings, std::size_t available, const Layout& layout)
{
    auto& picked = settings.irChannels;

    if (std::any_of (picked.begin(), picked.end(), [available] (std::size_t channel) { return channel > available; }))
        picked.clear();

    const auto keepFirst = [&] (std::size_t count)
    {
        for (auto channel = picked.size() + 1; channel <= count; ++channel)
            picked.push_back (channel);

        picked.resize (count);
    };

    const auto channels = picked.empty() ? available : picked.size();
    const auto asked = std::exchange (settings.routing, Routing::automatic);

    if (channels > layout.outputs && (channels != 4 || layout.outputs == 1 || asked == Routing::parallel))
        keepFirst (layout.outputs);
    else if (channels == 4 && (asked == Routing::bFormat || layout.inputs == 1))
        settings.routing = asked == Routing::bFormat ? asked : Routing::trueStereo;
}

/** The longest stretched response that leaves room in a path for all that comes after it. Only above 192 kHz is that
   less than the plugin's own limit.
*/
double secondsThatFit (const Settings& settings, double sourceRate, double rate, double smoothingRange)
{
    // The cuts ring longest at 10 and 20 Hz, and next to Nyquist. The resampler rings at the lower rate.
    const auto cuts = settings.lowCut.isSet() || settings.highCut.isSet() ? 0.65 + 8400 / sourceRate : 0;
    const auto added = settings.predelay.value + 8 * smoothingRange + cuts + 2600 / std::min (sourceRate, rate);
    const auto fitting = static_cast<double> (Kernel::maxTapsPerPath) / std::max (sourceRate, rate) - added;
    return std::clamp (fitting, 0.01, mostResponseSeconds);
}

void fitTimes (Settings& settings, double frames, double rate, const Layout& layout, double smoothingRange)
{
    settings.start.value =
        std::min (settings.start.value, std::max (0.0, std::floor (frames / rate * 1000 - 1) / 1000));

    const auto longest =
        std::floor (secondsThatFit (settings, rate, layout.rate, smoothingRange) / settings.stretch.share() * 1000)
        / 1000;

    if (frames / rate - settings.start.value > longest)
        settings.length = { std::min (longest, settings.length.isSet() ? settings.length.value : longest),
                            Unit::seconds };
}

void requireExpressible (const Settings& settings, const std::string& name)
{
    for (const auto* key : { "mask", "order", "radius", "align" })
        if (! findSetting (key)->isDefault (settings))
            throw Error ("{}: the plugin has no '{}'; write the kernel with faltung kernel, and load that file", name,
                         key);

    if (! settings.hasResponse() && ! settings.hasMask())
        throw Error ("{}: it names no response, room or Gaussian", name);
}

void setWithinRange (Positions& positions, const ParameterSpec& spec, double value, const std::string& name)
{
    const auto isPastOff = (spec.off == ParameterSpec::Off::atMost && value > spec.most);

    if (spec.choices.empty() && (value < spec.least || value > spec.most) && ! isPastOff)
        throw Error ("{}: its {}, {}, is outside the plugin's range", name, lowerCase (spec.name),
                     toText ({ value, spec.unit }));

    positions.setValue (spec.param, value);
}
} // namespace

std::size_t latencyFor (float rangePosition, double rate) noexcept
{
    const auto range =
        smoothingRanges[static_cast<std::size_t> (specOf (Param::smoothingRange).valueAt (rangePosition))];
    return static_cast<std::size_t> (std::floor (4 * (range * rate) + 0.5));
}

bool Patch::hasResponse() const noexcept
{
    return positions.source() == SourceKind::room || (positions.source() == SourceKind::file && details.file);
}

double Patch::estimateTail() const noexcept
{
    double seconds = 0;

    if (positions.source() == SourceKind::room)
        seconds = roomFrames (positions.value (Param::room) * std::max (1.0, positions.value (Param::decay) / 100))
                  / roomRate;
    else if (hasResponse())
        seconds = static_cast<double> (details.file->response.frames()) / details.file->response.rate;

    return std::min (mostResponseSeconds,
                     std::min (seconds, positions.value (Param::length)) * positions.value (Param::stretch) / 100)
           + positions.value (Param::predelay) + 8 * smoothingRanges[positions.index (Param::smoothingRange)];
}

Settings Patch::toSettings (const Layout& layout) const
{
    const auto isRoom = positions.source() == SourceKind::room;
    const auto range = smoothingRanges[positions.index (Param::smoothingRange)];
    Settings settings;
    settings.edge = Edge::zero;

    for (const auto& spec : parameterSpecs())
    {
        if (spec.settingName.empty())
            continue;

        const auto group = findSetting (spec.settingName)->group;

        if (group == Setting::Group::output || (group == Setting::Group::response && isRoom)
            || (group == Setting::Group::mask && range > 0)
            || (group == Setting::Group::shaping && (hasResponse() || spec.param == Param::predelay)))
            fill (settings, spec, positions.value (spec.param));
    }

    if (range > 0)
        settings.gaussian = { std::min (positions.value (Param::sigma), range), Unit::seconds };

    if (! hasResponse())
    {
        // The command line wants some kernel, and this one changes nothing.
        if (range == 0)
            std::tie (settings.gaussian, settings.radius) =
                std::pair (Quantity { 1, Unit::number }, Quantity { 0, Unit::count });

        return settings;
    }

    settings.irChannels = details.irChannels;
    settings.trimSilence = details.trimSilence;

    if (isRoom)
    {
        settings.seed.value = details.seed;
        fitChannels (settings, 2, layout);
        fitTimes (settings, roomFrames (settings.roomSeconds()), roomRate, layout, range);
        return settings;
    }

    const auto& response = details.file->response;
    settings.ir = { response.name };
    settings.normalize =
        settings.normalize == Normalize::automatic && response.isCoefficients ? Normalize::none : settings.normalize;
    fitChannels (settings, response.channels.size(), layout);
    fitTimes (settings, static_cast<double> (response.frames()), response.rate, layout, range);
    return settings;
}

std::string Patch::describeCut (const Layout& layout) const
{
    const auto settings = toSettings (layout);

    if (! settings.length.isSet() || settings.length.value == positions.value (Param::length))
        return {};

    return fmt::format ("The response is cut to {}, which is all that the plugin holds at {}",
                        timeText (settings.length.value * settings.stretch.share()), frequencyText (layout.rate));
}

Patch Patch::fromSettings (const Settings& settings, std::shared_ptr<const HeldResponse> file, double rate,
                           const std::string& name)
{
    requireExpressible (settings, name);

    const auto responseRate = settings.ir.empty() ? roomRate : file->response.rate;
    Patch patch { Positions::initial(),
                  { std::move (file), static_cast<std::uint32_t> (settings.seed.value), settings.irChannels,
                    settings.trimSilence } };
    patch.positions.setValue (Param::source,
                              static_cast<double> (settings.room.isSet()
                                                       ? SourceKind::room
                                                       : (settings.ir.empty() ? SourceKind::off : SourceKind::file)));

    for (const auto& spec : parameterSpecs())
        if (! spec.settingName.empty())
            setWithinRange (patch.positions, spec,
                            valueIn (settings, spec, spec.param == Param::predelay ? rate : responseRate), name);

    if (const auto width = settings.gaussian; width.isSet())
    {
        const auto sigma = width.unit == Unit::seconds ? width.value : sigmaFrames (width, rate) / rate;
        setWithinRange (patch.positions, specOf (Param::sigma), sigma, name);
        patch.positions.setValue (
            Param::smoothingRange,
            static_cast<double> (std::lower_bound (smoothingRanges.begin(), smoothingRanges.end(), sigma)
                                 - smoothingRanges.begin()));
    }

    return patch;
}
} // namespace faltung
