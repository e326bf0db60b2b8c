#pragma once

#include "Plugin/Core/Patch/SharedPatch.h"

namespace faltung
{
/** A state that could not be read. It is saved in place of the patch until the user edits something, so that opening a
    project in an older Faltung does not destroy its IR.

    A host sets parameters in the same way for the user and on its own. Two cases are taken to be its own: the values
   that it sends after a state, up to the next block or save, and automation, which comes while the playhead moves.
*/
class UnreadState
{
public:
    explicit UnreadState (const SharedPatch& watched) : patch (watched) {}

    /** Not for the audio thread. Empty bytes keep nothing. */
    void keep (std::string_view bytes);

    /** Not for the audio thread. Nothing if there is no such state, or the user has edited since. */
    std::optional<std::string> toSave();

    /** Any thread: the user has edited in the plugin's own window. */
    void noteEdit() noexcept { isKept = false; }

    /** Audio thread, for each block. */
    void noteBlock (bool hasPlayheadMoved) noexcept;

private:
    const SharedPatch& patch;
    std::atomic<bool> isKept { false }, isJustRestored { false }, isAutomated { false };
    std::atomic<std::uint64_t> movesByHost { 0 };

    std::mutex mutex;
    std::string state;
    std::uint64_t replacements = 0;
};
} // namespace faltung
