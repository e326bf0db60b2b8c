#pragma once

#include <string>
#include <string_view>
#include <vector>

/** Data goes to the standard output and messages to the standard error, each message on one line. */
namespace faltung
{
/** If that fails the process ends, since the rest of its data would be lost too. */
void printData (std::string_view);

void printNote (std::string_view);
void printWarning (std::string_view);
void printWarnings (const std::vector<std::string>&);
void printError (std::string_view);

/** Shows a line on a terminal until the next message or status. An empty one clears it. Elsewhere it does nothing. */
void showStatus (std::string_view);
} // namespace faltung
