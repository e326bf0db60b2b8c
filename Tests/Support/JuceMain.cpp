#include <juce_gui_basics/juce_gui_basics.h>

int runCatch (int count, char** words);

int main (int count, char** words)
{
    const juce::ScopedJuceInitialiser_GUI juce;
    return runCatch (count, words);
}
