#include "Plugin/Core/Storage/UnreadState.h"

namespace faltung
{
void UnreadState::keep (std::string_view bytes)
{
    const std::lock_guard lock (mutex);
    state = std::string (bytes);
    replacements = patch.replacements();
    movesByHost = patch.moves();
    isJustRestored = true;
    isKept = ! state.empty();
}

std::optional<std::string> UnreadState::toSave()
{
    const std::lock_guard lock (mutex);

    if (isJustRestored.exchange (false))
        movesByHost = patch.moves();

    const auto isUnedited = replacements == patch.replacements() && (isAutomated || movesByHost == patch.moves());
    return isKept && isUnedited ? std::optional (state) : std::nullopt;
}

void UnreadState::noteBlock (bool hasPlayheadMoved) noexcept
{
    if (! isKept)
        return;

    isAutomated = hasPlayheadMoved;

    if (isJustRestored.exchange (false) || hasPlayheadMoved)
        movesByHost = patch.moves();
    else if (movesByHost != patch.moves())
        isKept = false;
}
} // namespace faltung
