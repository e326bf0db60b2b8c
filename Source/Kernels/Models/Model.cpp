#include "Kernels/Models/Model.h"

#include "Base/Checkpoint.h"

#include <algorithm>
#include <cmath>

namespace faltung
{
Model::Model (const Settings& settings, std::string name, bool hasOwnParts)
    : builtFrom (settings), slowestBand (std::max ({ 1.0, settings.decayLow.ratio(), settings.decayHigh.ratio() }))
{
    for (const auto& setting : settingTable())
    {
        const auto isOwn = setting.group == Setting::Group::source || setting.group == Setting::Group::model
                           || setting.step == "decay"
                           || (hasOwnParts && (setting.step == "parts" || setting.step == "stretch"));

        if (! isOwn)
            setting.reset (builtFrom);
    }

    traits = { .isRecording = false,
               .hasDirectSound = false,
               .ownDecay = settings.modelDecayRatio(),
               .hasOwnParts = hasOwnParts };
    format = { std::move (name), 2 };
    usualInputs = 2;
}

void Model::lastFor (double slowestRt60)
{
    // The length grows in steps of a half, so that most changes of a band's decay can keep the cached taps.
    const auto usual = 1.2 * slowestRt60;
    seconds += std::max (usual, std::min (usual * std::ceil (2 * slowestBand) / 2, 60.0));
}

ImpulseResponse Model::silence (std::size_t channels, double irRate) const
{
    requireWithinLimits (format.name, framesAt (irRate), static_cast<double> (channels),
                         fmt::format ("at {} Hz, ", irRate));
    ImpulseResponse ir { {}, irRate, format.name };

    while (ir.channels.size() < channels)
        ir.channels.push_back (zeros<double> (static_cast<std::size_t> (framesAt (irRate))));

    return ir;
}
} // namespace faltung
