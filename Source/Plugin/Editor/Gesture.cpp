#include "Plugin/Editor/Gesture.h"

namespace faltung
{
Gesture::Gesture (Processor& owner, const std::vector<Param>& touched) : processor (owner)
{
    for (const auto param : touched)
        begin (param);
}

Gesture::~Gesture()
{
    for (const auto param : open)
        processor.parameter (param).endChangeGesture();
}

void Gesture::begin (Param param)
{
    open.push_back (param);
    processor.parameter (param).beginChangeGesture();
}

void Gesture::move (const ParameterSet& start, const ParameterSet& now)
{
    for (const auto& spec : parameterSpecs())
    {
        if (now[spec.param] != start[spec.param] && ! isOpen (spec.param))
            begin (spec.param);

        if (auto& parameter = processor.parameter (spec.param);
            isOpen (spec.param) && parameter.getValue() != now[spec.param])
            parameter.setValueNotifyingHost (now[spec.param]);
    }
}
} // namespace faltung
