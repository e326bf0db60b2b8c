#pragma once

namespace faltung
{
/** From now on Ctrl-C, a hang-up or a request to end removes the unfinished outputs first, and a closed pipe or a
    file-size limit is a write error like any other. Comes before any thread is started.
*/
void cleanUpOnSignals();

/** Removes the unfinished outputs and ends the process, from any thread. */
[[noreturn]] void endAtOnce (int status);
} // namespace faltung
