#include "Plugin/Editor/Controls.h"

#include "Plugin/Editor/Theme.h"

namespace faltung
{
namespace
{
constexpr int lineHeight = 19;

/** Where the knob's arc starts: the place at which the parameter does nothing. */
float originOf (const ParameterSpec& spec)
{
    return spec.param == Param::mix || spec.param == Param::blend || spec.param == Param::room
                   || spec.param == Param::damping || spec.param == Param::sigma
               ? 0
               : spec.normalize (spec.initial);
}
} // namespace

Control::Control (HostParameter& shownParameter) : parameter (shownParameter)
{
    setComponentID (toJuce (parameter.spec.id));
}

Control::~Control()
{
    if (gestureDepth > 0)
        parameter.endChangeGesture();
}

void Control::refresh()
{
    if (const auto normalized = parameter.getValue(); normalized != shown)
        show (shown = normalized);
}

void Control::setDisabledReason (const juce::String& reason)
{
    if (reason == disabledReason)
        return;

    disabledReason = reason;
    setAlpha (reason.isEmpty() ? 1 : 0.35F);
    updateTooltips();
}

void Control::adopt (juce::Component& part, juce::SettableTooltipClient& itsTooltip)
{
    part.setTitle (toJuce (parameter.spec.name));
    part.setHelpText (toJuce (parameter.spec.help));
    part.setWantsKeyboardFocus (true);
    tooltips.push_back (&itsTooltip);
    updateTooltips();
    addAndMakeVisible (part);
}

void Control::updateTooltips()
{
    for (auto* client : tooltips)
        client->setTooltip (toJuce (parameter.spec.help) + "."
                            + (disabledReason.isEmpty() ? "" : "\n" + disabledReason));
}

void Control::beginGesture()
{
    if (gestureDepth++ == 0)
        parameter.beginChangeGesture();
}

void Control::endGesture()
{
    if (gestureDepth > 0 && --gestureDepth == 0)
        parameter.endChangeGesture();
}

void Control::change (float normalized)
{
    beginGesture();
    parameter.setValueNotifyingHost (normalized);
    endGesture();
    refresh();
}

void Control::paintName (juce::Graphics& g) const
{
    g.setColour (palette::quiet);
    g.setFont (uiFont (14.5F));
    g.drawFittedText (toJuce (parameter.spec.name), getLocalBounds().removeFromTop (lineHeight),
                      juce::Justification::centredTop, 1);
}

Knob::Knob (HostParameter& shownParameter) : Control (shownParameter)
{
    dial.setSliderStyle (juce::Slider::RotaryHorizontalVerticalDrag);
    dial.setRange (0, 1);
    dial.setDoubleClickReturnValue (true, static_cast<double> (parameter.getDefaultValue()));
    dial.setVelocityModeParameters (0.3, 1, 0, true, juce::ModifierKeys::shiftModifier);
    dial.getProperties().set ("origin", static_cast<double> (originOf (parameter.spec)));

    dial.textFromValueFunction = [this] (double normalized)
    { return parameter.getText (static_cast<float> (normalized), 0); };
    dial.valueFromTextFunction = [this] (const juce::String& text)
    { return static_cast<double> (parameter.getValueForText (text)); };
    dial.onDragStart = [this] { beginGesture(); };
    dial.onDragEnd = [this] { endGesture(); };
    dial.onValueChange = [this] { change (static_cast<float> (dial.getValue())); };
    adopt (dial, dial);
}

void Knob::paint (juce::Graphics& g)
{
    paintName (g);
}

void Knob::resized()
{
    dial.setTextBoxStyle (juce::Slider::TextBoxBelow, false, getWidth(), lineHeight);
    dial.setBounds (getLocalBounds().withTrimmedTop (lineHeight));
}

bool Knob::keyPressed (const juce::KeyPress& key)
{
    if (key == juce::KeyPress::returnKey)
        dial.showTextBox();

    return key == juce::KeyPress::returnKey;
}

void Knob::show (float normalized)
{
    dial.setValue (static_cast<double> (normalized), juce::dontSendNotification);
    dial.updateText();
}

Switch::Switch (HostParameter& shownParameter) : Control (shownParameter), button (toJuce (parameter.spec.name))
{
    button.setClickingTogglesState (true);
    button.onClick = [this] { change (button.getToggleState() ? 1 : 0); };
    adopt (button, button);
}

void Switch::show (float normalized)
{
    button.setToggleState (normalized >= 0.5F, juce::dontSendNotification);
}

Menu::Menu (HostParameter& shownParameter) : Control (shownParameter)
{
    for (const auto choice : parameter.spec.choices)
        box.addItem (toJuce (choice), box.getNumItems() + 1);

    box.onChange = [this] { change (parameter.spec.normalize (box.getSelectedItemIndex())); };
    adopt (box, box);
}

void Menu::paint (juce::Graphics& g)
{
    paintName (g);
}

void Menu::resized()
{
    box.setBounds (getLocalBounds().withTrimmedTop (lineHeight));
}

void Menu::mouseDoubleClick (const juce::MouseEvent&)
{
    change (parameter.getDefaultValue());
}

void Menu::show (float normalized)
{
    box.setSelectedItemIndex (static_cast<int> (parameter.spec.valueAt (normalized)), juce::dontSendNotification);
}

Selector::Selector (HostParameter& shownParameter) : Control (shownParameter)
{
    for (const auto choice : parameter.spec.choices)
    {
        const auto normalized = parameter.spec.normalize (buttons.size());
        auto& button = *buttons.add (std::make_unique<juce::TextButton> (toJuce (choice)));
        button.onClick = [this, normalized] { change (normalized); };
        button.setToggleable (true);
        adopt (button, button);
        button.setTitle (button.getTitle() + " " + toJuce (choice));
    }
}

void Selector::resized()
{
    auto area = getLocalBounds();

    for (auto* button : buttons)
        button->setBounds (area.removeFromLeft (getWidth() / buttons.size()));
}

void Selector::show (float normalized)
{
    for (int i = 0; i < buttons.size(); ++i)
        buttons[i]->setToggleState (i == static_cast<int> (parameter.spec.valueAt (normalized)),
                                    juce::dontSendNotification);
}
} // namespace faltung
