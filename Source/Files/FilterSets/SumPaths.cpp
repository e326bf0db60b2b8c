#include "Files/FilterSets/SumPaths.h"

#include "Base/Checkpoint.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace faltung
{
namespace
{
using Entry = FilterSet::Entry;

/** Centered on tap length / 2, under jconvolver's window. */
Taps hilbertTaps (std::size_t length)
{
    const auto half = length / 2;
    Taps taps (length);

    for (std::size_t i = 1; i < half; i += 2)
    {
        const auto turn = std::numbers::pi * static_cast<double> (i);
        taps[half - i] = 2 / turn * (0.43 + 0.57 * std::cos (turn / static_cast<double> (half)));
        taps[half + i] = -taps[half - i];
    }

    return taps;
}

class Summer
{
public:
    Summer (const FilterSet& described, Warnings& noted) : set (described), warnings (noted)
    {
        for (const auto& entry : set.entries)
            if (const auto copy = set.copies.find (entry.path); copy == set.copies.end())
                sums[entry.path];
            else
                warnOnce (hasWarnedOfCopy, entry.line,
                          fmt::format ("it has no effect, since line {} makes its path a copy", copy->second.line));

        for (const auto& [path, copy] : set.copies)
            if (const auto source = sourceOf (copy); sums.contains (source))
                sources[path] = source;
            else
                warnOnce (hasWarnedOfCopy, copy.line, "it copies a path that has nothing on it");

        for (const auto& sum : sums)
            sources[sum.first] = sum.first;

        if (sources.empty())
            throw Error ("{}: it has no paths; check that it is the whole file", set.name);

        for (const auto& entry : set.entries)
            requireRoomFor (entry, std::min (entry.delay + 1, set.mostFrames));
    }

    void add (const Entry& entry, std::span<const double> taps)
    {
        checkpoint();
        const auto sum = sums.find (entry.path);
        const auto kept = std::min (taps.size(), set.mostFrames - std::min (set.mostFrames, entry.delay));

        if (sum == sums.end())
            return;

        if (kept < taps.size() && largestTap (taps.subspan (kept)) > 1e-3 * largestTap (taps))
            warnOnce (hasWarnedOfCut, entry.line,
                      fmt::format ("it is cut off at the set's longest length, {}; raise that in /convolver/new",
                                   counted (set.mostFrames, "frame")));

        if (kept == 0)
            return;

        requireRoomFor (entry, entry.delay + kept);
        frames = std::max (frames, entry.delay + kept);
        sum->second.resize (std::max (sum->second.size(), entry.delay + kept));
        forEachIndex (kept, [&] (std::size_t n) { sum->second[entry.delay + n] += entry.gain * taps[n]; });
    }

    void addFrom (const Entry& entry, const ImpulseResponse& member)
    {
        if (entry.channel >= member.channels.size())
            set.refuse (entry.line,
                        fmt::format ("{} has only {}", member.name, counted (member.channels.size(), "channel")));

        if (entry.offset >= member.frames())
            set.refuse (entry.line, fmt::format ("the offset {} is past the end of {}, which has {}", entry.offset,
                                                 member.name, counted (member.frames(), "frame")));

        const auto rest = std::span (member.channels[entry.channel]).subspan (entry.offset);
        add (entry, rest.first (entry.length > 0 ? std::min (entry.length, rest.size()) : rest.size()));
    }

    ImpulseResponse finish (double rate)
    {
        ImpulseResponse ir { {}, rate, set.name, true, {}, PathList { set.inputs, set.outputs, {}, set.outputMask } };
        std::map<Path, std::size_t> uses;

        for (const auto& source : sources)
            ++uses[source.second];

        for (const auto& [path, source] : sources)
        {
            ir.filterSet->paths.push_back (path);
            ir.channels.push_back (padded (0, sums[source], frames - sums[source].size()));

            if (--uses[source] == 0)
                sums.erase (source);
        }

        return ir;
    }

private:
    Path sourceOf (const FilterSet::Copy& copy) const
    {
        auto source = copy.source;

        for (std::size_t steps = 0; set.copies.contains (source); ++steps)
        {
            if (steps == set.copies.size())
                set.refuse (copy.line, "the copies go round in a circle");

            source = set.copies.at (source).source;
        }

        return source;
    }

    void requireRoomFor (const Entry& entry, std::size_t taps) const
    {
        requireWithinLimits (fmt::format ("{}: line {}", set.name, entry.line), static_cast<double> (taps),
                             static_cast<double> (sources.size()));
    }

    void warnOnce (bool& hasWarned, std::size_t line, std::string_view text)
    {
        if (! std::exchange (hasWarned, true))
            warnings.add ("{}: line {}: {}", set.name, line, text);
    }

    const FilterSet& set;
    Warnings& warnings;
    std::map<Path, Taps> sums;
    std::map<Path, Path> sources; ///< For each path, the path whose sum it uses. They differ for a copy.
    std::size_t frames = 1;
    bool hasWarnedOfCopy = false, hasWarnedOfCut = false;
};
} // namespace

ImpulseResponse sumPaths (const FilterSet& set, const std::function<ImpulseResponse (std::size_t member)>& read,
                          Warnings& warnings)
{
    Summer summer (set, warnings);
    std::vector<std::vector<const Entry*>> readers (set.members.size());
    auto rate = set.rate;

    for (const auto& entry : set.entries)
        if (entry.kind == Entry::Kind::read)
            readers[entry.member].push_back (&entry);
        else
            summer.add (entry, entry.kind == Entry::Kind::dirac ? Taps { 1 } : hilbertTaps (entry.length));

    for (std::size_t index = 0; index < readers.size(); ++index)
    {
        const auto member = read (index);

        if (member.rate > 0 && rate > 0 && member.rate != rate)
            set.refuse (
                set.members[index].line,
                fmt::format ("{} is at {} Hz, but the set is at {} Hz; bring it to that with faltung kernel --rate",
                             member.name, member.rate, rate));

        rate = std::max (rate, member.rate);

        for (const auto* entry : readers[index])
            summer.addFrom (*entry, member);
    }

    return summer.finish (rate);
}
} // namespace faltung
