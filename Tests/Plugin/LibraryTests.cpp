#include "Plugin/Editor/Library/UserFolder.h"
#include "Plugin/Window.h"

namespace faltung::test
{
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

TEST_CASE ("The user's own presets are listed, and the button names the one that plays", "[editor]")
{
    Window window;
    window.userFolder.write ("user/Presets/Cellar.json", R"({"room": "0.7s", "bass": 4})");
    const auto menu = find<PresetButton> (*window.editor, "presets")->menu();

    for (juce::PopupMenu::MenuItemIterator items (menu); items.next();)
        if (items.getItem().text == "Cellar")
            items.getItem().action();

    REQUIRE (eventually ([&] { return window.button ("Cellar") != nullptr; }));
    CHECK (window.valueOf (Param::bass) == 4);

    window.plugin.parameter (Param::decay).setValue (0.5F);
    CHECK (eventually ([&] { return window.button ("Cellar *") != nullptr; }));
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
