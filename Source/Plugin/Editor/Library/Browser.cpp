#include "Plugin/Editor/Library/Browser.h"

#include "Plugin/Editor/Library/UserFolder.h"
#include "Plugin/Editor/Theme.h"
#include "Plugin/HostParameter.h"

namespace faltung
{
Browser::Browser (Instance& owner, Chooser& dialogs) : instance (owner), chooser (dialogs)
{
    setComponentID ("browser");
    setTitle ("Browser");
    folders.setTitle ("Folder");
    folders.setTooltip ("This folder, the recent ones, or another.");
    folders.onChange = [this] { chooseFolder(); };
    up.onClick = [this] { open (folder.getParentDirectory()); };
    intoSecond.setClickingTogglesState (true);

    filter.setTitle ("Filter by name");
    filter.setFont (uiFont (15));
    filter.setIndents (8, 6);
    filter.setTextToShowWhenEmpty ("Filter by name", palette::quiet);
    filter.onTextChange = [this] { fillRows(); };
    filter.onEscapeKey = [this] { filter.setText ({}); };
    filter.addKeyListener (this);
    list.setRowHeight (24);

    for (auto* part : std::initializer_list<Component*> { &folders, &up, &filter, &intoSecond, &list })
        addAndMakeVisible (part);
}

void Browser::open (const juce::File& next)
{
    if (std::exchange (folder, next) != next)
        filter.setText ({}, false);

    index.open (folder.getFullPathName().toStdString());
    fillFolders();
}

// Files may have come and gone meanwhile.
void Browser::visibilityChanged()
{
    if (! isShowing())
        return;

    if (folder != juce::File())
        open (folder);

    filter.grabKeyboardFocus();
}

void Browser::refresh (const Instance::Status& status)
{
    const auto& embedded = intoSecond.getToggleState() ? status.second : status.file;

    // While loads follow each other, the selection is ahead of them.
    if (! status.isLoading && embedded != loaded.lock())
    {
        loaded = embedded;

        if (const auto itsFolder = folderOf (embedded.get()); itsFolder != folder && itsFolder != juce::File())
            open (itsFolder);

        selectLoaded();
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
    repaint();
}

void Browser::selectLoaded()
{
    const juce::ScopedValueSetter quietly (isSelectingItself, true);
    const auto embedded = loaded.lock();

    if (! embedded || folderOf (embedded.get()).getFullPathName() != toJuce (listing->folder))
        return list.deselectAllRows();

    const auto name = toUtf8 (toPath (embedded->path).filename());

    for (std::size_t row = 0; row < rows.size(); ++row)
        if (const auto [isFolder, set] = rows[row];
            ! isFolder && std::count (listing->sets[set].files.begin(), listing->sets[set].files.end(), name) > 0)
            list.selectRow (static_cast<int> (row));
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

    auto area = juce::Rectangle (width, height).reduced (6, 0);
    g.setFont (uiFont (13));
    g.setColour (isSelected ? palette::window : palette::quiet);
    g.drawText (row->isFolder ? "Folder" : toJuce (index.describe (*listing, row->index).value_or ("")),
                area.removeFromRight (88), juce::Justification::centredRight);
    g.setFont (uiFont (14.5F, row->isFolder ? Weight::bold : Weight::regular));
    g.setColour (isSelected ? palette::window : palette::text);
    g.drawFittedText (getNameForRow (number), area, juce::Justification::centredLeft, 1, 0.85F);
}

void Browser::selectedRowsChanged (int number)
{
    if (const auto* row = rowAt (number); row != nullptr && ! row->isFolder && ! isSelectingItself)
    {
        auto paths = listing->sets[row->index].files;

        for (auto& name : paths)
            name = toUtf8 (toPath (listing->folder) / toPath (name));

        instance.loader.loadIr (std::move (paths), intoSecond.getToggleState() ? IrSlot::second : IrSlot::first);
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

    if (rows.empty() && ! listing->folder.empty())
        g.drawFittedText (! listing->problem.empty() ? "This folder cannot be read: " + toJuce (listing->problem)
                                                     : (filter.isEmpty() ? "No IRs here. Choose another folder above."
                                                                         : "No name has these words."),
                          list.getBounds().reduced (16), juce::Justification::centred, 4);
}

void Browser::resized()
{
    auto area = getLocalBounds().reduced (8);
    auto row = area.removeFromTop (30);
    up.setBounds (row.removeFromRight (48).withTrimmedLeft (4));
    folders.setBounds (row);
    row = area.removeFromTop (34).withTrimmedTop (4);
    intoSecond.setBounds (row.removeFromRight (96).withTrimmedLeft (4));
    filter.setBounds (row.reduced (1));
    list.setBounds (area.withTrimmedTop (6));
}
} // namespace faltung
