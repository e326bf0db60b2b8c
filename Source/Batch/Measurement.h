#pragma once

#include "Batch/Variation.h"
#include "Kernels/MakeKernel.h"
#include "Kernels/Measuring/Decay.h"
#include "Kernels/Measuring/MaskShape.h"
#include "Kernels/Measuring/MeasurableIr.h"

namespace faltung
{
/** What `info` has to say about a kernel. */
struct Measurement
{
    struct Name
    {
        std::string file, label; ///< The label has the values of --vary. One of the two may be empty.
        Varied varied;

        std::string whole() const { return file + (file.empty() || label.empty() ? "" : ", ") + label; }
    };

    /** The cells of one line of a comparison, each with its heading. */
    using Row = std::vector<std::pair<std::string, std::string>>;

    /** A mask alone has a shape, and no decay. */
    Measurement (Name, PreparedKernel, std::optional<MaskShape>);

    std::optional<double> noiseFloorDb() const;
    std::string toTable() const;
    std::string toJson() const;
    std::string toCsv (bool withHeader) const;
    Row toRow() const;

    Name name;
    std::string routing;
    std::size_t timeZero;
    ImpulseResponse ir;
    Landmarks marks;
    double normalizingGainDb, pinkGainDb = 0, largestGainDb = 0;
    std::optional<MaskShape> mask;
    MeasurableIr measured;
    DecaySpan decaySpan;
    DecayCurve decay; ///< Empty for a mask.
    std::vector<BandAcoustics> bands;
};

std::string comparisonTable (const std::vector<Measurement::Row>&);
} // namespace faltung
