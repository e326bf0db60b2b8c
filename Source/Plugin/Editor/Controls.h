#pragma once

#include "Plugin/HostParameter.h"

namespace faltung
{
/** Shows one parameter and changes it, always within a gesture.

    It does not listen to the parameter, since that would post a message from the audio thread. The editor calls
   refresh().
*/
class Control : public juce::Component
{
public:
    explicit Control (HostParameter&);
    ~Control() override;

    HostParameter& parameter;

    void refresh();

    /** Dims it, with the reason in its tooltip, unless the reason is empty. It can still be set. */
    void setDisabledReason (const juce::String& reason);

protected:
    /** Gives a part the parameter's name and tooltip, for everyone and for screen readers. */
    void adopt (juce::Component& part, juce::SettableTooltipClient& itsTooltip);

    void beginGesture();
    void endGesture();
    void change (float normalized);
    void paintName (juce::Graphics&) const;

    virtual void show (float normalized) = 0;

private:
    void updateTooltips();

    std::vector<juce::SettableTooltipClient*> tooltips;
    juce::String disabledReason;
    float shown = -1;
    int gestureDepth = 0;
};

/** Drag, scroll or use the arrow keys; click the value, or press Return, to type one; double-click for the default. */
class Knob final : public Control
{
public:
    explicit Knob (HostParameter&);

    void paint (juce::Graphics&) override;
    void resized() override;
    bool keyPressed (const juce::KeyPress&) override;

private:
    struct Dial final : juce::Slider
    {
        void focusGained (FocusChangeType) override { repaint(); }
        void focusLost (FocusChangeType) override { repaint(); }
    };

    void show (float normalized) override;

    Dial dial;
};

class Switch final : public Control
{
public:
    explicit Switch (HostParameter&);

    void resized() override { button.setBounds (getLocalBounds()); }

private:
    void show (float normalized) override;

    juce::TextButton button;
};

/** A name above a menu. A double-click on the name gives the default. */
class Menu final : public Control
{
public:
    explicit Menu (HostParameter&);

    void paint (juce::Graphics&) override;
    void resized() override;
    void mouseDoubleClick (const juce::MouseEvent&) override;

private:
    void show (float normalized) override;

    juce::ComboBox box;
};

/** A row of buttons, one for each choice. */
class Selector final : public Control
{
public:
    explicit Selector (HostParameter&);

    void resized() override;

private:
    void show (float normalized) override;

    juce::OwnedArray<juce::TextButton> buttons;
};
} // namespace faltung
