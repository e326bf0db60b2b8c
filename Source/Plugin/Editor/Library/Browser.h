#pragma once

#include "Plugin/Core/Building/FolderIndex.h"
#include "Plugin/Editor/Library/Chooser.h"
#include "Plugin/Editor/Library/UserFolder.h"

namespace faltung
{
/** A folder's IRs as a list. Choosing a row, by the mouse or the arrow keys, loads it. Typing searches the folders
    below too, and a row's star makes it a favorite. It goes to the folder of whatever else is loaded.
*/
class Browser final : public juce::Component, private juce::ListBoxModel, private juce::KeyListener
{
public:
    Browser (Instance&, Chooser&);

    void refresh (const Instance::Status&);
    void open (const juce::File& folder);

    juce::TextEditor& searchField() noexcept { return filter; }

    /** Beside a model there is only the second slot to load into. */
    void aimAt (IrSlot slot) { intoSecond.setToggleState (slot == IrSlot::second, juce::dontSendNotification); }

    void paint (juce::Graphics&) override;
    void resized() override;
    void visibilityChanged() override;

private:
    /** The subfolders come first. */
    struct Row
    {
        bool isFolder;
        std::size_t index;
    };

    const Row* rowAt (int) const;
    IrSet setAt (const Row&) const; ///< With absolute paths.
    bool isFavorite (const Row&) const;
    void requestListing();
    void fillRows();
    void fillFolders();
    bool selectLoaded();
    void chooseFolder();

    int getNumRows() override { return static_cast<int> (rows.size()); }
    juce::String getNameForRow (int) override;
    juce::String getTooltipForRow (int row) override { return getNameForRow (row); }
    void paintListBoxItem (int, juce::Graphics&, int width, int height, bool isSelected) override;
    void selectedRowsChanged (int) override;
    void listBoxItemClicked (int, const juce::MouseEvent&) override;
    void listBoxItemDoubleClicked (int row, const juce::MouseEvent&) override { returnKeyPressed (row); }
    void returnKeyPressed (int) override;

    bool keyPressed (const juce::KeyPress&, Component*) override;
    using Component::keyPressed;

    Instance& instance;
    Chooser& chooser;
    FolderIndex index;
    std::shared_ptr<const FolderIndex::Listing> listing = index.listing();
    std::uint64_t shownRevision = 0;
    std::vector<Row> rows;
    juce::File folder;
    juce::StringArray folderChoices;
    std::weak_ptr<const EmbeddedIr> loaded;
    bool isSelectingItself = false, isSearching = false;
    std::vector<IrSet> marked = favorites();

    juce::ComboBox folders;
    juce::TextButton up { "Up", "Go to the folder above." },
        showsFavorites { "Favorites", "List the IRs that you have given a star, from all folders." },
        intoSecond { "As second", "Load into the slot of the second IR, to blend with the first." };
    juce::TextEditor filter;
    juce::ListBox list { "Impulse responses", this };
};
} // namespace faltung
