#include "Plugin/Editor/Controls.h"

#include "Plugin/Editor/Theme.h"

namespace faltung
{
namespace
{
constexpr int lineHeight = 19;

/** Where the knob's arc starts: the place at which the parameter does nothing, or else its left end. */
float originOf (const ParameterSpec& spec)
{
    constexpr std::array amounts { Param::mix,   Param::blend,   Param::room,          Param::damping,
                                   Param::sigma, Param::scatter, Param::duckThreshold, Param::duckRelease };
    const auto isAmount =
        std::count (amounts.begin(), amounts.end(), spec.param) > 0 || (spec.unit == Unit::meters && spec.least >= 0);
    return isAmount ? 0 : spec.normalize (spec.initial);
}

/** Drag, scroll or use the arrow keys; click the value, or press Return, to type one; double-click for the default. */
class Knob final : public Control, private juce::Timer
{
public:
    Knob (Processor& owner, ControlId shown) : Control (owner, shown)
    {
        dial.setSliderStyle (juce::Slider::RotaryHorizontalVerticalDrag);
        dial.setVelocityModeParameters (0.3, 1, 0, true, juce::ModifierKeys::shiftModifier);
        dial.textFromValueFunction = [this] (double position)
        { return toJuce (binding.text (static_cast<float> (position))); };
        dial.valueFromTextFunction = [this] (const juce::String& text) { return positionFor (text); };
        dial.onDragStart = [this] { beginGesture(); };
        dial.onDragEnd = [this] { endGesture(); };
        dial.onValueChange = [this] { change (static_cast<float> (dial.getValue())); };
        adopt (dial, dial);
    }

    juce::Rectangle<int> usualSize() const override
    {
        return { id.param == Param::sigma ? 150 : std::max (72, nameWidth() + 12), 96 };
    }

    void paint (juce::Graphics& g) override
    {
        if (! isTimerRunning())
            return paintName (g);

        g.setColour (palette::danger);
        g.setFont (uiFont (14.5F, Weight::bold));
        g.drawText ("Not valid", getLocalBounds().removeFromTop (lineHeight), juce::Justification::centredTop);
    }

    void resized() override
    {
        dial.setTextBoxStyle (juce::Slider::TextBoxBelow, false, getWidth(), lineHeight);
        dial.setBounds (getLocalBounds().withTrimmedTop (lineHeight));
    }

    bool keyPressed (const juce::KeyPress& key) override
    {
        if (key == juce::KeyPress::returnKey)
            dial.showTextBox();

        return key == juce::KeyPress::returnKey;
    }

private:
    struct Dial final : juce::Slider
    {
        void focusGained (FocusChangeType) override { repaint(); }
        void focusLost (FocusChangeType) override { repaint(); }
    };

    double positionFor (const juce::String& text)
    {
        if (const auto position = binding.parse (text.toStdString()))
            return static_cast<double> (*position);

        showRefusal (true);
        return dial.getValue();
    }

    void showRefusal (bool isShown)
    {
        isShown ? startTimer (2000) : stopTimer();
        setDescription (isShown ? "Not valid" : "");
        repaint();
    }

    void timerCallback() override { showRefusal (false); }

    void show() override
    {
        const auto& spec = binding.spec();

        // Setting the range closes a value that is being typed.
        if (std::exchange (shownSpec, &spec) != &spec)
        {
            dial.setRange (0, 1, spec.choices.empty() ? 0 : 1 / static_cast<double> (spec.choices.size() - 1));
            dial.getProperties().set ("origin", static_cast<double> (originOf (spec)));
            dial.repaint();
        }

        dial.setDoubleClickReturnValue (true, static_cast<double> (binding.initialPosition()));
        dial.setValue (static_cast<double> (binding.position()), juce::dontSendNotification);
        dial.updateText();
    }

