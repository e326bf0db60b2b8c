#include "Support/UserFolder.h"

#include <juce_gui_basics/juce_gui_basics.h>

int runCatch (int count, char** words);

int main (int count, char** words)
{
    // In an application JUCE lets pass the errors that X gives where there is no window manager.
    juce::JUCEApplicationBase::createInstance = []() -> juce::JUCEApplicationBase* { return nullptr; };
    const juce::ScopedJuceInitialiser_GUI initializer;
    const faltung::test::UserFolder userFolder;
    return runCatch (count, words);
}
