#pragma once

#include "Kernels/MakeKernel.h"
#include "Kernels/Measuring/Decay.h"
#include "Kernels/Measuring/MeasurableIr.h"

namespace faltung
{
/** What `info` has to say about a kernel. */
struct Measurement
{
    Measurement (std::string title, const PreparedKernel&);

    std::optional<double> noiseFloorDb() const;
    std::string toTable() const;
    std::string toJson() const;

    std::string title, routing;
    ImpulseResponse ir;
    std::size_t timeZero;
    double normalizingGainDb, pinkGainDb, largestGainDb;
    MeasurableIr measured;
    DecayCurve decay;
    std::vector<BandAcoustics> bands;
};
} // namespace faltung
