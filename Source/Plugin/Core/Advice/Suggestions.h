#pragma once

#include "Plugin/Core/Patch/Patch.h"

namespace faltung
{
/** Files to load into a slot, and how to read them. */
struct LoadRequest
{
    std::vector<std::string> paths;
    IrSlot slot = IrSlot::first;
    Settings reading {}; ///< Its `ir-format` applies, and its `length` cuts a file that is too long to hold.

    bool operator== (const LoadRequest&) const = default;
};

/** A change of parameters, or another try at a load, that the notice bar offers as a button. */
struct Suggestion
{
    std::string reason, label;
    std::vector<std::pair<Param, double>> values;
    std::optional<LoadRequest> load {};

    bool operator== (const Suggestion&) const = default;
};

/** Call it after loading a file. It turns normalizing back on unless the file is a correction filter, since a room at
    its own level may be 30 dB louder.
*/
void normalizeUnlessFilter (Patch&);

/** Suggestions for a file that has just been loaded. `isOneFile` is false if it was joined from several. */
std::vector<Suggestion> suggestionsFor (const Patch&, const HostLayout&, bool isOneFile);

/** Undoes the shaping that was meant for another kind of sound. Nothing if there is none. */
std::optional<Suggestion> resetOfShaping (const Patch&);
inline constexpr std::string_view resetLabel = "Reset shaping";

/** For a reversed IR that is not cut, and so peaks that many seconds after the note. */
std::vector<Suggestion> suggestionsForReverse (const Patch&, double peakSeconds);

/** The other ways to read the files that a diagnostic's fixes name. */
std::vector<Suggestion> suggestionsForReading (const Diagnostic&, const LoadRequest&);
} // namespace faltung
