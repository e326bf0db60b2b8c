#include "Kernels/Sources/Head.h"

#include <array>
#include <numbers>

namespace faltung
{
namespace
{
constexpr double degree = std::numbers::pi / 180, widestMissDegrees = 20;

struct Direction
{
    double angle, elevation;
};

/** In the order of Speaker. They are those of ffmpeg's sofalizer. LFE has none. */
constexpr std::array<Direction, 20> speakerDirections {
    { { 30, 0 },   { -30, 0 },  { 0, 0 },    { 0, 0 },     { 150, 0 }, { -150, 0 }, { 15, 0 },
      { -15, 0 },  { 180, 0 },  { 90, 0 },   { -90, 0 },   { 0, 90 },  { 30, 45 },  { 0, 45 },
      { -30, 45 }, { 140, 45 }, { 180, 45 }, { -140, 45 }, { 90, 45 }, { -90, 45 } }
};

class HeadSource final : public Source
{
public:
    explicit HeadSource (HeadRelatedSet contents) : set (std::move (contents))
    {
        format = { set.ears.name, 2 };
        rate = set.ears.rate;
        frames = static_cast<double> (set.ears.frames());
        seconds = frames / rate;
        usualInputs = 1;
    }

    // The route's paths lead from a place to an ear.
    std::optional<Route> ownRoute (const Settings& settings, const Buses& buses, Warnings& warnings) const override
    {
        const auto& input = buses.input;
        Route route {
            ChannelMatrix::identity (2 * input.channels), Wiring::matrix (input.channels, 2), 2, true, { input, 2 }
        };
        route.wiring.name = fmt::format ("sofa, {} to two ears", input.name());

        if (input.channels > 1 && (settings.angle.value != 0 || settings.elevation.value != 0))
            warnings.add ("{}: `angle` and `elevation` are for mono input, so they do not apply", format.name);

        if (settings.minPhase || settings.smoothTone.isSet())
            warnings.add ("{}: `{}` takes out the delay between the ears, by which a direction is heard", format.name,
                          settings.minPhase ? "min-phase" : "smooth-tone");

        if (settings.routing != Routing::automatic && settings.irChannels.empty() && settings.second.empty())
            warnings.add ("{}: SOFA has a routing of its own, so `routing` does not apply", format.name);

        for (std::size_t c = 0; c < input.channels; ++c)
        {
            const auto place = input.channels == 1
                                   ? nearest ({ settings.angle.value, settings.elevation.value }, warnings)
                                   : placeOf (input, c, warnings);
            route.model.paths.insert (route.model.paths.end(), { { place, 0 }, { place, 1 } });
        }

        return route;
    }

    ImpulseResponse build (const Route& route, double) const override
    {
        ImpulseResponse ir { {}, rate, format.name, true };

        for (const auto [place, ear] : route.model.paths)
            ir.channels.push_back (place == noPlace ? Taps { 1 } : set.ears.channels[2 * place + ear]);

        ir.resize (set.ears.frames());
        return ir;
    }

    bool isSameAs (const Source& other) const override { return &other == this; }

private:
    /** LFE reaches both ears as it is. */
    static constexpr std::size_t noPlace = SIZE_MAX;

    std::size_t placeOf (const ChannelLayout& input, std::size_t channel, Warnings& warnings) const
    {
        const auto speaker = input.speakerAt (channel);

        if (! speaker)
            throw Error (
                "{} has an IR for each direction, and the input's channel {} is not marked as a speaker; give it mono, "
                "stereo, 5.1, 7.1, or other speakers that its header names",
                format.name, channel + 1);

        return speaker == Speaker::lfe ? noPlace
                                       : nearest (speakerDirections[static_cast<std::size_t> (*speaker)], warnings);
    }

    /** Of several distances in one direction, it takes the nearest to a meter. */
    std::size_t nearest (Direction direction, Warnings& warnings) const
    {
        const auto wanted = towards (direction.angle, direction.elevation);
        std::size_t best = 0;
        std::pair least (HUGE_VAL, HUGE_VAL);

        for (std::size_t i = 0; i < set.places.size(); ++i)
        {
            const auto& [x, y, z] = set.places[i];
            const auto distance = std::max (std::hypot (x, y, z), 1e-9);
            const auto miss =
                std::acos (std::clamp ((x * wanted.x + y * wanted.y + z * wanted.z) / distance, -1.0, 1.0));

            if (const std::pair rank (std::round (10 * miss / degree) / 10, std::abs (distance - 1)); rank < least)
                std::tie (best, least) = std::pair (i, rank);
        }

        if (least.first > widestMissDegrees)
            warnings.add ("{}: its nearest IR to an angle of {} and an elevation of {} is {:.0f} degrees away",
                          format.name, direction.angle, direction.elevation, least.first);

        return best;
    }

    HeadRelatedSet set;
};
} // namespace

Point towards (double angle, double elevation)
{
    const auto level = std::cos (elevation * degree);
    return { level * std::cos (angle * degree), level * std::sin (angle * degree), std::sin (elevation * degree) };
}

std::shared_ptr<const Source> headSource (HeadRelatedSet set)
{
    return std::make_shared<const HeadSource> (std::move (set));
}

ImpulseResponse filterSetFor (HeadRelatedSet set, const Settings& settings, const ChannelLayout& input,
                              Warnings& warnings)
{
    const HeadSource source (std::move (set));
    const auto route = source.ownRoute (settings, input, warnings).value_or (Route {});
    auto ir = source.build (route, source.rate);
    ir.filterSet = { input.channels, 2, route.wiring.channels() };
    return ir;
}
} // namespace faltung
