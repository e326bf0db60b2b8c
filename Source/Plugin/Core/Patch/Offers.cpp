#include "Plugin/Core/Patch/Offers.h"

#include "Kernels/Measuring/Level.h"
#include "Kernels/Measuring/Span.h"
#include "Kernels/Shaping/Cut.h"

#include <numeric>

namespace faltung
{
namespace
{
/** Start shows three digits, and rounding up would cut into the sound. */
double startBefore (double seconds)
{
    const auto step = std::pow (10.0, std::floor (std::log10 (std::max (seconds, 1e-4))) - 2);
    return std::floor (seconds / step + 1e-9) * step;
}

/** Nearly all of its energy comes within 60 ms of its peak, as that of no room does. */
bool isShort (const Response& response, const Landmarks& marks)
{
    const auto energy = energyOver (response, { 0, response.frames() }, marks.peak);
    const auto near = static_cast<std::size_t> (0.06 * response.rate);
    return std::accumulate (energy.data() + (marks.peakFrame - std::min (near, marks.peakFrame)),
                            energy.data() + std::min (energy.size(), marks.peakFrame + near + 1), 0.0)
           > 0.99 * std::accumulate (energy.begin(), energy.end(), 0.0);
}

/** What comes before its peak mirrors what comes after, about that tap or about half a tap beside it. */
bool hasLinearPhase (const Response& response, std::size_t peak)
{
    for (const auto twiceCenter : { 2 * peak - 1, 2 * peak, 2 * peak + 1 })
    {
        double shared = 0, all = 0;

        for (const auto& taps : response.channels)
        {
            for (auto late = twiceCenter / 2 + 2; late < taps.size(); ++late)
            {
                const auto early = late <= twiceCenter ? taps[twiceCenter - late] : 0;
                shared += 2 * early * taps[late];
                all += early * early + taps[late] * taps[late];
            }
        }

        if (shared > 0.9 * all)
            return true;
    }

    return false;
}

/** It has a delay by design. One that corrects the phase too is not symmetric, but comes as numbers or is centered. */
bool isDelayedFilter (const Response& response, const Landmarks& marks)
{
    const auto peak = static_cast<double> (marks.peakFrame), frames = static_cast<double> (response.frames());
    const auto isDesigned = response.isCoefficients || std::abs (peak / frames - 0.5) < 0.01;
    return peak > 0.0005 * response.rate
           && (hasLinearPhase (response, marks.peakFrame)
               || (isDesigned && peak > 0.005 * response.rate && isShort (response, marks)));
}

/** A filter that was saved at full scale has lost the level that it was designed with. */
Normalize normalizingOfFilter (const Response& response)
{
    return toDecibels (largestMagnitude (response)) > 12 ? Normalize::peak : Normalize::none;
}

std::optional<Offer> routingOffer (const Patch& patch, const Layout& layout, bool isOneFile)
{
    constexpr auto bFormat = static_cast<double> (Routing::bFormat);
    const auto& response = patch.details.file->response;
    const auto routing = patch.positions.routing();
    const auto channels = response.channels.size();

    if (layout.output.channels == 1 || response.filterSet || response.isBFormat)
        return std::nullopt;

    if (isRoutingFor (Routing::hesuvi, response) && routing != Routing::hesuvi && ! layout.output.isWide())
        return Offer { fmt::format ("Its {} channels may be a HeSuVi response, for headphones", channels),
                       "HeSuVi",
                       { { Param::spatialRouting, 2 }, { Param::mix, 100 } } };

    if (layout.input.isWide() || ! isAmbisonicCount (channels))
        return std::nullopt;

    if (routing != Routing::ambix && (channels > 4 || (layout.output.isAmbisonic() && routing != Routing::bFormat)))
        return Offer { fmt::format ("Its {} channels may be AmbiX", channels),
                       "AmbiX",
                       { { Param::spatialRouting, 1 } } };

    if (channels == 4 && isOneFile && routing == Routing::automatic && ! layout.isWide())
        return Offer { "Its four channels are taken for true stereo, but may be B-format",
                       "B-format",
                       { { Param::routing, bFormat } } };

    if (channels == 4 && ! isOneFile && (routing == Routing::bFormat || routing == Routing::ambix))
        return Offer { fmt::format ("Routing is {}, but these files may be true stereo",
                                    routing == Routing::ambix ? "AmbiX" : "B-format"),
                       "True stereo",
                       { { Param::routing, 0 }, { Param::spatialRouting, 0 } } };

    return std::nullopt;
}
} // namespace

void normalizeUnlessFilter (Patch& patch)
{
    const auto& response = patch.details.file->response;

    if (patch.aligns() && static_cast<Normalize> (patch.positions.index (Param::normalize)) == Normalize::none)
        patch.positions.setValue (Param::normalize,
                                  static_cast<double> (isDelayedFilter (response, Landmarks (response))
                                                           ? normalizingOfFilter (response)
                                                           : Normalize::automatic));
}

std::vector<Offer> offersFor (const Patch& patch, const Layout& layout, bool isOneFile)
{
    const auto& response = patch.details.file->response;
    const auto& positions = patch.positions;
    const Landmarks marks (response);
    const auto peakSeconds = static_cast<double> (marks.peakFrame) / response.rate;

    if (isDelayedFilter (response, marks))
    {
        Offer offer { fmt::format ("It looks like a correction filter, which delays by {}", timeText (peakSeconds)),
                      "Use as a filter",
                      { { Param::align, 1 },
                        { Param::mix, 100 },
                        { Param::normalize, static_cast<double> (normalizingOfFilter (response)) },
                        { Param::start, 0 } } };
        std::erase_if (offer.values, [&] (const auto& value) { return positions.value (value.first) == value.second; });
        return offer.values.empty() ? std::vector<Offer> {} : std::vector { offer };
    }

    std::vector<Offer> offers;

    if (patch.aligns())
        offers.push_back (
            { "Align is on, but this is no linear-phase filter",
              "Align off",
              { { Param::align, 0 }, { Param::normalize, static_cast<double> (Normalize::automatic) } } });

    if (const auto leadIn = longLeadIn (response, patch.toSettings (layout));
        leadIn || positions.value (Param::start) > peakSeconds)
    {
        const auto start =
            startBefore (std::max (0.0, static_cast<double> (marks.arrival) / response.rate - 0.001) + 1e-12);
        offers.push_back ({ leadIn ? fmt::format ("Its lead-in of {} delays the wet signal", timeText (start))
                                   : "Start cuts off its peak",
                            "Start at the onset",
                            { { Param::start, start } } });
    }

    const auto routing = routingOffer (patch, layout, isOneFile);

    if (positions.value (Param::mix) < 100 && isShort (response, marks) && ! (routing && routing->label == "HeSuVi"))
        offers.push_back ({ fmt::format ("It is as short as a cabinet, and {} Mix leaves much of the raw sound",
                                         specOf (Param::mix).text (positions.value (Param::mix))),
                            "Mix 100%",
                            { { Param::mix, 100 } } });

    if (routing)
        offers.push_back (*routing);

    return offers;
}
} // namespace faltung
