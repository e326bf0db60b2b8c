#pragma once

#include "Kernels/Routing/ChannelLayout.h"

#include <compare>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace faltung
{
using Taps = std::vector<double>;

/** The largest absolute value. */
double largestTap (std::span<const double>) noexcept;

/** The shape of a fade: from 0 at 0 to 1 at 1, and 1 from there on. */
double halfCosine (double position) noexcept;

/** The connection from one input to one output, both counted from 0. */
struct Path
{
    std::size_t input = 0, output = 0;

    auto operator<=> (const Path&) const = default;
};

/** The wiring that a filter set states for itself. */
struct PathList
{
    std::size_t inputs = 1, outputs = 1;
    std::vector<Path> paths;      ///< In rising order, one for each channel of the IR.
    std::uint32_t outputMask = 0; ///< The speakers that it is for, if it says.

    bool operator== (const PathList&) const = default;
};

/** What routing needs to know about an IR, without its taps. */
struct IrFormat
{
    std::string name;
    std::size_t channels = 0;
    std::optional<ChannelLayout> layout; ///< What its header says, if it says anything.
    std::optional<PathList> filterSet;

    bool isBFormat() const noexcept { return layout && layout->kind == ChannelLayout::Kind::fuma; }

    /** The format that is left once these channels are picked. An empty list picks all. */
    IrFormat picking (const std::vector<std::size_t>& picked) const
    {
        return picked.empty() ? *this : IrFormat { name, picked.size() };
    }
};

/** An impulse response, or any other short signal that is held whole. */
struct ImpulseResponse
{
    std::vector<Taps> channels; ///< All of one length.
    double rate = 0;            ///< 0 if the source states none.
    std::string name;
    bool isCoefficients = false;         ///< From text or raw numbers, whose level is meant as it is.
    std::optional<ChannelLayout> layout; ///< What its header says, if it says anything.
    std::optional<PathList> filterSet;

    IrFormat format() const { return { name, channels.size(), layout, filterSet }; }
    std::size_t frames() const noexcept { return channels.empty() ? 0 : channels.front().size(); }

    /** Of more paths than true stereo. What is spent on each path then adds up. */
    bool isWide() const noexcept { return channels.size() > 4; }

    /** The largest magnitude of a tap, and the first frame that has it. */
    double peak() const noexcept;
    std::size_t peakFrame() const noexcept;

    /** The first frame with a tap above `level`, and one past the last. Both are 0 if there is none. */
    std::pair<std::size_t, std::size_t> extentAbove (double level) const noexcept;
    std::size_t firstAbove (double level) const noexcept;

    void resize (std::size_t frames);
    void reverse();
    void scale (double factor);
    void scaleFrame (std::size_t frame, double factor);

    /** Spare capacity that holds the ringing of most filters, so that applying one needs no further copy. */
    static constexpr std::size_t ringingFrames = 4096;

    /** Unlike the copy constructor, it can be cancelled, and can leave room to grow. */
    ImpulseResponse copy (std::size_t spareFrames = 0) const;

    /** A copy of the first `frames` frames, or of all if there are fewer. */
    ImpulseResponse head (std::size_t frames) const;

    bool operator== (const ImpulseResponse&) const = default;
};

/** Splits the channels of a wide IR among the threads that ScopedThreads allows, and calls the action on each group. */
void inChannelGroups (ImpulseResponse&, const std::function<void (std::span<Taps>)>& action);

/** Fades the first `frames` frames in along half a cosine. The fade may be longer than the IR. */
void fadeIn (ImpulseResponse&, double frames);

/** Fades the last `frames` frames out along half a cosine. The fade may be longer than the IR. */
void fadeOut (ImpulseResponse&, std::size_t frames);

/** Throws Error, saying `problem`, if it is silent, and also if it is too loud to be an IR. */
void requireSound (const ImpulseResponse&, const char* problem);

bool isWithinLimits (double taps, double paths) noexcept;

/** Throws Error, naming the limit, if `paths` paths of `taps` taps are more than a Kernel may hold.
    The counts are doubles so that they can be checked before they are known to fit anything else. `cause` begins the
   text, as in "with `room` 900s, ". */
void requireWithinLimits (const std::string& subject, double taps, double paths, std::string_view cause = {});
} // namespace faltung
