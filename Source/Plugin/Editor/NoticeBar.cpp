#include "Plugin/Editor/NoticeBar.h"

#include "Plugin/Editor/Theme.h"
#include "Plugin/HostParameter.h"

namespace faltung
{
NoticeBar::NoticeBar (Instance& owner) : instance (owner)
{
    setComponentID ("notice");
    message.setFont (uiFont (15));
    message.setMinimumHorizontalScale (0.9F);
    copy.onClick = [this] { juce::SystemClipboard::copyTextToClipboard (toJuce (notice.command)); };
    close.onClick = [this] { instance.dismissNotice(); };

    for (auto* part : std::initializer_list<Component*> { &message, &copy, &close })
        addAndMakeVisible (part);
}

void NoticeBar::show (const Notice& next)
{
    if (std::exchange (notice, next) == next)
        return;

    const auto text = toJuce (notice.wholeText()) + (notice.command.empty() ? "" : "\n" + toJuce (notice.command));
    message.setText (text, juce::dontSendNotification);
    message.setTooltip (text);
    setDescription (text);
    copy.setVisible (! notice.command.empty());
    offers.clear();

    for (const auto& offer : notice.offers)
    {
        auto& button =
            *offers.add (std::make_unique<juce::TextButton> (toJuce (offer.label), toJuce (offer.reason) + "."));
        button.setColour (juce::TextButton::buttonColourId, palette::accent);
        button.setColour (juce::TextButton::textColourOffId, palette::window);
        button.onClick = [this, offer] { instance.takeOffer (offer); };
        addAndMakeVisible (button);
    }

    setVisible (text.isNotEmpty());
    resized();
    repaint();

    if (text.isNotEmpty())
        juce::AccessibilityHandler::postAnnouncement (text, juce::AccessibilityHandler::AnnouncementPriority::high);
}

void NoticeBar::paint (juce::Graphics& g)
{
    const auto area = getLocalBounds().toFloat().reduced (1);
    const auto color = notice.isError ? palette::danger : palette::accent;
    g.setColour (palette::panel.interpolatedWith (color, 0.16F));
    g.fillRoundedRectangle (area, cornerRadius);
    g.setColour (color);
    g.drawRoundedRectangle (area, cornerRadius, 1.2F);
}

void NoticeBar::resized()
{
    auto area = getLocalBounds().reduced (10, 2);
    close.setBounds (area.removeFromRight (70).withSizeKeepingCentre (66, 30));

    if (copy.isVisible())
        copy.setBounds (area.removeFromRight (70).withSizeKeepingCentre (66, 30));

    for (auto i = offers.size(); i-- > 0;)
    {
        const auto width = offers[i]->getBestWidthForHeight (30);
        offers[i]->setBounds (area.removeFromRight (width + 4).withSizeKeepingCentre (width, 30));
    }

    message.setBounds (area);
}
} // namespace faltung
