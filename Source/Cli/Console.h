#pragma once

#include "Base/Messages/Diagnostic.h"

/** Data goes to the standard output and messages to the standard error, each message on one line. */
namespace faltung
{
/** Spells the name of a setting, or of any other flag, as it is typed. */
std::optional<std::string> asFlag (std::string_view name);

/** If that fails the process ends, since the rest of its data would be lost too. */
void printData (std::string_view);

void printNote (std::string_view);
void printWarning (std::string_view);
void printWarnings (const Warnings&);

/** For a command that repeats its work with other values, and would so repeat its warnings. */
void printEachWarningOnce();

void printError (std::string_view);

/** Shows a line on a terminal until the next message or status. An empty one clears it. Elsewhere it does nothing. */
void showStatus (std::string_view);
} // namespace faltung
