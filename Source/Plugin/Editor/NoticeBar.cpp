#include "Plugin/Editor/NoticeBar.h"

#include "Plugin/Editor/Theme.h"
#include "Plugin/HostParameter.h"

namespace faltung
{
NoticeBar::NoticeBar (Instance& owner) : instance (owner)
{
    setComponentID ("notice");
    message.setFont (uiFont (14.5F));
    message.setMinimumHorizontalScale (1);
    message.setBorderSize ({ 0, 6, 0, 6 });
    copy.onClick = [this] { juce::SystemClipboard::copyTextToClipboard (toJuce (notice.command)); };
    close.onClick = [this] { instance.dismissNotice(); };

    for (auto* part : std::initializer_list<Component*> { &message, &copy, &close })
        addAndMakeVisible (part);
}

void NoticeBar::show (const Notice& next, const juce::String& hint)
{
    const auto isNew = std::exchange (notice, next) != next;

    if (std::exchange (shownHint, hint) == hint && ! isNew)
        return;

    const auto text = toJuce (notice.wholeText()) + (notice.command.empty() ? "" : "\n" + toJuce (notice.command));
    message.setColour (juce::Label::textColourId, text.isEmpty() ? palette::quiet : palette::text);
    message.setText (text.isEmpty() ? hint : text, juce::dontSendNotification);
    message.setTooltip (text);
    setDescription (text);
    copy.setVisible (! notice.command.empty());
    suggestions.clear();

    for (const auto& suggestion : notice.suggestions)
    {
        auto& button = *suggestions.add (
            std::make_unique<juce::TextButton> (toJuce (suggestion.label), toJuce (suggestion.reason)));
        button.setColour (juce::TextButton::buttonColourId, palette::accent);
        button.setColour (juce::TextButton::textColourOffId, palette::window);
        button.onClick = [this, suggestion] { instance.applySuggestion (suggestion); };
        button.setMouseClickGrabsKeyboardFocus (false); // The arrow keys go on stepping through the browser.
        addAndMakeVisible (button);
    }

    close.setVisible (text.isNotEmpty());
    resized();
    repaint();

    if (text.isNotEmpty() && isNew)
        juce::AccessibilityHandler::postAnnouncement (text, juce::AccessibilityHandler::AnnouncementPriority::high);
}

void NoticeBar::paint (juce::Graphics& g)
{
    if (notice.isEmpty())
        return;

    const auto area = getLocalBounds().toFloat().reduced (1);
    const auto color = notice.isError ? palette::danger : palette::accent;
    g.setColour (palette::panel.interpolatedWith (color, 0.16F));
    g.fillRoundedRectangle (area, cornerRadius);
    g.setColour (color);
    g.drawRoundedRectangle (area, cornerRadius, 1.2F);
}

void NoticeBar::resized()
{
    auto area = getLocalBounds().reduced (6, 1);
    close.setBounds (area.removeFromRight (70).withSizeKeepingCentre (66, 30));

    if (copy.isVisible())
        copy.setBounds (area.removeFromRight (70).withSizeKeepingCentre (66, 30));

    for (auto i = suggestions.size(); i-- > 0;)
    {
        const auto width = suggestions[i]->getBestWidthForHeight (30);
        suggestions[i]->setBounds (area.removeFromRight (width + 4).withSizeKeepingCentre (width, 30));
    }

    message.setBounds (area);
}
} // namespace faltung
