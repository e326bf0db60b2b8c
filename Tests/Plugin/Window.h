#pragma once

#include "Plugin/Editor/Editor.h"
#include "Support/Hosting.h"
#include "Support/UserFolder.h"

/** The editor, as a user and a host meet it. */
namespace faltung::test
{
template <typename Kind = juce::Component>
Kind* find (juce::Component& parent, const juce::String& id)
{
    for (auto* child : parent.getChildren())
    {
        if (auto* wanted = dynamic_cast<Kind*> (child);
            wanted != nullptr && (id.isEmpty() || child->getComponentID() == id))
            return wanted;

        if (auto* deeper = find<Kind> (*child, id))
            return deeper;
    }

    return nullptr;
}

struct Window final : juce::AudioProcessorListener
{
    Window()
    {
        prepare (plugin, 48000, 256);
        plugin.addListener (this);
        editor->addToDesktop (0);
        editor->setVisible (true);
    }

    ~Window() override { plugin.removeListener (this); }

    std::string textOf (const char* id) const { return find (*editor, id)->getDescription().toStdString(); }
    bool comesToShow (const char* id, const char* text) const
    {
        return eventually ([&] { return textOf (id).find (text) != std::string::npos; });
    }
    void drop (const std::string& path, juce::Point<int> place = {})
    {
        dynamic_cast<Editor&> (*editor).filesDropped ({ juce::String (path) }, place.x, place.y);
        settle();
    }

    bool shows (const char* id) const { return find (*editor, id) != nullptr && find (*editor, id)->isShowing(); }

    /** The IDs of the controls that are on the screen, from left to right within each row. */
    std::string controlsShown() const
    {
        std::vector<Control*> shown;

        for (auto* child : find<ControlPanel> (*editor, {})->getChildren())
            if (auto* control = dynamic_cast<Control*> (child); control != nullptr && control->isShowing())
                shown.push_back (control);

        std::stable_sort (shown.begin(), shown.end(),
                          [] (const auto* a, const auto* b) { return a->getX() < b->getX(); });
        return std::accumulate (shown.begin(), shown.end(), std::string(),
                                [] (const std::string& ids, const auto* each)
                                { return ids + each->getComponentID().toStdString() + " "; });
    }

    /** The value that a knob shows. */
    juce::Label& labelOf (const char* id) const { return *find<juce::Label> (*find (*editor, id), {}); }

    void type (const char* id, const juce::String& text)
    {
        labelOf (id).setText (text, juce::sendNotificationSync);
        settle();
    }

    /** Waits until the window has had time to show all that was asked for. */
    void settle()
    {
        pumpMessages (50);
        plugin.instance().settle();
        dynamic_cast<Editor&> (*editor).refresh();
    }

    void set (Param param, double value)
    {
        plugin.parameter (param).setValue (specOf (param).normalize (value));
        settle();
    }

    double valueOf (Param param) { return plugin.instance().patch.get().parameters.value (param); }

    /** The one that shows with this text, or null. */
    juce::Button* button (const juce::String& text, juce::Component* parent = nullptr) const
    {
        for (auto* child : (parent != nullptr ? parent : editor.get())->getChildren())
        {
            if (auto* found = dynamic_cast<juce::Button*> (child);
                found != nullptr && found->isShowing() && found->getButtonText() == text)
                return found;

            if (auto* deeper = button (text, child))
                return deeper;
        }

        return nullptr;
    }

    void click (const juce::String& text)
    {
        REQUIRE (eventually ([&] { return button (text) != nullptr && button (text)->isEnabled(); }));
        button (text)->triggerClick();
        settle();
    }

    void audioProcessorParameterChanged (juce::AudioProcessor*, int, float) override { heard += "v"; }
    void audioProcessorChanged (juce::AudioProcessor*, const ChangeDetails&) override {}
    void audioProcessorParameterChangeGestureBegin (juce::AudioProcessor*, int) override { heard += "("; }
    void audioProcessorParameterChangeGestureEnd (juce::AudioProcessor*, int) override { heard += ")"; }

    std::string heard;
    const UserFolder userFolder;
    Processor plugin;
    std::unique_ptr<juce::AudioProcessorEditor> editor { plugin.createEditorIfNeeded() };
};

inline juce::MouseEvent mouseAt (juce::Component& component, juce::Point<float> now, juce::Point<float> down)
{
    return { juce::Desktop::getInstance().getMainMouseSource(),
             now,
             {},
             1,
             0,
             0,
             0,
             0,
             &component,
             &component,
             {},
             down,
             {},
             1,
             now != down };
}

inline void drag (PlotView& plot, Param param, float right, float down)
{
    const auto from = plot.handleAt (param), to = from.translated (right, down);
    plot.mouseDown (mouseAt (plot, from, from));
    plot.mouseDrag (mouseAt (plot, to, from));
    plot.mouseUp (mouseAt (plot, to, from));
}
} // namespace faltung::test
