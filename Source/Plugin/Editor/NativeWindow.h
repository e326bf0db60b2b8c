#pragma once

/** What the editor needs of the window system that JUCE does not offer. A window is a peer's native handle. */
namespace faltung::native
{
/** False if the window or one that contains it is hidden. JUCE knows only of its own windows. On macOS it is always
 * true. */
bool isOnScreen (void* window);

struct Key
{
    int code = 0; ///< That of a juce::KeyPress.
    bool isShiftDown = false, isCtrlDown = false, isAltDown = false;
};

/** Under X11, a click gives the editor all keys, so this sends one on to the host. Elsewhere it returns false, and JUCE
 * does that itself. */
bool sendToHost (void* window, const Key&);
} // namespace faltung::native
