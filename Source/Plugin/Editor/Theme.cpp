#include "Plugin/Editor/Theme.h"

#ifdef FALTUNG_HAS_TYPEFACE
#include <TypefaceData.h>
#endif

namespace faltung
{
namespace
{
juce::TextLayout tooltipLayout (const juce::String& tip)
{
    juce::AttributedString text;
    text.append (tip, uiFont (15), palette::text);
    juce::TextLayout layout;
    layout.createLayout (text, 300);
    return layout;
}

void strokeArc (juce::Graphics& g, juce::Point<float> center, float radius, float from, float to, juce::Colour color)
{
    juce::Path arc;
    arc.addCentredArc (center.x, center.y, radius, radius, 0, from, to, true);
    g.setColour (color);
    g.strokePath (arc, juce::PathStrokeType (radius > 35 ? 5 : 3.5F, juce::PathStrokeType::curved,
                                             juce::PathStrokeType::rounded));
}
} // namespace

Typefaces::Typefaces()
{
#ifdef FALTUNG_HAS_TYPEFACE
    regular = juce::Typeface::createSystemTypefaceFor (typeface::InterRegular_otf, typeface::InterRegular_otfSize);
    bold = juce::Typeface::createSystemTypefaceFor (typeface::InterBold_otf, typeface::InterBold_otfSize);
#endif
}

juce::Font uiFont (float height, Weight weight)
{
#if JUCE_MAJOR_VERSION >= 8
    using Description = juce::FontOptions;
#else
    using Description = juce::Font;
#endif

    const juce::SharedResourcePointer<Typefaces> carried;

    if (const auto& face = weight == Weight::bold ? carried->bold : carried->regular)
        return Description (face).withHeight (height);

    return Description (height, weight == Weight::bold ? juce::Font::bold : juce::Font::plain);
}

float textWidth (const juce::Font& font, const juce::String& text)
{
    juce::GlyphArrangement glyphs;
    glyphs.addLineOfText (font, text, 0, 0);
    return glyphs.getBoundingBox (0, -1, true).getWidth();
}

juce::String shortened (const juce::String& text, const juce::Font& font, float width)
{
    auto result = text;

    for (auto kept = std::min (text.length(), 200) / 2; kept > 1 && textWidth (font, result) > width; --kept)
        result = text.substring (0, kept) + "..." + text.getLastCharacters (kept);

    return result;
}

juce::Colour colorOf (const ChannelLayout& bus, std::size_t channel)
{
    if (bus.speakerAt (channel) == Speaker::lfe)
        return palette::accent;

    if (bus.isAmbisonic())
        return orderOfChannel (channel) % 2 == 0 ? palette::left : palette::right;

    const auto side = bus.channels == 1 ? ChannelLayout::Side::left : bus.sideOf (channel);
    return side == ChannelLayout::Side::middle ? palette::quiet
                                               : (side == ChannelLayout::Side::left ? palette::left : palette::right);
}

void paintPanel (juce::Graphics& g, juce::Rectangle<float> area, juce::Colour color, const juce::String& heading)
{
    g.setColour (color);
    g.fillRoundedRectangle (area, cornerRadius);
    g.setColour (palette::quiet);
    g.setFont (uiFont (13, Weight::bold).withExtraKerningFactor (0.08F));
    g.drawText (heading.toUpperCase().replace ("(DB)", "(dB)").replace ("(S)", "(s)"),
                area.reduced (12, 0).withHeight (30), juce::Justification::centredLeft);
}

Theme::Theme()
    : LookAndFeel_V4 ({ palette::panel, palette::well, palette::control, palette::faint, palette::text, palette::accent,
                        palette::window, palette::accent, palette::text })
{
    setColour (juce::Slider::textBoxOutlineColourId, juce::Colours::transparentBlack);
    setColour (juce::TextButton::buttonColourId, palette::control);
    setColour (juce::TextButton::buttonOnColourId, palette::accent);
    setColour (juce::TextButton::textColourOnId, palette::window);
    setColour (juce::TextEditor::focusedOutlineColourId, palette::accent);
    setColour (juce::TextEditor::highlightedTextColourId, palette::text);
    setColour (juce::TextEditor::outlineColourId, juce::Colours::transparentBlack);
    setColour (juce::ListBox::backgroundColourId, palette::well);
    setColour (juce::ScrollBar::thumbColourId, palette::faint);
    setColour (juce::DirectoryContentsDisplayComponent::highlightedTextColourId, palette::window);
}

void Theme::paintButton (juce::Graphics& g, const juce::Component& component, juce::Colour fill, bool isHighlighted)
{
    const auto area = component.getLocalBounds().toFloat().reduced (1);
    g.setColour (isHighlighted ? fill.brighter (0.15F) : fill);
    g.fillRoundedRectangle (area, 5);

    if (component.hasKeyboardFocus (true))
    {
        g.setColour (palette::text);
        g.drawRoundedRectangle (area, 5, 1.2F);
    }
}

void Theme::drawRotarySlider (juce::Graphics& g, int x, int y, int width, int height, float position, float from,
                              float to, juce::Slider& slider)
{
    const auto center = juce::Rectangle (x, y, width, height).toFloat().getCentre().translated (0, 2);
    const auto radius = static_cast<float> (std::min (width, height)) / 2 - 3;
    const auto angle = std::lerp (from, to, position);
    const auto origin = std::lerp (from, to, static_cast<float> (slider.getProperties()["origin"]));
    const auto body = juce::Rectangle<float> (1.5F * radius, 1.5F * radius).withCentre (center);

    strokeArc (g, center, radius, from, to, palette::well);

    if (std::abs (angle - origin) > 0.01F)
        strokeArc (g, center, radius, origin, angle, palette::accent);

    const auto cap = palette::control.brighter (slider.isMouseOverOrDragging() ? 0.3F : 0.15F);
    g.setGradientFill (juce::ColourGradient::vertical (cap, cap.darker (0.45F), body));
    g.fillEllipse (body);

    g.setColour (palette::text);
    juce::Path pointer;
    pointer.addLineSegment ({ center.getPointOnCircumference (0.3F * radius, angle),
                              center.getPointOnCircumference (0.65F * radius, angle) },
                            0);
    g.strokePath (pointer, juce::PathStrokeType (2.2F, juce::PathStrokeType::curved, juce::PathStrokeType::rounded));

    if (slider.hasKeyboardFocus (true))
        g.drawEllipse (body, 1.2F);
}

juce::Label* Theme::createSliderTextBox (juce::Slider& slider)
{
    auto* label = LookAndFeel_V4::createSliderTextBox (slider);
    label->setFont (uiFont (15));
    label->setBorderSize ({});
    label->setColour (juce::Label::outlineColourId, juce::Colours::transparentBlack);
    return label;
}

void Theme::drawButtonBackground (juce::Graphics& g, juce::Button& button, const juce::Colour& fill, bool isHighlighted,
                                  bool isDown)
{
    paintButton (g, button, isDown ? fill.darker (0.3F) : fill, isHighlighted);
}

void Theme::drawComboBox (juce::Graphics& g, int, int, bool, int, int, int, int, juce::ComboBox& box)
{
    paintButton (g, box, palette::control, box.isMouseOver (true));
    paintChevron (g, box);
}

void Theme::paintChevron (juce::Graphics& g, const juce::Component& opensMenu)
{
    const auto tip = juce::Point (opensMenu.getWidth() - 15, opensMenu.getHeight() / 2 + 2).toFloat();
    juce::Path chevron;
    chevron.startNewSubPath (tip.translated (-4, -4));
    chevron.lineTo (tip);
    chevron.lineTo (tip.translated (4, -4));
    g.setColour (palette::quiet);
    g.strokePath (chevron, juce::PathStrokeType (1.6F));
}

void Theme::positionComboBoxText (juce::ComboBox& box, juce::Label& label)
{
    label.setBounds (box.getLocalBounds().withTrimmedLeft (5).withTrimmedRight (20));
    label.setFont (getComboBoxFont (box));
}

juce::Rectangle<int> Theme::getTooltipBounds (const juce::String& tip, juce::Point<int> mouse,
                                              juce::Rectangle<int> parentArea)
{
    const auto layout = tooltipLayout (tip);
    const juce::Rectangle size (juce::roundToInt (layout.getWidth()) + 22, juce::roundToInt (layout.getHeight()) + 14);
    const auto y = mouse.y > parentArea.getCentreY() ? mouse.y - size.getHeight() - 36 : mouse.y + 24;
    return size.withPosition (mouse.x - size.getWidth() / 2, y).constrainedWithin (parentArea);
}

void Theme::drawTooltip (juce::Graphics& g, const juce::String& tip, int width, int height)
{
    g.fillAll (palette::control);
    g.setColour (palette::faint);
    g.drawRect (0, 0, width, height);
    tooltipLayout (tip).draw (g, juce::Rectangle (width, height).toFloat().reduced (10, 7));
}
} // namespace faltung
