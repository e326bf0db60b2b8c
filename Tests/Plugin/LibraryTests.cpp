#include "Files/Preset.h"
#include "Plugin/Editor/Library/UserFolder.h"
#include "Plugin/Standalone/InputBar.h"
#include "Plugin/Window.h"

namespace faltung::test
{
namespace
{
/** Chooses the item of the presets' menu that begins with this text. */
void pick (Window& window, const juce::String& text)
{
    const auto menu = find<PresetBar> (*window.editor, "presets")->menu();

    for (juce::PopupMenu::MenuItemIterator items (menu, true); items.next();)
    {
        if (items.getItem().text.startsWith (text) && items.getItem().action)
        {
            items.getItem().action();
            return window.settle();
        }
    }

    FAIL (text.toStdString());
}
} // namespace

TEST_CASE ("The browser filters by name, loads with the arrow keys, and remembers the folder", "[editor]")
{
    const Scratch scratch;

    for (const auto* name : { "big hall L.wav", "big hall R.wav", "cabinet.wav", "small hall.wav" })
        writeIr (scratch / name, { { decayingNoise (2000, 1000, 1) }, 48000 }, Overwrite::never);

    Window window;
    const auto folder = juce::File (scratch / "cabinet.wav").getParentDirectory();
    window.drop (folder.getFullPathName().toStdString());
    auto& browser = *find (*window.editor, "browser");
    auto& list = *find<juce::ListBox> (browser, {});
    REQUIRE (eventually ([&] { return list.getModel()->getNumRows() == 3; }));

    find<juce::TextEditor> (browser, {})->setText ("HALL");
    REQUIRE (eventually ([&] { return list.getModel()->getNumRows() == 2; }));

    for (const auto* name : { "big hall L.wav + big hall R.wav", "small hall.wav" })
    {
        list.keyPressed (juce::KeyPress (juce::KeyPress::downKey));
        CHECK (window.comesToShow ("facts", name));
    }

    CHECK (recentFolders() == juce::StringArray (folder.getFullPathName()));
    window.click ("Mix 100%");
    CHECK (window.valueOf (Param::mix) == 100);

    window.click ("As second");
    list.selectRow (0);
    CHECK (window.comesToShow ("facts", "small hall.wav, with big hall L.wav"));
}

TEST_CASE ("The browser searches the folders below, and keeps favorites", "[editor]")
{
    const Scratch scratch;
    scratch.write ("cabinets/british/notes.md", "");

    for (const auto* name : { "hall.wav", "cabinets/british/ribbon.wav" })
        writeIr (scratch / name, { { decayingNoise (2000, 1000, 1) }, 48000 }, Overwrite::never);

    Window window;
    window.drop (scratch / "hall.wav");
    window.click ("Browse");
    auto& browser = *find (*window.editor, "browser");
    auto& list = *find<juce::ListBox> (browser, {});
    auto& rows = *list.getModel();

    find<juce::TextEditor> (browser, {})->setText ("brit rib");
    REQUIRE (eventually ([&] { return rows.getNameForRow (0) == "cabinets/british/ribbon.wav"; }));
    list.selectRow (0);
    window.settle();
    CHECK ((window.comesToShow ("facts", "ribbon.wav, Length") && window.shows ("facts")
            && rows.getNameForRow (0).startsWith ("cabinets")));

    rows.listBoxItemClicked (0, mouseAt (list, { 10, 10 }, { 10, 10 }));
    window.drop (scratch / "hall.wav");
    find<juce::TextEditor> (browser, {})->setText ("");
    window.click ("Favorites");
    REQUIRE (eventually ([&] { return rows.getNumRows() == 1 && rows.getNameForRow (0) == "ribbon.wav"; }));
    list.selectRow (0);
    CHECK ((window.comesToShow ("facts", "ribbon.wav") && favorites().size() == 1));
}

TEST_CASE ("The arrows step through the presets, and the user's own come last", "[editor]")
{
    Window window;
    window.userFolder.write ("user/Presets/Broken.json", "{");
    window.userFolder.write ("user/Presets/Cellar.json", R"({"room": "0.7s", "bass": 4})");
    pick (window, "Concert hall");
    REQUIRE (window.button ("Concert hall") != nullptr);
    window.click (">");
    REQUIRE (window.button ("Vocal hall") != nullptr);

    // One that cannot be loaded does not stop the way.
    pick (window, "Detail");
    window.click (">");
    CHECK_MENTIONS (window.textOf ("notice"), "Broken.json");
    window.click (">");
    CHECK (window.valueOf (Param::bass) == 4);

    window.set (Param::decay, 50);
    CHECK (window.button ("Cellar *") != nullptr);
    window.click (">");
    CHECK (window.button ("Init") != nullptr);
}

TEST_CASE ("A preset is saved under a typed name, renamed and deleted, and none is lost by it", "[editor]")
{
    Window window;
    const auto taken = window.userFolder.write ("user/Presets/Taken.json", R"({"room": "0.7s"})");
    auto& field = *find<juce::TextEditor> (*find (*window.editor, "presets"), {});

    const auto enter = [&] (const char* name)
    {
        field.setText (name);
        field.onReturnKey();
        window.settle();
    };

    pick (window, "Save as my preset...");

    for (const auto* refused : { "a/b", " ", "Taken" })
    {
        enter (refused);
        CHECK ((field.isShowing() && window.plugin.instance().status().notice.isError));
    }

    enter ("Lead vocal v1.2");
    REQUIRE ((window.button ("Lead vocal v1.2") != nullptr && userPresetFile ("Lead vocal v1.2").existsAsFile()));

    pick (window, "Rename...");
    enter ("Taken");
    enter ("Taken");
    enter ("Chorus");
    CHECK ((window.button ("Chorus") != nullptr && ! userPresetFile ("Lead vocal v1.2").exists()));
    CHECK (juce::File (taken).loadFileAsString() == R"({"room": "0.7s"})");

    pick (window, "Delete");
    CHECK ((allPresets().back().name == "Taken"
            && userPresetFolder().getChildFile ("Deleted/Chorus.json").existsAsFile()));
    CHECK (allPresets().size() == builtInPresets().size() + 1);
}

TEST_CASE ("The demo stops when the host hides the window", "[editor]")
{
    Window window;
    juce::Component host;
    host.setSize (100, 100);
    host.addToDesktop (0);
    host.setVisible (true);
    window.editor->removeFromDesktop();
    window.editor->addToDesktop (0, host.getWindowHandle());
    pumpMessages (200);

    window.click ("Demo");
    REQUIRE (window.plugin.instance().audition.playing() != nullptr);
    host.setVisible (false);
    CHECK (eventually ([&] { return window.plugin.instance().audition.playing() == nullptr; }));
    window.editor->removeFromDesktop();
}

TEST_CASE ("The standalone plays a stereo file in a loop, and explains one that it cannot", "[editor]")
{
    const Scratch scratch;
    Window window;
    const Signals recording { noise (1000, 1), noise (1000, 2) };
    writeIr (scratch / "voice.wav", { recording, 48000 }, Overwrite::never);
    window.set (Param::mix, 0);
    InputBar bar (window.plugin, { juce::Value (true), [] { return true; }, {} });

    bar.open (juce::File (scratch / "voice.wav"));
    bar.open (juce::File (scratch.write ("letter.wav", "Dear reader")));
    CHECK (window.comesToShow ("notice", "letter.wav: "));
    window.plugin.reset();
    const auto heard = play (window.plugin, Signals (2, Signal (5000)));
    CHECK (errorDb (slice (heard[1], 0, 1000), recording[1]) < -120);
    CHECK (energyOf (slice (heard[0], 4000)) > 0.3 * energyOf (recording[0]));
}

TEST_CASE ("The standalone says when it has no audio output", "[editor]")
{
    Window window;
    const auto hasOutput = GENERATE (false, true);
    const InputBar bar (window.plugin, { juce::Value (true), [hasOutput] { return hasOutput; }, {} });
    const auto* status = dynamic_cast<juce::Label*> (bar.getChildren().getLast());

    REQUIRE (status != nullptr);
    CHECK (status->getText().contains ("No audio output") == ! hasOutput);
}

TEST_CASE ("The click and the demo sound with no input", "[editor]")
{
    Window window;
    const Signals silence (2, Signal (48000));
    REQUIRE (peakOf (play (window.plugin, silence)[0]) == 0);

    window.click (GENERATE ("Click", "Demo"));
    const auto peak = peakOf (play (window.plugin, silence)[0]);
    CHECK ((peak > 0.1 && peak < 1));
}
} // namespace faltung::test
