#pragma once

#include <string>
#include <string_view>

/** The few parts of an iXML chunk that describe the audio. The rest is copied unread. */
namespace faltung
{
/** Whether its tracks are that many AmbiX channels in their order, as Nuendo and field recorders mark them. */
bool ixmlSaysAmbix (std::string_view xml, std::size_t channels);

/** Removes the first element of that name. */
void removeElement (std::string& xml, const std::string& name);
} // namespace faltung
