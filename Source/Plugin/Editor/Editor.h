#pragma once
#include "Plugin/Processor.h"
namespace faltung { struct Editor : juce::GenericAudioProcessorEditor { using GenericAudioProcessorEditor::GenericAudioProcessorEditor; }; }
