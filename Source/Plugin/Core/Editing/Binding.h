#pragma once

#include "Plugin/Core/Patch/Patch.h"

namespace faltung
{
/** Names a control of the editor: that of a parameter, or a second one that presents it in another way. */
struct ControlId
{
    enum class Alias : std::uint8_t
    {
        none,
        size,     ///< Room length, with the rest of the room in proportion.
        endOnNote ///< Align, for a reversed IR.
    };

    ControlId (Param own, Alias other = Alias::none) noexcept : param (own), alias (other) {}

    /** The parameter's ID, or the alias's. */
    std::string_view text() const noexcept;

    bool operator== (const ControlId&) const = default;

    Param param;
    Alias alias;
};

/** What a control stands for in one sound. Its position is a normalized value of one parameter.

    Most controls are just their own parameter. But Decay is in seconds, and moves the model's time or the file's
    percentage. Predelay and Length move the note value while they follow the tempo. Some take others along.
*/
class Binding
{
public:
    /** `fileSeconds` is the reverberation time of the file as it was recorded, if it has one. */
    Binding (ControlId, Patch, std::optional<double> fileSeconds = {});

    const ParameterSpec& spec() const noexcept { return specOf (param); }
    const ParameterSet& parameters() const noexcept { return patch.parameters; }

    std::string name() const;
    std::string help() const;

    /** Whether it is on or off. A sync and the room's shape are, though their parameters have more choices. */
    bool isSwitch() const noexcept;

    /** For a switch, these are 0 or 1. */
    float position() const noexcept;
    float initialPosition() const noexcept;

    std::string text (float position) const;
    std::optional<float> parse (std::string_view) const;

    /** All parameters, once the control has moved there. */
    ParameterSet after (float position) const;

private:
    bool showsNote() const noexcept
    {
        return (id.param == Param::predelay || id.param == Param::length) && param != id.param;
    }
    double choiceForSwitch (bool isOn) const noexcept;

    ControlId id;
    Patch patch;
    Param param;            ///< The parameter that it moves.
    double secondsEach = 0; ///< For Decay, the seconds that one unit of that parameter gives, if they are known.
};
} // namespace faltung
