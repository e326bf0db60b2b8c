#include "Plugin/Editor/Editor.h"
#include "Plugin/Standalone/InputBar.h"

#include <juce_audio_plugin_client/juce_audio_plugin_client.h>
#include <juce_audio_utils/juce_audio_utils.h>

// It needs those above.
#include <juce_audio_plugin_client/Standalone/juce_StandaloneFilterWindow.h>

namespace faltung
{
namespace
{
bool hasOutput (const juce::AudioDeviceManager& devices)
{
    const auto* device = devices.getCurrentAudioDevice();
    return device != nullptr && ! device->getActiveOutputChannels().isZero();
}

/** The input bar above the editor, which fills the rest. */
class Contents final : public juce::Component
{
public:
    Contents (juce::StandalonePluginHolder& holder, Processor& processor)
        : bar (processor, { holder.getMuteInputValue(), [&holder] { return hasOutput (holder.deviceManager); },
                            [&holder] { holder.showAudioSettingsDialog(); } }),
          editor (processor.createEditorIfNeeded())
    {
        editor->setResizable (true, false);
        addAndMakeVisible (bar);
        addAndMakeVisible (*editor);
    }

    void paint (juce::Graphics& g) override { g.fillAll (palette::window); }

    void resized() override
    {
        auto area = getLocalBounds();
        bar.setBounds (area.removeFromTop (InputBar::height));
        editor->setBounds (area);
    }

    InputBar bar;

private:
    std::unique_ptr<juce::AudioProcessorEditor> editor;
};

/** It remembers its place, its size and the editor's page, and is never larger than the screen. */
class MainWindow final : public juce::DocumentWindow
{
public:
    explicit MainWindow (juce::PropertySet& remembered)
        : DocumentWindow ("Faltung", palette::window, minimiseButton | closeButton), settings (remembered),
          holder (&settings, false)
    {
        auto& memory = processor().editorMemory;
        memory.page = juce::jlimit (0, static_cast<int> (pageSpecs().size()), settings.getIntValue ("page"));
        memory.isBrowserOpen = settings.getBoolValue ("isBrowserOpen");
        setUsingNativeTitleBar (true);
        setContentNonOwned (&contents.emplace (holder, processor()), false);
        setResizable (true, false);
        fitOnScreen();
    }

    ~MainWindow() override
    {
        settings.setValue ("windowX", cornerToReopenAt().x);
        settings.setValue ("windowY", cornerToReopenAt().y);
        settings.setValue ("editorWidth", getWidth());
        settings.setValue ("editorHeight", getHeight() - InputBar::height);
        settings.setValue ("page", processor().editorMemory.page);
        settings.setValue ("isBrowserOpen", processor().editorMemory.isBrowserOpen);
        holder.savePluginState();
        holder.stopPlaying();
        clearContentComponent();
    }

    void play (const juce::File& file) { contents->bar.open (file); }
    void closeButtonPressed() override { juce::JUCEApplication::getInstance()->systemRequestedQuit(); }

private:
    Processor& processor() const { return dynamic_cast<Processor&> (*holder.processor); }

    /** X11 puts a new window's frame, and not its contents, at the place that is asked for. */
    juce::Point<int> cornerToReopenAt() const
    {
#if JUCE_LINUX
        if (const auto* peer = getPeer())
            if (const auto frame = peer->getFrameSizeIfPresent())
                return frame->addedTo (getBounds()).getPosition();
#endif

        return getPosition();
    }

    void fitOnScreen()
    {
        constexpr int roomForTitle = 32;
        const auto& displays = juce::Desktop::getInstance().getDisplays();
        const juce::Point corner (settings.getIntValue ("windowX"), settings.getIntValue ("windowY"));
        const auto* display =
            settings.containsKey ("windowX") ? displays.getDisplayForPoint (corner) : displays.getPrimaryDisplay();
        const auto screen =
            (display != nullptr ? display->userArea : juce::Rectangle (1280, 720)).withTrimmedTop (roomForTitle);

        const auto widthFor = [] (int editorHeight)
        { return editorHeight * Editor::designWidth / Editor::designHeight; };
        const auto heightFor = [] (int width)
        { return width * Editor::designHeight / Editor::designWidth + InputBar::height; };
        const auto most =
            std::min ({ 2 * Editor::designWidth, screen.getWidth(), widthFor (screen.getHeight() - InputBar::height) });
        const auto least = std::min (most, Editor::designWidth * 4 / 5);
        const auto wanted = std::min (settings.getIntValue ("editorWidth", Editor::designWidth),
                                      widthFor (settings.getIntValue ("editorHeight", Editor::designHeight) + 1));
        const auto width = juce::jlimit (least, most, wanted);

        const auto bounds = screen.withSizeKeepingCentre (width, heightFor (width));
        setResizeLimits (least, heightFor (least), most, heightFor (most));
        setBounds (
            (settings.containsKey ("windowX") ? bounds.withPosition (corner) : bounds).constrainedWithin (screen));
    }

    juce::PropertySet& settings;
    juce::StandalonePluginHolder holder;
    std::optional<Contents> contents;
};

class Application final : public juce::JUCEApplication
{
public:
    const juce::String getApplicationName() override { return "Faltung"; }
    const juce::String getApplicationVersion() override { return JucePlugin_VersionString; }

    // The settings stay where JUCE's own standalone has them, since earlier releases saved the sound there.
    void initialise (const juce::String&) override
    {
        juce::PropertiesFile::Options options;
        options.applicationName = getApplicationName();
        options.filenameSuffix = ".settings";
        options.osxLibrarySubFolder = "Application Support";
#if JUCE_LINUX
        options.folderName = "~/.config";
#endif

        juce::LookAndFeel::setDefaultLookAndFeel (&theme.emplace());
        window.emplace (settings.emplace (options)).setVisible (true);

        if (const auto arguments = getCommandLineParameterArray();
            ! arguments.isEmpty() && ! arguments[0].startsWithChar ('-'))
            window->play (juce::File::getCurrentWorkingDirectory().getChildFile (arguments[0]));
    }

    void shutdown() override
    {
        window.reset();
        settings.reset();
        juce::LookAndFeel::setDefaultLookAndFeel (nullptr);
        theme.reset();
    }

    // A dialog has to close first, since it may refer to the window.
    void systemRequestedQuit() override
    {
        if (juce::ModalComponentManager::getInstance()->cancelAllModalComponents())
            juce::Timer::callAfterDelay (100, [this] { systemRequestedQuit(); });
        else
            quit();
    }

private:
    std::optional<Theme> theme;
    std::optional<juce::PropertiesFile> settings;
    std::optional<MainWindow> window;
};
} // namespace
} // namespace faltung

juce::JUCEApplicationBase* juce_CreateApplication(); // NOLINT(readability-identifier-naming): JUCE's name

juce::JUCEApplicationBase* juce_CreateApplication() // NOLINT(readability-identifier-naming)
{
    return std::make_unique<faltung::Application>().release();
}
