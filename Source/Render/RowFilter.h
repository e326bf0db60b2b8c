#pragma once

#include "Engine/ChunkConvolver.h"
#include "Kernels/Sources/Mask.h"

namespace faltung
{
/** Slides one mask over many rows of one length, as over an axis of an array. */
class RowFilter
{
public:
    /** The edge mode repeats the row, or is Edge::zero, which sees `outside`. */
    RowFilter (Mask, Edge, double outside, std::size_t rowLength);

    /** Both hold whole rows. It can be cancelled, and throws Error for infinity, and for NaN unless that is a gap. */
    void apply (std::span<const double> rows, double* out, bool allowsGaps) const;

private:
    void applyToRow (const double* row, double* out, Taps& margins) const;

    Mask mask;
    Edge edge;
    double outside;
    std::size_t length;
    std::optional<OfflineKernel<double>> prepared; ///< Nothing if the rows are short enough to be summed directly.
};
} // namespace faltung
