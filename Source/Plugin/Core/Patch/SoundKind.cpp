#include "Plugin/Core/Patch/SoundKind.h"

namespace faltung
{
namespace
{
void makeSmoother (ParameterSet& parameters)
{
    for (const auto param : liveParams)
        parameters.setValue (param, specOf (param).initial);

    for (const auto param : { Param::predelay, Param::predelaySync, Param::residual })
        parameters.setValue (param, 0);

    parameters.setValue (Param::source, static_cast<double> (SourceKind::off));
    parameters.setValue (Param::mix, 100);
    fitSmoothingRange (parameters);
}
} // namespace

SoundKind soundKindOf (const Patch& patch) noexcept
{
    const auto& [parameters, details, tempo] = patch;

    if (! patch.hasIr())
        return parameters.source() == SourceKind::off && parameters.index (Param::smoothingRange) > 0
                   ? SoundKind::gaussian
                   : SoundKind::none;

    if (parameters.source() == SourceKind::room)
        return parameters.model() == ModelKind::room ? SoundKind::room : SoundKind::reverb;

    return details.file->isShort && (! details.second || details.second->isShort) ? SoundKind::cabinet
                                                                                  : SoundKind::reverb;
}

std::optional<SourceChoice> sourceChoiceOf (const Patch& patch) noexcept
{
    const auto model = patch.parameters.model();

    if (patch.parameters.source() == SourceKind::room)
        return model == ModelKind::plate ? SourceChoice::plate
                                         : (model == ModelKind::spring ? SourceChoice::spring : SourceChoice::room);

    if (patch.parameters.source() == SourceKind::file)
        return SourceChoice::file;

    return soundKindOf (patch) == SoundKind::gaussian ? std::optional (SourceChoice::gaussian) : std::nullopt;
}

void chooseSource (Patch& patch, SourceChoice choice, bool isMixLocked)
{
    auto& parameters = patch.parameters;
    const auto before = soundKindOf (patch);

    if (choice == SourceChoice::gaussian)
        return makeSmoother (parameters);

    if (sourceChoiceOf (patch) == choice)
        return;

    parameters.setValue (Param::source,
                         static_cast<double> (choice == SourceChoice::file ? SourceKind::file : SourceKind::room));

    if (choice != SourceChoice::file)
        parameters.setValue (
            Param::model,
            static_cast<double> (choice == SourceChoice::room
                                     ? ModelKind::room
                                     : (choice == SourceChoice::plate ? ModelKind::plate : ModelKind::spring)));

    if (before == SoundKind::gaussian)
        parameters.setValue (Param::smoothingRange, 0);

    const auto after = soundKindOf (patch);

    if (after == SoundKind::cabinet && ! isMixLocked)
        parameters.setValue (Param::mix, 100);
    else if (isReverb (after) && ! isReverb (before) && parameters.value (Param::mix) == 100 && ! isMixLocked)
        parameters.setValue (Param::mix, specOf (Param::mix).initial);
}

void fitSmoothingRange (ParameterSet& parameters) noexcept
{
    const auto needed =
        std::lower_bound (smoothingRanges.begin(), smoothingRanges.end(), parameters.value (Param::sigma))
        - smoothingRanges.begin();
    parameters.setValue (Param::smoothingRange,
                         std::max (parameters.value (Param::smoothingRange), static_cast<double> (needed)));
}
} // namespace faltung
