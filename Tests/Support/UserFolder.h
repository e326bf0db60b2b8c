#pragma once

#include "Support/Scratch.h"

#include <juce_core/juce_core.h>

namespace faltung::test
{
/** So that a test neither sees nor changes the presets and recent folders of whoever runs it. */
struct UserFolder : Scratch
{
    UserFolder()
    {
        const juce::String folder (*this / "user");
#if JUCE_WINDOWS
        _wputenv_s (L"FALTUNG_USER_FOLDER", folder.toWideCharPointer());
#else
        setenv ("FALTUNG_USER_FOLDER", folder.toRawUTF8(), 1); // NOLINT(concurrency-mt-unsafe): no thread reads it yet
#endif
    }
};
} // namespace faltung::test
