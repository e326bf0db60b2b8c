#include "Plugin/Editor/Editor.h"
#include "Support/Hosting.h"
#include "Support/Scratch.h"

namespace faltung::test
{
namespace
{
template <typename Kind = juce::Component>
Kind* find (juce::Component& parent, const juce::String& id)
{
    for (auto* child : parent.getChildren())
    {
        if (auto* wanted = dynamic_cast<Kind*> (child);
            wanted != nullptr && (id.isEmpty() || child->getComponentID() == id))
            return wanted;

        if (auto* deeper = find<Kind> (*child, id))
            return deeper;
    }

    return nullptr;
}

struct Window final : juce::AudioProcessorListener
{
    Window()
    {
        prepare (plugin, 48000, 256);
        plugin.addListener (this);
        editor->addToDesktop (0);
        editor->setVisible (true);
    }

    ~Window() override { plugin.removeListener (this); }

    std::string textOf (const char* id) const { return find (*editor, id)->getDescription().toStdString(); }
    bool comesToShow (const char* id, const char* text) const
    {
        return eventually ([&] { return textOf (id).find (text) != std::string::npos; });
    }
    void drop (const std::string& path) const
    {
        dynamic_cast<Editor&> (*editor).filesDropped ({ juce::String (path) }, 0, 0);
    }

    void audioProcessorParameterChanged (juce::AudioProcessor*, int, float) override { heard += "v"; }
    void audioProcessorChanged (juce::AudioProcessor*, const ChangeDetails&) override {}
    void audioProcessorParameterChangeGestureBegin (juce::AudioProcessor*, int) override { heard += "("; }
    void audioProcessorParameterChangeGestureEnd (juce::AudioProcessor*, int) override { heard += ")"; }

    std::string heard;
    Processor plugin;
    std::unique_ptr<juce::AudioProcessorEditor> editor { plugin.createEditorIfNeeded() };
};

juce::MouseEvent mouseAt (juce::Component& component, juce::Point<float> now, juce::Point<float> down)
{
    return { juce::Desktop::getInstance().getMainMouseSource(),
             now,
             {},
             1,
             0,
             0,
             0,
             0,
             &component,
             &component,
             {},
             down,
             {},
             1,
             now != down };
}

/** Counts how often any of its parent is painted. */
struct PaintCounter final : juce::Component
{
    void paint (juce::Graphics&) override { ++paints; }
    int paints = 0;
};
} // namespace

TEST_CASE ("A file that is dropped on the editor is shown and heard, and a bad one is explained", "[editor]")
{
    const Scratch scratch;
    const auto taps = decayingNoise (24000, 14400, 1);
    writeResponse (scratch / "hall.wav", { { taps }, 48000 }, Overwrite::never);

    Window window;
    CHECK (window.comesToShow ("facts", "Synthetic room, Length 2.60 s"));
    CHECK (find (*window.editor, "roomDecay")->getAlpha() == 1);

    window.plugin.parameter (Param::mix).setValue (1);
    window.plugin.parameter (Param::normalize).setValue (1);
    window.drop (scratch / "hall.wav");
    CHECK (window.comesToShow ("facts", "hall.wav, Length 500 ms, RT60 30"));
    CHECK (find (*window.editor, "roomDecay")->getAlpha() < 1);

    window.drop (scratch.write ("letter.wav", "Dear reader"));
    CHECK (window.comesToShow ("notice", "letter.wav: "));
    CHECK (find (*window.editor, "notice")->isVisible());
    CHECK (errorDb (play (window.plugin, { impulse (24000), impulse (24000) })[1], taps) < -125);
}

TEST_CASE ("Every parameter has a control with a name, a tooltip and the keyboard's focus", "[editor]")
{
    const Window window;

    for (const auto& spec : parameterSpecs())
    {
        auto* control = find (*window.editor, toJuce (spec.id));
        REQUIRE (control != nullptr);

        auto& part = *control->getChildComponent (0);
        CHECK (part.getTitle().startsWith (toJuce (spec.name)));
        CHECK (dynamic_cast<juce::TooltipClient&> (part).getTooltip().length() > 10);
        CHECK (part.getWantsKeyboardFocus());
        CHECK (control->getParentComponent()->getLocalBounds().contains (control->getBounds()));
    }
}

TEST_CASE ("Typing, keys, double-clicks and handles reach the host as gestures", "[editor]")
{
    Window window;
    REQUIRE (window.comesToShow ("facts", "Length 2.60 s"));
    const auto valueOf = [&] (Param param) { return window.plugin.instance().patch.get().positions.value (param); };
    auto& dial = *find<juce::Slider> (*find (*window.editor, "predelay"), {});

    find<juce::Label> (dial, {})->setText ("25 ms", juce::sendNotificationSync);
    CHECK (valueOf (Param::predelay) == 0.025);
    dial.keyPressed (juce::KeyPress (juce::KeyPress::upKey));
    CHECK (eventually ([&] { return valueOf (Param::predelay) > 0.025; }));
    dial.mouseDoubleClick (mouseAt (dial, {}, {}));
    CHECK (valueOf (Param::predelay) == 0);

    REQUIRE (window.comesToShow ("facts", "Length 2.60 s"));
    auto& envelope = *find<EnvelopeView> (*window.editor, "envelope");
    const auto from = envelope.handleAt (Param::length), to = from.translated (-237, 0);
    envelope.mouseDown (mouseAt (envelope, from, from));
    envelope.mouseDrag (mouseAt (envelope, to, from));
    envelope.mouseUp (mouseAt (envelope, to, from));

    CHECK_NEAR (valueOf (Param::length), 1.3, 0.03);
    CHECK (window.heard == "(v)(v)(v)(v)");
}

// Hidden: Scripts/make-pictures asks for it.
TEST_CASE ("The editor's picture for the manual", "[.picture]")
{
    Window window;
    window.plugin.instance().loader.loadPreset ("hall");
    window.plugin.instance().settle();

    for (const auto& [param, value] :
         { std::pair (Param::length, 2.0), { Param::fadeIn, 0.12 }, { Param::highCut, 9000.0 } })
        window.plugin.parameter (param).setValue (specOf (param).positionOf (value));

    REQUIRE (window.comesToShow ("facts", "Length 2.0"));
    pumpMessages (500);
    play (window.plugin, { sine (4800, 0.01, 0.4), sine (4800, 0.013, 0.3) });
    pumpMessages (50);

    const auto file = juce::File::getCurrentWorkingDirectory().getChildFile ("editor.png");
    file.deleteFile();
    juce::FileOutputStream stream (file);
    CHECK (juce::PNGImageFormat().writeImageToStream (
        window.editor->createComponentSnapshot (window.editor->getLocalBounds(), true, 1.5F), stream));
}

TEST_CASE ("An idle editor paints nothing", "[editor]")
{
    PaintCounter counter;
    Window window;
    window.editor->addAndMakeVisible (counter);
    counter.setBounds (window.editor->getLocalBounds());
    REQUIRE (window.comesToShow ("facts", "Length 2.60 s"));
    REQUIRE (eventually ([&] { return counter.paints > 0; }));

    CHECK (eventually (
        [&]
        {
            counter.paints = 0;
            pumpMessages (500);
            return counter.paints == 0;
        }));
}
} // namespace faltung::test
