#pragma once

#include "Kernels/Sources/Source.h"

namespace faltung
{
/** What the room, the plate and the spring share: they are built at the audio's rate, with `decay` built in. */
class Model : public Source
{
public:
    bool isSameAs (const Source& other) const override
    {
        const auto* model = dynamic_cast<const Model*> (&other);
        return model != nullptr && model->builtFrom == builtFrom && model->seconds == seconds
               && model->traits.ownDecay == traits.ownDecay;
    }

protected:
    /** `name` is for messages. A model that `hasOwnParts` applies `direct`, `early` and `late` itself. */
    Model (const Settings&, std::string name, bool hasOwnParts = false);

    /** Makes it last until a decay of that time has fallen by 72 dB, and longer where shaping will raise its tail. */
    void lastFor (double slowestRt60);

    /** That many channels of silence, of its length. Throws Error if that is past a kernel's limits. */
    ImpulseResponse silence (std::size_t channels, double irRate) const;

    std::uint64_t seed() const noexcept { return static_cast<std::uint64_t> (builtFrom.seed.value); }

    /** The factor for each difference between the bands' decays, which is 1 at the default damping. */
    double damping() const noexcept { return 2 * builtFrom.damping.ratio(); }

    Settings builtFrom; ///< Only the settings that the taps depend on.

private:
    double slowestBand;
};
} // namespace faltung
