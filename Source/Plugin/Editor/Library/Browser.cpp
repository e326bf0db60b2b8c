#include "Plugin/Editor/Library/Browser.h"

#include "Plugin/Editor/Theme.h"
#include "Plugin/HostParameter.h"

namespace faltung
{
namespace
{
constexpr int starWidth = 26;
}

Browser::Browser (Instance& owner, Chooser& dialogs) : instance (owner), chooser (dialogs)
{
    setComponentID ("browser");
    setTitle ("Browser");
    folders.setTitle ("Folder");
    folders.setTooltip ("This folder, the recent ones, or another.");
    folders.onChange = [this] { chooseFolder(); };
    up.onClick = [this] { open (folder.getParentDirectory()); };
    intoSecond.setClickingTogglesState (true);
    showsFavorites.setClickingTogglesState (true);
    showsFavorites.onClick = [this] { requestListing(); };

    filter.setTitle ("Search this folder and those below it");
    filter.setFont (uiFont (15));
    filter.setIndents (8, 6);
    filter.setTextToShowWhenEmpty ("Search here and below", palette::quiet);
    filter.onTextChange = [this]
    {
        if (isSearching != filter.getText().containsNonWhitespaceChars())
            requestListing();

        fillRows();
    };

    filter.onEscapeKey = [this] { filter.setText ({}); };
    filter.addKeyListener (this);
    list.setRowHeight (24);

    for (auto* part : std::initializer_list<Component*> { &folders, &up, &showsFavorites, &filter, &intoSecond, &list })
        addAndMakeVisible (part);
}

void Browser::open (const juce::File& next)
{
    if (std::exchange (folder, next) != next)
        filter.setText ({}, false);

    showsFavorites.setToggleState (false, juce::dontSendNotification);
    requestListing();
    fillFolders();
}

void Browser::requestListing()
{
    isSearching = filter.getText().containsNonWhitespaceChars();
    marked = favorites();

    if (showsFavorites.getToggleState())
        index.show (marked);
    else
        index.open (folder.getFullPathName().toStdString(), isSearching);
}

IrSet Browser::setAt (const Row& row) const
{
    auto set = listing->sets[row.index];
    set.name = set.name.substr (set.name.rfind ('/') + 1);

    for (auto& name : set.files)
        name = juce::File (toJuce (listing->folder)).getChildFile (toJuce (name)).getFullPathName().toStdString();

    return set;
}

bool Browser::isFavorite (const Row& row) const
{
    return std::any_of (marked.begin(), marked.end(),
                        [files = setAt (row).files] (const IrSet& set) { return set.files == files; });
}

// Files may have come and gone meanwhile.
void Browser::visibilityChanged()
{
    if (! isShowing())
        return;

    if (folder != juce::File())
        requestListing();

    filter.grabKeyboardFocus();
}

void Browser::refresh (const Instance::Status& status)
{
    const auto& embedded = intoSecond.getToggleState() ? status.second : status.file;

    // While loads follow each other, the selection is ahead of them.
    if (! status.isLoading && embedded != loaded.lock())
    {
        loaded = embedded;

        if (const auto itsFolder = folderOf (embedded.get());
            ! selectLoaded() && itsFolder != folder && itsFolder != juce::File())
            open (itsFolder);
    }

    if (folder == juce::File())
    {
        const auto recent = recentFolders();
        open (recent.isEmpty() ? juce::File::getSpecialLocation (juce::File::userHomeDirectory)
                               : juce::File (recent[0]));
    }

    if (const auto revision = index.revision(); std::exchange (shownRevision, revision) != revision)
    {
        if (const auto latest = index.listing(); std::exchange (listing, latest) != latest)
            fillRows();

        list.repaint();
    }
}

void Browser::fillFolders()
{
    folderChoices = recentFolders();
    folderChoices.removeString (folder.getFullPathName());
    folderChoices.insert (0, folder.getFullPathName());
    folders.clear (juce::dontSendNotification);

    for (const juce::File choice : folderChoices)
        folders.addItem (choice.isRoot() ? choice.getFullPathName()
                                         : choice.getParentDirectory().getFileName() + " / " + choice.getFileName(),
                         folders.getNumItems() + 1);

    folders.addSeparator();
    folders.addItem ("Choose a folder...", folders.getNumItems() + 1);
    folders.setSelectedItemIndex (0, juce::dontSendNotification);
}

void Browser::chooseFolder()
{
    if (const auto choice = folders.getSelectedItemIndex(); juce::isPositiveAndBelow (choice, folderChoices.size()))
        return open (folderChoices[choice]);

    folders.setSelectedItemIndex (0, juce::dontSendNotification);
    chooser.folder (folder, [this] (const auto& paths) { open (paths[0]); });
}

void Browser::fillRows()
{
    const auto words = juce::StringArray::fromTokens (filter.getText(), false);

    const auto add = [&] (const std::string& name, Row row)
    {
        if (std::all_of (words.begin(), words.end(),
                         [&] (const auto& word) { return toJuce (name).containsIgnoreCase (word); }))
            rows.push_back (row);
    };

    rows.clear();

    for (std::size_t i = 0; i < listing->subfolders.size(); ++i)
        add (listing->subfolders[i], { true, i });

    for (std::size_t i = 0; i < listing->sets.size(); ++i)
        add (listing->sets[i].name, { false, i });

    const juce::ScopedValueSetter quietly (isSelectingItself, true);
    list.deselectAllRows();
    list.updateContent();
    list.setVerticalPosition (0);
    list.setVisible (! rows.empty());
    selectLoaded();
    resized();
    repaint();
}

/** Returns whether it is in the list. */
bool Browser::selectLoaded()
{
    const juce::ScopedValueSetter quietly (isSelectingItself, true);
    const auto embedded = loaded.lock();
    const auto name = embedded ? toUtf8 (toPath (embedded->path).filename()) : "";

    for (std::size_t row = 0; embedded && row < rows.size(); ++row)
    {
        if (! rows[row].isFolder && listing->sets[rows[row].index].files.back().ends_with (name)
            && juce::File (toJuce (setAt (rows[row]).files.back())).getParentDirectory() == folderOf (embedded.get())
            && toUtf8 (toPath (setAt (rows[row]).files.back()).filename()) == name)
        {
            list.selectRow (static_cast<int> (row));
            return true;
        }
    }

    list.deselectAllRows();
    return false;
}

const Browser::Row* Browser::rowAt (int row) const
{
    return juce::isPositiveAndBelow (row, rows.size()) ? &rows[static_cast<std::size_t> (row)] : nullptr;
}

juce::String Browser::getNameForRow (int number)
{
    const auto* row = rowAt (number);
    return row == nullptr ? juce::String()
                          : toJuce (row->isFolder ? listing->subfolders[row->index] : listing->sets[row->index].name);
}

void Browser::paintListBoxItem (int number, juce::Graphics& g, int width, int height, bool isSelected)
{
    const auto* row = rowAt (number);

    if (row == nullptr)
        return;

    if (isSelected)
        g.fillAll (palette::accent);

    auto area = juce::Rectangle (width, height).withTrimmedRight (6).withTrimmedLeft (starWidth);

    if (! row->isFolder)
    {
        juce::Path star;
        star.addStar (juce::Point (starWidth, height).toFloat() / 2, 5, 3, 7);
        g.setColour (isSelected ? palette::window : (isFavorite (*row) ? palette::accent : palette::faint));
        isFavorite (*row) ? g.fillPath (star) : g.strokePath (star, juce::PathStrokeType (1));
    }

    g.setFont (uiFont (13));
    g.setColour (isSelected ? palette::window : palette::quiet);
    g.drawText (row->isFolder ? "Folder" : toJuce (index.describe (*listing, row->index).value_or ("")),
                area.removeFromRight (88), juce::Justification::centredRight);
    g.setFont (uiFont (14.5F, row->isFolder ? Weight::bold : Weight::regular));
    g.setColour (isSelected ? palette::window : palette::text);
    g.drawText (shortened (getNameForRow (number), g.getCurrentFont(), static_cast<float> (area.getWidth())), area,
                juce::Justification::centredLeft);
}

void Browser::selectedRowsChanged (int number)
{
    const auto isOnStar =
        juce::ModifierKeys::currentModifiers.isLeftButtonDown() && list.getMouseXYRelative().x < starWidth;

    if (const auto* row = rowAt (number); row != nullptr && ! row->isFolder && ! isSelectingItself && ! isOnStar)
        instance.loader.loadIr (setAt (*row).files, intoSecond.getToggleState() ? IrSlot::second : IrSlot::first);
}

void Browser::listBoxItemClicked (int number, const juce::MouseEvent& event)
{
    if (const auto* row = rowAt (number); row != nullptr && ! row->isFolder && event.x < starWidth)
    {
        setFavorite (setAt (*row), ! isFavorite (*row));
        marked = favorites();
        selectLoaded();
        list.repaint();
    }
}

void Browser::returnKeyPressed (int number)
{
    if (const auto* row = rowAt (number); row != nullptr && row->isFolder)
        open (juce::File (toJuce (listing->folder)).getChildFile (getNameForRow (number)));
    else if (row != nullptr)
        instance.audition.play (&Audition::Clip::click());
}

// In the filter, so that one can type and step without the mouse.
bool Browser::keyPressed (const juce::KeyPress& key, Component*)
{
    return (key == juce::KeyPress::upKey || key == juce::KeyPress::downKey || key == juce::KeyPress::returnKey)
           && list.keyPressed (key);
}

void Browser::paint (juce::Graphics& g)
{
    paintPanel (g, getLocalBounds().toFloat(), palette::panel, {});
    g.setColour (palette::well);
    g.fillRect (list.getBounds());
    g.setColour (palette::quiet);
    g.setFont (uiFont (15));

    const auto* whenEmpty = isSearching ? "No name has these words."
                                        : (listing->folder.empty() ? "Click the star of an IR to list it here."
                                                                   : "No IRs here. Choose another folder above.");

    if (rows.empty() && (! listing->folder.empty() || showsFavorites.getToggleState()))
        g.drawFittedText (listing->problem.empty() ? whenEmpty
                                                   : "This folder cannot be read: " + toJuce (listing->problem),
                          list.getBounds().reduced (16), juce::Justification::centred, 4);

    g.setFont (uiFont (13));

    if (listing->isCutShort)
        g.drawText ("Only the nearest folders were searched.", getLocalBounds().removeFromBottom (22),
                    juce::Justification::centred);
}

void Browser::resized()
{
    auto area = getLocalBounds().reduced (8);
    auto row = area.removeFromTop (30);
    showsFavorites.setBounds (row.removeFromRight (96).withTrimmedLeft (4));
    up.setBounds (row.removeFromRight (48).withTrimmedLeft (4));
    folders.setBounds (row);
    row = area.removeFromTop (34).withTrimmedTop (4);
    intoSecond.setBounds (row.removeFromRight (96).withTrimmedLeft (4));
    filter.setBounds (row.reduced (1));
    list.setBounds (area.withTrimmedTop (6).withTrimmedBottom (listing->isCutShort ? 16 : 0));
}
} // namespace faltung
