#include "Plugin/Window.h"

// These are hidden, and write files into the current folder.
namespace faltung::test
{
namespace
{
void savePicture (const Window& window, const juce::String& name, float scale)
{
    const auto file = juce::File::getCurrentWorkingDirectory().getChildFile (name);
    file.deleteFile();
    juce::FileOutputStream stream (file);
    CHECK (juce::PNGImageFormat().writeImageToStream (
        window.editor->createComponentSnapshot (window.editor->getLocalBounds(), true, scale), stream));
}

/** A speaker's roll-offs, and a reflection from its cone's edge. */
ImpulseResponse cabinet (double topHz, std::size_t delay, double sign)
{
    Taps taps (delay + 2000);
    taps[delay] = sign;
    taps[delay + 11 + delay % 7] = 0.5 * sign;
    const Settings filters { .mid = { 6, Unit::decibels },
                             .midFrequency = { topHz / 2, Unit::hertz },
                             .lowCut = { 80, Unit::hertz },
                             .highCut = { topHz, Unit::hertz },
                             .cutSlope = CutSlope::twentyFour };
    return makeKernel (filters, { fileSource ({ { taps }, 48000 }) }, 48000, 1).toIr();
}

void loadCabinets (Window& window, const Scratch& scratch)
{
    writeIr (scratch / "4x12 dynamic, on axis.wav", cabinet (5000, 10, 1), Overwrite::never);
    writeIr (scratch / "4x12 ribbon, two inches from the grille and off axis.wav", cabinet (3000, 31, -1),
             Overwrite::never);
    window.drop (scratch / "4x12 dynamic, on axis.wav");
    window.plugin.instance().loader.loadIr ({ scratch / "4x12 ribbon, two inches from the grille and off axis.wav" },
                                            IrSlot::second);
    window.set (Param::mix, 100);
}

void playTones (Window& window)
{
    window.settle();
    play (window.plugin, { sine (4800, 0.01, 0.4), sine (4800, 0.013, 0.3) });
    pumpMessages (50);
}

void saveBothSizes (Window& window, const juce::String& name)
{
    const auto& limits = *window.editor->getConstrainer();

    for (const auto width : { limits.getMinimumWidth(), limits.getMaximumWidth() })
    {
        window.editor->setSize (width, width * Editor::designHeight / Editor::designWidth);
        playTones (window);
        savePicture (window, name + "-" + juce::String (width) + ".png", 1);
    }
}
} // namespace

TEST_CASE ("The editor's pictures for the manual", "[.picture]")
{
    const Scratch scratch;
    Window window;

    const auto save = [&] (const char* name)
    {
        playTones (window);
        savePicture (window, name, 1.25F);
    };

    window.set (Param::angle, 20);
    window.set (Param::duck, 6);
    save ("editor.png");
    window.click ("Gaussian");
    save ("editor-gaussian.png");
    window.click ("File");
    loadCabinets (window, scratch);
    save ("editor-cabinet.png");
}

TEST_CASE ("Pictures of each view and page, at the smallest and the largest size", "[.views]")
{
    const Scratch scratch;
    Window window;
    window.plugin.instance().loader.loadPreset ("vocal-hall");
    saveBothSizes (window, "Room");
    window.set (Param::duck, 9);
    window.set (Param::treble, -6);

    for (const auto& spec : pageSpecs())
    {
        window.click (toJuce (spec.name));
        saveBothSizes (window, "Page-" + toJuce (spec.name));
    }

    window.click ("Setup");

    for (const auto* source : { "Plate", "Spring", "Gaussian", "File" })
    {
        window.click (source);
        saveBothSizes (window, source);
    }

    window.plugin.instance().loader.loadPreset ("vocal");
    loadCabinets (window, scratch);
    saveBothSizes (window, "Cabinets");
    window.drop (scratch.write ("raw.bin", std::string ("\1\2\3\xff\0\0\0\0", 8)));
    window.click ("Browse");
    saveBothSizes (window, "Browser");
}

TEST_CASE ("Pictures on wide buses", "[.views]")
{
    using Set = juce::AudioChannelSet;
    const Scratch scratch;
    Window window;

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
} // namespace faltung::test
