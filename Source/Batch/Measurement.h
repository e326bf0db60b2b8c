#pragma once

#include "Batch/Variation.h"
#include "Kernels/MakeKernel.h"
#include "Kernels/Measuring/Decay.h"
#include "Kernels/Measuring/MaskShape.h"
#include "Kernels/Measuring/MeasurableIr.h"

#include <future>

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

    struct Gain
    {
        double pinkDb, largestDb;
    };

    /** A mask alone has a shape, and no decay. */
    Measurement (Name, PreparedKernel, std::optional<MaskShape>);

    Measurement (const Measurement&) = delete;
    Measurement& operator= (const Measurement&) = delete;

    std::optional<double> noiseFloorDb() const;
    std::string toTable() const;
    std::string toJson() const;
    std::string toCsv (bool withHeader) const;
    Row toRow() const;

    Name name;
    std::string routing;
    std::size_t timeZero;
    ImpulseResponse ir;
    std::shared_future<Gain> gain; ///< It is found from `ir` while the decay is measured.
    Landmarks marks;
    double normalizingGainDb;
    std::optional<MaskShape> mask;
    MeasurableIr measured;
    DecaySpan decaySpan;
    DecayCurve decay; ///< Empty for a mask.
    std::vector<BandAcoustics> bands;
};

std::string comparisonTable (const std::vector<Measurement::Row>&);
} // namespace faltung
