#include "Plugin/Editor/NativeWindow.h"

#if defined(__linux__)
#include <X11/Xlib.h>
#include <dlfcn.h>
#include <initializer_list>
#elif defined(_WIN32)
#include "Files/System/Win32.h"
#endif

namespace faltung::native
{
#if defined(__linux__)
namespace
{
// As in JUCE, Xlib is loaded when it is needed, so that the plugin also loads where there is none.
#define FALTUNG_XLIB(name) reinterpret_cast<decltype (&(name))> (dlsym (library, #name))

/** A connection of our own, which lasts for one question. It is used only while JUCE has a window, so Xlib is there. */
class Connection
{
public:
    Connection() = default;
    Connection (const Connection&) = delete;
    Connection& operator= (const Connection&) = delete;

    ~Connection()
    {
        if (display != nullptr)
            FALTUNG_XLIB (XCloseDisplay) (display);

        if (library != nullptr)
            dlclose (library);
    }

    bool isViewable (Window window) const
    {
        XWindowAttributes attributes {};
        return display == nullptr || FALTUNG_XLIB (XGetWindowAttributes) (display, window, &attributes) == 0
               || attributes.map_state == IsViewable;
    }

    void sendToParent (Window window, KeySym symbol, unsigned modifiers) const
    {
        Window root = 0, parent = 0, *children = nullptr;
        unsigned count = 0;

        if (display == nullptr || FALTUNG_XLIB (XQueryTree) (display, window, &root, &parent, &children, &count) == 0)
            return;

        FALTUNG_XLIB (XFree) (children);

        for (const auto type : { KeyPress, KeyRelease })
        {
            XEvent event {};
            event.xkey = { .type = type,
                           .display = display,
                           .window = parent,
                           .root = root,
                           .state = modifiers,
                           .keycode = FALTUNG_XLIB (XKeysymToKeycode) (display, symbol),
                           .same_screen = True };

            if (parent != root && event.xkey.keycode != 0)
                FALTUNG_XLIB (XSendEvent)
            (display, parent, True, type == KeyPress ? KeyPressMask : KeyReleaseMask, &event);
        }
    }

private:
    void* library = dlopen ("libX11.so.6", RTLD_LAZY);
    Display* display = library != nullptr ? FALTUNG_XLIB (XOpenDisplay) (nullptr) : nullptr;
};
} // namespace

bool isOnScreen (void* window)
{
    return Connection().isViewable (reinterpret_cast<Window> (window));
}

bool sendToHost (void* window, const Key& key)
{
    // JUCE's code is a character, or the low byte of a function key's symbol, which it marks unless it is a control
    // character.
    constexpr int functionKeyMark = 0x10000000;
    const auto isFunctionKey = (key.code & functionKeyMark) != 0 || key.code < ' ';
    const auto modifiers =
        (key.isShiftDown ? ShiftMask : 0) | (key.isCtrlDown ? ControlMask : 0) | (key.isAltDown ? Mod1Mask : 0);
    Connection().sendToParent (reinterpret_cast<Window> (window),
                               static_cast<KeySym> (isFunctionKey ? 0xff00 | (key.code & 0xff) : key.code),
                               static_cast<unsigned> (modifiers));
    return true;
}
#else
bool isOnScreen ([[maybe_unused]] void* window)
{
#if defined(_WIN32)
    return IsWindowVisible (static_cast<HWND> (window)) != 0;
#else
    return true;
#endif
}

bool sendToHost (void*, const Key&)
{
    return false;
}
#endif
} // namespace faltung::native
