#pragma once

#include "Settings/Settings.h"

namespace faltung
{
enum class Precision : std::uint8_t
{
    float32,
    float64
};

enum class Tail : std::uint8_t
{
    keep,
    cut,
    wrap ///< The steady state of the input played as a loop.
};

struct LevelTarget
{
    enum class Measure : std::uint8_t
    {
        inputEnergy,
        loudness,
        truePeak
    };

    Measure measure = Measure::inputEnergy;
    double decibels = 0; ///< LUFS or dBTP.
};

/** What a user asks of a render besides the settings. The texts are as typed, and empty for the default. */
struct RenderRequest
{
    std::string tail, level;
    std::optional<Precision> precision;
    bool isEdgeGiven = false; ///< A given edge mode is an error where a default one would be replaced.
    bool isGainGiven = false; ///< Likewise beside `level`, which takes the place of a preset's gain.
};

/** The validated description of a render. It holds for any input, and knows no files. */
struct RenderJob
{
    /** Throws UsageError if a value cannot be read, or two contradict each other. */
    explicit RenderJob (Settings, const RenderRequest& = {});

    bool trimsTail() const { return tailDb && settings.hasIr(); }

    /** Whether the whole result has to be known before its first frame can be written. */
    bool isMeasured() const { return level || trimsTail(); }
    bool readsTwice() const
    {
        return isMeasured() || tail == Tail::wrap || (! settings.hasIr() && settings.edge == Edge::wrap);
    }

    Settings settings;
    Tail tail = Tail::keep;
    std::optional<double> tailDb; ///< Where a kept tail is cut, relative to the output's peak.
    std::optional<LevelTarget> level;
    std::optional<Precision> precision;
};
} // namespace faltung