    Dial dial;
    const ParameterSpec* shownSpec = nullptr;
};

class Switch final : public Control
{
public:
    Switch (Processor& owner, ControlId shown) : Control (owner, shown), button (toJuce (binding.name()))
    {
        button.setClickingTogglesState (true);
        button.onClick = [this] { change (button.getToggleState() ? 1 : 0); };
        adopt (button, button);
    }

    juce::Rectangle<int> usualSize() const override { return { nameWidth() + 28, 30 }; }
    void resized() override { button.setBounds (getLocalBounds()); }

private:
    void show() override { button.setToggleState (binding.position() > 0, juce::dontSendNotification); }

    juce::TextButton button;
};

/** A name above a menu. A double-click on the name gives the default. */
class Menu final : public Control
{
public:
    Menu (Processor& owner, ControlId shown) : Control (owner, shown)
    {
        for (const auto choice : binding.spec().choices)
            box.addItem (toJuce (choice), box.getNumItems() + 1);

        box.onChange = [this] { change (binding.spec().normalize (box.getSelectedItemIndex())); };
        adopt (box, box);
    }

    juce::Rectangle<int> usualSize() const override
    {
        return { std::max (id.param == Param::mics ? 92 : 120, nameWidth() + 12), 49 };
    }
    void paint (juce::Graphics& g) override { paintName (g); }
    void resized() override { box.setBounds (getLocalBounds().withTrimmedTop (lineHeight)); }
    void mouseDoubleClick (const juce::MouseEvent&) override { change (binding.initialPosition()); }

private:
    void show() override
    {
        box.setSelectedItemIndex (static_cast<int> (binding.spec().valueAt (binding.position())),
                                  juce::dontSendNotification);
    }

    juce::ComboBox box;
};
} // namespace

std::unique_ptr<Control> Control::make (Processor& processor, ControlId id)
{
    if (Binding (id, {}).isSwitch())
        return std::make_unique<Switch> (processor, id);

    if (specOf (id.param).choices.empty())
        return std::make_unique<Knob> (processor, id);

    return std::make_unique<Menu> (processor, id);
}

Control::Control (Processor& owner, ControlId shown) : id (shown), binding (id, {}), processor (owner)
{
    setComponentID (toJuce (id.text()));
}

void Control::refresh (const Patch& patch, std::optional<double> fileSeconds)
{
    const auto appearance = [this]
    { return std::tuple (&binding.spec(), binding.position(), binding.text (binding.position())); };
    const auto before = appearance();
    binding = { id, patch, fileRt60 = fileSeconds };

    if (! std::exchange (hasShown, true) || appearance() != before)
        show();
}

void Control::adopt (juce::Component& part, juce::SettableTooltipClient& itsTooltip)
{
    part.setTitle (toJuce (binding.name()));
    part.setHelpText (toJuce (binding.help()));
    part.setWantsKeyboardFocus (true);
    itsTooltip.setTooltip (part.getHelpText() + ".");
    addAndMakeVisible (part);
}

void Control::beginGesture()
{
    if (gesture)
        return;

    atStart.emplace (id, processor.instance().patch.get(), fileRt60);
    gesture.emplace (processor, std::vector { atStart->spec().param });
}

void Control::change (float position)
{
    const auto isWholeEdit = ! gesture;
    beginGesture();
    gesture->move (atStart->parameters(), atStart->after (position));

    if (isWholeEdit)
        endGesture();

    refresh (processor.instance().patch.get(), fileRt60);
    show();
}

int Control::nameWidth() const
{
    return juce::roundToInt (textWidth (uiFont (14.5F), toJuce (binding.name())));
}

void Control::paintName (juce::Graphics& g) const
{
    g.setColour (palette::quiet);
    g.setFont (uiFont (14.5F));
    g.drawFittedText (toJuce (binding.name()), getLocalBounds().removeFromTop (lineHeight),
                      juce::Justification::centredTop, 1);
}
} // namespace faltung
