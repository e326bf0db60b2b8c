#pragma once

#include "Plugin/Processor.h"

namespace faltung
{
/** One edit by the user, which may move several parameters. The host hears of each within a gesture, and all of them
    are one step to undo. It ends when it is destroyed.
*/
class Gesture
{
public:
    /** `touched` begin their gestures at once, for a host that records automation by touch. */
    Gesture (Processor&, const std::vector<Param>& touched);
    ~Gesture();

    Gesture (const Gesture&) = delete;
    Gesture& operator= (const Gesture&) = delete;

    /** Sets the parameters that differ from `start` or have done so. The rest are left to the host's automation. */
    void move (const ParameterSet& start, const ParameterSet& now);

private:
    bool isOpen (Param param) const { return std::count (open.begin(), open.end(), param) > 0; }
    void begin (Param);

    Processor& processor;
    std::vector<Param> open;
};
} // namespace faltung
