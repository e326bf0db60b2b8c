#pragma once

#include "Kernels/Routing/ChannelLayout.h"

#include <juce_gui_basics/juce_gui_basics.h>

namespace faltung
{
namespace palette
{
inline const juce::Colour window { 0xff14171c }, panel { 0xff1d222a }, well { 0xff0e1115 }, control { 0xff2b323d },
    grid { 0xff232932 };
inline const juce::Colour text { 0xffe8ebf0 }, quiet { 0xff9aa5b4 }, faint { 0xff566170 };
inline const juce::Colour left { 0xff4fd1c5 }, right { 0xff7aa7ff }, accent { 0xfff5b454 }, danger { 0xffff6b62 };
} // namespace palette

/** A channel's color, by its side or its ambisonic order. LFE stands out. */
juce::Colour colorOf (const ChannelLayout&, std::size_t channel);

inline constexpr float cornerRadius = 7;

enum class Weight : std::uint8_t
{
    regular,
    bold
};

/** Inter, which the build puts into the plugin. Null if it found none. They are shared, and live as long as any Theme.
 */
struct Typefaces
{
    Typefaces();
    juce::Typeface::Ptr regular, bold;
};

/** Inter, or else the system's sans-serif. */
juce::Font uiFont (float height, Weight = Weight::regular);

float textWidth (const juce::Font&, const juce::String&);

/** The text, with as much of its middle left out as it takes to fit. File names often differ only at their ends. */
juce::String shortened (const juce::String&, const juce::Font&, float width);

/** Fills a panel, and writes its heading in the top left corner. */
void paintPanel (juce::Graphics&, juce::Rectangle<float>, juce::Colour, const juce::String& heading);

class Theme final : public juce::LookAndFeel_V4
{
public:
    Theme();

    /** Buttons and menus share these, so that their hover and focus look the same. */
    static void paintButton (juce::Graphics&, const juce::Component&, juce::Colour fill, bool isHighlighted);

    static void paintChevron (juce::Graphics&, const juce::Component& opensMenu);

    void drawRotarySlider (juce::Graphics&, int x, int y, int width, int height, float position, float from, float to,
                           juce::Slider&) override;
    juce::Label* createSliderTextBox (juce::Slider&) override;
    void drawButtonBackground (juce::Graphics&, juce::Button&, const juce::Colour&, bool isHighlighted,
                               bool isDown) override;
    void drawComboBox (juce::Graphics&, int width, int height, bool isDown, int, int, int, int,
                       juce::ComboBox&) override;
    void positionComboBoxText (juce::ComboBox&, juce::Label&) override;

    juce::Font getTextButtonFont (juce::TextButton&, int) override { return uiFont (15); }
    juce::Font getComboBoxFont (juce::ComboBox&) override { return uiFont (15); }
    juce::Font getPopupMenuFont() override { return uiFont (16); }

    juce::Rectangle<int> getTooltipBounds (const juce::String&, juce::Point<int>,
                                           juce::Rectangle<int> parentArea) override;
    void drawTooltip (juce::Graphics&, const juce::String&, int width, int height) override;

private:
    juce::SharedResourcePointer<Typefaces> typefaces;
};
} // namespace faltung
