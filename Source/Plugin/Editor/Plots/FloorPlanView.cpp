#include "Plugin/Editor/Plots/FloorPlanView.h"

#include "Plugin/Core/Patch/ModelParameters.h"
#include "Plugin/Core/Patch/SoundKind.h"
#include "Plugin/Editor/Theme.h"

namespace faltung
{
namespace
{
juce::String metersText (double meters)
{
    return toJuce (specOf (Param::distance).text (meters));
}
} // namespace

FloorPlanView::FloorPlanView (Processor& owner) : PlotView (owner)
{
    setTitle ("Floor plan");
    setComponentID ("floor-plan");
    setTooltip ("The room from above. Drag the source or the microphones, which face right. The thin lines are the "
                "first reflections from the walls.");
}

bool FloorPlanView::hasContents() const
{
    return soundKindOf (patch) == SoundKind::room;
}

// A meter is as long across as it is up.
void FloorPlanView::fitScales()
{
    const auto area = plotArea().toDouble();
    const auto length = value (Param::roomLength), width = value (Param::roomWidth);
    const auto metersAPixel = std::max (length / area.getWidth(), width / area.getHeight());
    across = { (length - metersAPixel * area.getWidth()) / 2, (length + metersAPixel * area.getWidth()) / 2 };
    up = { (width - metersAPixel * area.getHeight()) / 2 - 1e-6, (width + metersAPixel * area.getHeight()) / 2 };
}

std::vector<PlotView::Handle> FloorPlanView::handles() const
{
    const Geometry room (patch.askedSettings());
    const auto side = room.source.y >= room.listener().y ? -1.0F : 1.0F;
    return { dot (Param::distance, Param::angle, pointOf (room.source), "Source", 17 * side),
             dot (Param::micX, Param::micY, pointOf (room.listener()), "Mics", -20 * side) };
}

void FloorPlanView::move (const Handle& handle, juce::Point<float> anchor, Patch& moved) const
{
    const Geometry room (moved.askedSettings());
    const Point place { acrossAt (anchor.x), upAt (anchor.y) };
    const auto isMics = handle.sideways == Param::micX;
    placeInRoom (moved.parameters, isMics ? place : room.listener(), isMics ? room.source : place);
}

juce::String FloorPlanView::valuesOf (const Handle&) const
{
    const Geometry room (patch.askedSettings());
    const auto offset = room.source - room.listener();
    return metersText (std::hypot (offset.x, offset.y)) + " away, at "
           + toJuce (specOf (Param::angle).text (value (Param::angle)));
}

void FloorPlanView::paintFloor (juce::Graphics& g, const Geometry& room) const
{
    const juce::Rectangle floor (pointOf ({}), pointOf (room.size));
    g.setColour (palette::panel);
    g.fillRect (floor);
    g.setColour (palette::control.withAlpha (0.6F));

    const auto ticks = Scale { 0, std::max (room.size.x, room.size.y) }.ticks (12);

    for (const auto meters : ticks)
    {
        g.fillRect (floor.withX (xOf (meters)).withWidth (meters < room.size.x ? 1 : 0));
        g.fillRect (floor.withY (yOf (meters)).withHeight (meters > 0 && meters < room.size.y ? 1 : 0));
    }

    g.setColour (palette::quiet);
    g.drawRect (floor.expanded (1), 2);
    g.setFont (uiFont (13));
    g.drawText (metersText (room.size.x) + " long, " + metersText (room.size.y) + " wide, " + metersText (room.size.z)
                    + " high",
                plotArea().withY (floor.getBottom() + 6).withHeight (16), juce::Justification::centred);
}

void FloorPlanView::paintPaths (juce::Graphics& g, const Geometry& room) const
{
    const auto mics = room.listener();
    juce::Path reflections;

    // A reflection comes from the source's mirror image behind the wall.
    for (const auto axis : { &Point::x, &Point::y })
    {
        for (const auto wall : { 0.0, room.size.*axis })
        {
            auto image = room.source;
            image.*axis = 2 * wall - image.*axis;
            reflections.startNewSubPath (pointOf (room.source));
            reflections.lineTo (pointOf (mics + (image - mics) * ((wall - mics.*axis) / (image.*axis - mics.*axis))));
            reflections.lineTo (pointOf (mics));
        }
    }

    g.setColour (palette::left.withAlpha (0.7F));
    g.strokePath (reflections, juce::PathStrokeType (1.1F));

    if (value (Param::roomDirect) > 0)
    {
        g.setColour (palette::text);
        g.drawLine ({ pointOf (room.source), pointOf (mics) }, 2);
    }

    juce::Path facing;
    const auto center = pointOf (mics);
    facing.addPieSegment (juce::Rectangle<float> (44, 44).withCentre (center), 0.6F,
                          juce::MathConstants<float>::pi - 0.6F, 0);
    g.setColour (palette::accent.withAlpha (0.25F));
    g.fillPath (facing);
}

void FloorPlanView::paint (juce::Graphics& g)
{
    paintPanel (g, getLocalBounds().toFloat(), palette::well, "Floor plan");

    if (! hasContents())
        return;

    const Geometry room (patch.askedSettings());
    paintFloor (g, room);
    paintPaths (g, room);

    if (value (Param::roomDirect) > 0)
        paintHandles (g, { { "Direct", palette::text }, { "First reflections", palette::left } });
    else
        paintHandles (g, { { "First reflections", palette::left } });
}
} // namespace faltung
