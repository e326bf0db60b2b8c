#pragma once

#include "Plugin/Core/Editing/Binding.h"
#include "Plugin/Editor/Gesture.h"

namespace faltung
{
/** Shows a Binding and changes it, always within a gesture.

    It does not listen to parameters, since that would post a message from the audio thread. The editor calls refresh().
*/
class Control : public juce::Component
{
public:
    /** A knob, a switch or a menu, whichever suits it. */
    static std::unique_ptr<Control> make (Processor&, ControlId);

    const ControlId id;

    void refresh (const Patch&, std::optional<double> fileSeconds = {});

    /** Its size in a row of controls. Low ones are stacked. */
    virtual juce::Rectangle<int> usualSize() const = 0;

protected:
    Control (Processor&, ControlId);

    /** Gives a part the control's name and tooltip, for everyone and for screen readers. */
    void adopt (juce::Component& part, juce::SettableTooltipClient& itsTooltip);

    void beginGesture();
    void endGesture() { gesture.reset(); }
    void change (float position);
    void paintName (juce::Graphics&) const;
    int nameWidth() const;

    virtual void show() = 0;

    Binding binding;

private:
    Processor& processor;
    std::optional<double> fileRt60;
    std::optional<Binding> atStart; ///< The binding when the gesture began, from which all its moves count.
    std::optional<Gesture> gesture;
    bool hasShown = false;
};
} // namespace faltung
