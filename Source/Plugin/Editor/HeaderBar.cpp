#include "Plugin/Editor/HeaderBar.h"

#include "Plugin/Editor/NativeWindow.h"
#include "Plugin/Editor/Theme.h"

#include <DemoData.h>
#include <juce_audio_formats/juce_audio_formats.h>

namespace faltung
{
namespace
{
/** The demo clip, followed by two seconds of silence in which to hear the tail. */
const Audition::Clip& demoClip()
{
    static const auto clip = []
    {
        const std::unique_ptr<juce::AudioFormatReader> reader (juce::WavAudioFormat().createReaderFor (
            std::make_unique<juce::MemoryInputStream> (demo::demo_wav, static_cast<std::size_t> (demo::demo_wavSize),
                                                       false)
                .release(),
            true));
        Audition::Clip made { std::vector<float> (static_cast<std::size_t> (
                                  static_cast<double> (reader->lengthInSamples) + 2 * reader->sampleRate)),
                              reader->sampleRate, true };
        auto* samples = made.samples.data();
        reader->read (&samples, 1, 0, static_cast<int> (reader->lengthInSamples));
        return made;
    }();

    return clip;
}
} // namespace

HeaderBar::HeaderBar (Processor& processor, Chooser& chooser)
    : instance (processor.instance()), presets (instance, chooser), bypass (Control::make (processor, Param::bypass))
{
    undo.onClick = [this] { instance.undo(); };
    redo.onClick = [this] { instance.redo(); };
    copy.onClick = [this] { instance.copyToOtherSide(); };
    click.onClick = [this] { instance.audition.play (&Audition::Clip::click()); };
    demo.onClick = [this]
    {
        startedDemo = &demoClip();
        instance.audition.play (instance.audition.playing() == startedDemo ? nullptr : startedDemo);
    };

    for (auto* side : { &sideA, &sideB })
    {
        side->setTitle ("Side " + side->getButtonText());
        side->onClick = [this, side] { instance.selectSide (side == &sideB); };
    }

    for (auto* button : { &sideA, &sideB, &demo })
        button->setToggleable (true);

    for (auto* part : std::initializer_list<Component*> { &presets, &undo, &redo, &sideA, &sideB, &copy, &click, &demo,
                                                          bypass.get() })
        addAndMakeVisible (part);
}

void HeaderBar::stopDemo()
{
    if (startedDemo != nullptr && instance.audition.playing() == startedDemo)
        instance.audition.play (nullptr);
}

void HeaderBar::watchDemo()
{
    const auto isPlaying = startedDemo != nullptr && instance.audition.playing() == startedDemo;
    demo.setToggleState (isPlaying, juce::dontSendNotification);

    if (isPlaying && ! (isShowing() && native::isOnScreen (getWindowHandle())))
        stopDemo();
}

void HeaderBar::show (const Patch& patch, const Instance::Status& status)
{
    presets.show (status);
    bypass->refresh (patch);
    undo.setEnabled (status.editHistory.canUndo);
    redo.setEnabled (status.editHistory.canRedo);
    sideA.setToggleState (! status.editHistory.isSideB, juce::dontSendNotification);
    sideB.setToggleState (status.editHistory.isSideB, juce::dontSendNotification);
    copy.setButtonText (status.editHistory.isSideB ? "Copy to A" : "Copy to B");
}

void HeaderBar::paint (juce::Graphics& g)
{
    // The mark is the icon's: a decaying train of taps.
    for (int tap = 0; tap < 4; ++tap)
    {
        g.setColour (tap == 0 ? palette::accent : palette::left);
        g.fillRoundedRectangle (juce::Rectangle<float> (4, 26 * std::pow (0.64F, static_cast<float> (tap)))
                                    .withCentre (juce::Point (6 + 7 * tap, getHeight() / 2).toFloat()),
                                2);
    }

    g.setColour (palette::text);
    g.setFont (uiFont (25, Weight::bold));
    g.drawText ("Faltung", getLocalBounds().withTrimmedLeft (38), juce::Justification::centredLeft);
}

void HeaderBar::resized()
{
    auto area = getLocalBounds().withSizeKeepingCentre (getWidth(), 32).withTrimmedLeft (140);

    for (const auto& [part, width, gap] :
         std::initializer_list<std::tuple<Component*, int, int>> { { bypass.get(), 76, 16 },
                                                                   { &demo, 62, 0 },
                                                                   { &click, 58, 16 },
                                                                   { &copy, 88, 0 },
                                                                   { &sideB, 34, 0 },
                                                                   { &sideA, 34, 16 },
                                                                   { &redo, 58, 0 },
                                                                   { &undo, 58, 16 } })
    {
        part->setBounds (area.removeFromRight (width));
        area.removeFromRight (gap);
    }

    presets.setBounds (area);
}
} // namespace faltung
