#pragma once

#include "Plugin/Core/Patch/Parameters.h"

/** The parameters of the room, the plate and the spring that do not each stand for one setting. */
namespace faltung
{
/** Sets the source that Model chooses. Every place is brought within the room, so that no knob gives an error. */
void fillModel (Settings&, const ParameterSet&);

/** Puts the microphones and the source at those places on the floor plan, or as near as the walls allow. */
void placeInRoom (ParameterSet&, Point mics, Point source);

/** The values that give the settings' model, by parameter. They may be outside a parameter's range. Throws Error,
   naming `name`, for what the parameters cannot express.
*/
std::vector<std::pair<Param, double>> modelValuesIn (const Settings&, const std::string& name);
} // namespace faltung
