#include "Plugin/Window.h"

namespace faltung::test
{
namespace
{
void drag (PlotView& plot, Param param, float right, float down)
{
    const auto from = plot.handleAt (param), to = from.translated (right, down);
    plot.mouseDown (mouseAt (plot, from, from));
    plot.mouseDrag (mouseAt (plot, to, from));
    plot.mouseUp (mouseAt (plot, to, from));
}

void savePicture (const Window& window, const juce::String& name, float scale)
{
    const auto file = juce::File::getCurrentWorkingDirectory().getChildFile (name);
    file.deleteFile();
    juce::FileOutputStream stream (file);
    CHECK (juce::PNGImageFormat().writeImageToStream (
        window.editor->createComponentSnapshot (window.editor->getLocalBounds(), true, scale), stream));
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
    writeIr (scratch / "hall.wav", { { taps }, 48000 }, Overwrite::never);

    Window window;
    CHECK (window.comesToShow ("facts", "Room, Length 2.68 s"));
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
    REQUIRE (window.comesToShow ("facts", "Length 2.68 s"));
    auto& dial = *find<juce::Slider> (*find (*window.editor, "predelay"), {});

    find<juce::Label> (dial, {})->setText ("25 ms", juce::sendNotificationSync);
    CHECK (window.valueOf (Param::predelay) == 0.025);
    dial.keyPressed (juce::KeyPress (juce::KeyPress::upKey));
    CHECK (eventually ([&] { return window.valueOf (Param::predelay) > 0.025; }));
    dial.mouseDoubleClick (mouseAt (dial, {}, {}));
    CHECK (window.valueOf (Param::predelay) == 0);

    REQUIRE (window.comesToShow ("facts", "Length 2.68 s"));
    auto& envelope = *find<EnvelopeView> (*window.editor, "envelope");
    drag (envelope, Param::length, (58 - static_cast<float> (envelope.getWidth())) / 2, 0);
    CHECK_NEAR (window.valueOf (Param::length), 1.34, 0.03);
    CHECK (window.heard == "(v)(v)(v)(v)");
}

TEST_CASE ("The pictures are controls, and a drag is one step to undo", "[editor]")
{
    Window window;
    REQUIRE (window.comesToShow ("facts", "Length 2.68 s"));
    window.click ("Parts");

    for (const auto& [plot, param] : { std::pair ("envelope", Param::early),
                                       { "envelope", Param::late },
                                       { "tone", Param::bass },
                                       { "tone", Param::treble },
                                       { "bands", Param::decayHigh } })
    {
        drag (*find<PlotView> (*window.editor, plot), param, 0, 12);
        CHECK (window.valueOf (param) < specOf (param).initial);
    }

    drag (*find<PlotView> (*window.editor, "tone"), Param::mid, 30, -12);
    CHECK ((window.valueOf (Param::mid) > 0 && window.valueOf (Param::midFrequency) > 1000));

    window.click ("Undo");
    CHECK ((window.valueOf (Param::mid) == 0 && window.valueOf (Param::midFrequency) == 1000));
    CHECK (window.valueOf (Param::decayHigh) < 100);
}

TEST_CASE ("A new user sees few knobs, and a page is marked while it is in use", "[editor]")
{
    Window window;
    std::string shown;

    for (const auto& spec : parameterSpecs())
        shown += find (*window.editor, toJuce (spec.id))->isShowing() ? std::string (spec.id) + " " : "";

    CHECK (shown
           == "source mix bypass roomDecay damping decay lowCut highCut predelay model mics roomDirect flightTime ");
    CHECK (window.button ("Tone")->getDescription().isEmpty());

    window.plugin.parameter (Param::treble).setValue (0.7F);
    window.click ("Tone");
    CHECK (find (*window.editor, "treble")->isShowing());
    CHECK (window.button ("Tone")->getDescription() == "In use");
}

// Hidden: Scripts/make-pictures asks for it.
TEST_CASE ("The editor's picture for the manual", "[.picture]")
{
    Window window;
    window.plugin.instance().loader.loadPreset ("concert-hall");
    window.plugin.instance().settle();

    for (const auto& [param, value] :
         { std::pair (Param::length, 2.0), { Param::fadeIn, 0.12 }, { Param::highCut, 9000.0 } })
        window.plugin.parameter (param).setValue (specOf (param).normalize (value));

    REQUIRE (window.comesToShow ("facts", "Length 2.0"));
    pumpMessages (500);
    play (window.plugin, { sine (4800, 0.01, 0.4), sine (4800, 0.013, 0.3) });
    pumpMessages (50);
    savePicture (window, "editor.png", 1.5F);
}

// Hidden: for looking at, after a change to the layout.
TEST_CASE ("Pictures of each page, at the smallest and the largest size", "[.views]")
{
    const Scratch scratch;
    writeIr (scratch / "Cabinet 4x12, ribbon off axis.wav", { { decayingNoise (3000, 1500, 1) }, 48000 },
             Overwrite::never);
    Window window;
    window.plugin.instance().loader.loadPreset ("concert-hall");
    const auto& limits = *window.editor->getConstrainer();

    for (const auto* page : { "Room", "Size", "Place", "Time", "Parts", "Decay", "Tone", "Smooth", "Setup", "Blend" })
    {
        if (page == std::string ("Blend"))
        {
            window.drop (scratch / "Cabinet 4x12, ribbon off axis.wav");
            window.click ("Browse");
        }

        window.click (page);

        for (const auto width : { limits.getMinimumWidth(), limits.getMaximumWidth() })
        {
            window.editor->setSize (width, width * Editor::designHeight / Editor::designWidth);
            savePicture (window, juce::String (page) + "-" + juce::String (width) + ".png", 1);
        }
    }
}

TEST_CASE ("Pictures on wide buses", "[.views]")
{
    using Set = juce::AudioChannelSet;
    const Scratch scratch;
    Window window;
    window.click ("Setup");

    for (const auto& [name, input, output, channels] :
         { std::tuple ("surround", Set::create5point1(), Set::create5point1(), 0U),
           { "upmix", Set::stereo(), Set::create7point1point4(), 0U },
           { "headphones", Set::create7point1(), Set::stereo(), 14U },
           { "matrix", Set::ambisonic (3), Set::ambisonic (3), 256U } })
    {
        REQUIRE (setLayout (window.plugin, input, output));
        prepare (window.plugin, 48000, 256);
        ImpulseResponse ir { {}, 48000 };

        for (auto c = 0U; c < channels; ++c)
            ir.channels.push_back (decayingNoise (2048, c % 17 == 0 ? 2000 : 10 + c % 7 * 30, c));

        if (channels > 0)
        {
            writeIr (scratch / (name + std::string (".wav")), ir, Overwrite::never);
            window.drop (scratch / (name + std::string (".wav")));
        }

        if (channels == 14)
            window.click ("HeSuVi");

        window.editor->setSize (832, 520);
        pumpMessages (1500);
        Signals tones;

        while (std::ssize (tones) < input.size())
            tones.push_back (sine (4800, 0.01, 0.5 / static_cast<double> (1 + tones.size() * tones.size())));

        play (window.plugin, tones);
        pumpMessages (50);
        savePicture (window, juce::String ("Wide-") + name + ".png", 1);
    }
}

TEST_CASE ("The grid follows the bus and the file", "[editor]")
{
    const Scratch scratch;
    Window window;
    REQUIRE (window.comesToShow ("routing-grid", "Stereo, 4 paths"));
    window.plugin.parameter (Param::model).setValue (0);
    REQUIRE (setLayout (window.plugin, juce::AudioChannelSet::create7point1(), juce::AudioChannelSet::stereo()));
    prepare (window.plugin, 48000, 256);
    CHECK (window.comesToShow ("routing-grid", "7.1 to stereo, 8 paths"));

    writeIr (scratch / "ears.wav", { noises (14, 300, 1), 48000 }, Overwrite::never);
    window.drop (scratch / "ears.wav");
    window.click ("HeSuVi");
    CHECK (window.comesToShow ("routing-grid", "7.1 to stereo, 16 paths"));
    CHECK (window.comesToShow ("facts", "Routing HeSuVi"));
}

TEST_CASE ("An idle editor paints nothing", "[editor]")
{
    PaintCounter counter;
    Window window;
    window.editor->addAndMakeVisible (counter);
    counter.setBounds (window.editor->getLocalBounds());
    REQUIRE (window.comesToShow ("facts", "Length 2.68 s"));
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
