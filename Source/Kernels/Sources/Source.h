#pragma once

#include "Kernels/Routing/Route.h"

#include <memory>

namespace faltung
{
struct Equalizer;

/** Where an IR comes from: a file that has been read, or a model that synthesizes one. Immutable.

    Other code asks a source for its traits, and never for its kind. A model is cheap to construct, since its work is
    done in build().
*/
class Source
{
public:
    struct Traits
    {
        bool isRecording = true;    ///< It comes from a file, so it may have a lead-in and a noise floor.
        bool hasDirectSound = true; ///< Its timing against the dry signal matters.

        /** What it builds in of later settings, so that their steps leave it out. isSameAs() compares that too. */
        double ownDecay = 1;      ///< The factor of `decay`.
        bool hasOwnParts = false; ///< The gains of `direct`, `early` and `late`.
    };

    virtual ~Source() = default;

    /** Its channels, through the route's decoder, at `irRate`, which is what rateFor() gave. */
    virtual ImpulseResponse decoded (const Route& route, double irRate) const
    {
        return route.decoder.apply (build (route, irRate));
    }

    /** The channels that the route's decoder reads. */
    virtual ImpulseResponse build (const Route&, double irRate) const = 0;

    /** Whether both build the same taps, so that a cached result of one serves the other. */
    virtual bool isSameAs (const Source&) const = 0;

    /** A source that adapts its channels to the audio gives its route here. Otherwise its format is routed. */
    virtual std::optional<Route> ownRoute (const Settings&, const Buses&, Warnings&) const { return std::nullopt; }

    /** The rate at which it is shaped. */
    double rateFor (const Settings& settings, double audioRate) const
    {
        return rate > 0 ? rate : (traits.isRecording && settings.irRate.isSet() ? settings.irRate.value : audioRate);
    }

    /** Its length at that rate. */
    double framesAt (double irRate) const { return frames > 0 ? frames : std::ceil (seconds * irRate); }

    Traits traits;
    IrFormat format;
    double rate = 0;    ///< 0 if it has none of its own.
    double frames = 0;  ///< 0 for a model that is built at the audio's rate.
    double seconds = 0; ///< 0 for a file that states no rate.
    std::optional<std::size_t>
        usualInputs; ///< What it is made for when there is no audio, unless its format tells that.
};

std::shared_ptr<const Source> fileSource (std::shared_ptr<const ImpulseResponse>);
std::shared_ptr<const Source> fileSource (ImpulseResponse);

/** The model that the settings choose, or null if they choose none. Throws Error if it would be past a limit. */
std::shared_ptr<const Source> modelSource (const Settings&);

/** All that a kernel is made from besides the settings. It does not depend on the audio. */
struct Sources
{
    std::shared_ptr<const Source> first; ///< Null for a mask or filters alone.
    Taps mask;                           ///< The weights of a mask file.
    std::shared_ptr<const Source> second;
    std::shared_ptr<const Equalizer> eq {};

    bool operator== (const Sources&) const;
};
} // namespace faltung
