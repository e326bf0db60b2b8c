#include "Plugin/Window.h"

namespace faltung::test
{
namespace
{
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
    CHECK (window.shows ("damping"));

    window.plugin.parameter (Param::mix).setValue (1);
    window.plugin.parameter (Param::normalize).setValue (1);
    window.drop (scratch / "hall.wav");
    CHECK (window.comesToShow ("facts", "hall.wav, Length 500 ms, RT60 30"));
    CHECK_FALSE (window.shows ("damping"));

    window.drop (scratch.write ("letter.wav", "Dear reader"));
    CHECK (window.comesToShow ("notice", "letter.wav: "));
    CHECK (errorDb (play (window.plugin, { impulse (24000), impulse (24000) })[1], taps) < -125);
}

TEST_CASE ("Every control that is offered has a name, a tooltip, the keyboard's focus, and a place of its own",
           "[editor]")
{
    Window window;

    for (const auto param : { Param::mid, Param::lowCut, Param::early, Param::decayLow, Param::decayHigh, Param::duck,
                              Param::reverse, Param::smoothingRange, Param::roomDirect })
        window.plugin.parameter (param).setValue (0.6F);

    for (const auto& spec : pageSpecs())
    {
        window.click (toJuce (spec.name));
        juce::RectangleList<int> taken;

        for (const auto id : controlsOn (spec.page, window.plugin.instance().patch.get(), {}))
        {
            auto* control = find (*window.editor, toJuce (id.text()));
            REQUIRE ((control != nullptr && control->isShowing()));

            auto& part = *control->getChildComponent (0);
            CHECK ((part.getTitle().isNotEmpty() && part.getWantsKeyboardFocus()));
            CHECK (dynamic_cast<juce::TooltipClient&> (part).getTooltip().length() > 10);
            CHECK (control->getParentComponent()->getLocalBounds().contains (control->getBounds()));
            CHECK_FALSE (taken.intersectsRectangle (control->getBounds()));
            taken.add (control->getBounds());
        }
    }
}

TEST_CASE ("Typing, keys, double-clicks and handles reach the host as gestures", "[editor]")
{
    Window window;
    window.settle();
    auto& dial = *find<juce::Slider> (*find (*window.editor, "predelay"), {});

    window.type ("predelay", "25 ms");
    CHECK (window.valueOf (Param::predelay) == 0.025);
    dial.keyPressed (juce::KeyPress (juce::KeyPress::upKey));
    CHECK (eventually ([&] { return window.valueOf (Param::predelay) > 0.025; }));
    dial.mouseDoubleClick (mouseAt (dial, {}, {}));
    CHECK (window.valueOf (Param::predelay) == 0);

    window.settle();
    auto& envelope = *find<EnvelopeView> (*window.editor, "envelope");
    const auto middle = envelope.timeAxis().valueAt (0.5);
    drag (envelope, Param::length, (58 - static_cast<float> (envelope.getWidth())) / 2, 0);
    CHECK_NEAR (window.valueOf (Param::length), middle, 0.03);
    CHECK (window.heard == "(v)(v)(v)(v)");
}

TEST_CASE ("A value that cannot be read is refused in plain sight", "[editor]")
{
    Window window;
    window.type ("decay", "long");
    CHECK (window.textOf ("decay") == "Not valid");
    CHECK ((window.labelOf ("decay").getText() == "2.00 s" && window.heard.find ('v') == std::string::npos));
}

TEST_CASE ("The pictures are controls, and a drag is one step to undo", "[editor]")
{
    Window window;

    for (const auto& [page, plot, param] : { std::tuple ("Parts", "envelope", Param::early),
                                             { "Bands", "bands", Param::decayHigh },
                                             { "Tone", "tone", Param::treble } })
    {
        window.click (page);
        drag (*find<PlotView> (*window.editor, plot), param, 0, 12);
        CHECK (window.valueOf (param) < specOf (param).initial);
    }

    drag (*find<PlotView> (*window.editor, "tone"), Param::mid, 30, -12);
    CHECK ((window.valueOf (Param::mid) > 0 && window.valueOf (Param::midFrequency) > 1000));

    window.click ("Undo");
    CHECK ((window.valueOf (Param::mid) == 0 && window.valueOf (Param::midFrequency) == 1000));
    CHECK (window.valueOf (Param::decayHigh) < 100);
}

TEST_CASE ("The source picks the pictures and the controls, and a page is marked while it is in use", "[editor]")
{
    const Scratch scratch;
    Window window;
    CHECK (window.controlsShown() == "decay size distance predelay predelaySync damping lowCut highCut duck mix ");
    CHECK ((window.shows ("floor-plan") && window.shows ("envelope") && ! window.shows ("routing-grid")));

    window.click ("Plate");
    CHECK (window.controlsShown() == "decay predelay predelaySync damping lowCut highCut duck mix ");
    CHECK ((window.shows ("envelope") && ! window.shows ("floor-plan") && window.button ("Shape") == nullptr));

    window.click ("Gaussian");
    CHECK (window.controlsShown() == "sigma residual mix ");
    CHECK ((window.shows ("bell") && window.shows ("smoothing") && ! window.shows ("envelope")));

    window.click ("File");
    writeIr (scratch / "cabinet.wav", { { decayingNoise (2000, 1000, 1) }, 48000 }, Overwrite::never);
    window.drop (scratch / "cabinet.wav");
    CHECK (window.controlsShown() == "lowCut highCut gain mix ");
    CHECK ((window.shows ("tone") && window.button ("Tone")->getDescription().isEmpty()));

    auto later = slice (decayingNoise (2000, 1000, 1), 0, 1952);
    std::transform (later.begin(), later.end(), later.begin(), std::negate());
    later.insert (later.begin(), 48, 0);
    writeIr (scratch / "later.wav", { { later }, 48000 }, Overwrite::never);
    window.drop (scratch / "later.wav",
                 window.editor->getLocalPoint (find (*window.editor, "second"), juce::Point (10, 10)));
    CHECK (window.controlsShown() == "blend lineUp lowCut highCut gain mix ");
    CHECK (window.textOf ("line-up-note") == "1.00 ms earlier, inverted");

    window.set (Param::treble, 3);
    CHECK (window.button ("Tone")->getDescription() == "In use");
}

TEST_CASE ("Dragging the microphones leaves the source in place, and both stay in the room", "[editor]")
{
    Window window;
    window.settle();
    auto& plan = *find<FloorPlanView> (*window.editor, "floor-plan");
    const auto room = [&] { return Geometry (window.plugin.instance().patch.get().askedSettings()); };

    const auto dragTo = [&] (Param handle, Point place)
    {
        const auto way = plan.pointOf (place) - plan.handleAt (handle);
        drag (plan, handle, way.x, way.y);
    };

    dragTo (Param::distance, { 30, 15 });
    CHECK ((room().source - Point { 30, 15, 6 }).length() < 0.02);
    dragTo (Param::micX, { 5, 4 });
    CHECK (((room().listener() - Point { 5, 4, 6 }).length() < 0.02
            && (room().source - Point { 30, 15, 6 }).length() < 0.02));

    drag (plan, Param::distance, 2000, 2000);
    CHECK ((room().source - Point { 36, 0, 6 }).length() < 0.1);
    window.click ("Undo");
    window.click ("Undo");
    CHECK ((room().listener() == Point { 16, 9.4, 6 } && (room().source - Point { 30, 15, 6 }).length() < 0.02));
}

TEST_CASE ("The envelope's axis ends with the sound and zooms, and a notice moves nothing", "[editor]")
{
    const Scratch scratch;
    writeIr (scratch / "hall.wav", { { decayingNoise (192000, 48000, 1) }, 48000 }, Overwrite::never);
    Window window;
    window.drop (scratch / "hall.wav");
    auto& envelope = *find<EnvelopeView> (*window.editor, "envelope");
    const auto bounds = envelope.getScreenBounds();
    CHECK_NEAR (envelope.timeAxis().high, 1.1, 0.1);

    window.click ("+");
    CHECK_NEAR (envelope.timeAxis().high, 1.1 / 3, 0.04);
    window.drop (scratch.write ("letter.wav", "Dear reader"));
    CHECK ((! window.textOf ("notice").empty() && envelope.getScreenBounds() == bounds));
}

TEST_CASE ("The meter shows the ducking", "[editor]")
{
    Window window;
    CHECK_FALSE (window.shows ("reduction"));
    window.type ("duck", "9");
    play (window.plugin, Signals (2, sine (9600, 0.01, 0.5)));
    dynamic_cast<Editor&> (*window.editor).refresh();
    CHECK ((window.shows ("reduction") && window.textOf ("reduction") == "9.0 dB"));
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
    CHECK ((window.comesToShow ("facts", "Routing HeSuVi") && window.shows ("routing-grid")));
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
