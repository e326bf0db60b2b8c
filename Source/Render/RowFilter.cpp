#include "Render/RowFilter.h"

#include "Base/Checkpoint.h"
#include "Base/Messages/Diagnostic.h"
#include "Engine/ConvolveSpans.h"
#include "Engine/StreamConvolver.h"
#include "Render/Edges.h"

namespace faltung
{
RowFilter::RowFilter (Mask given, Edge itsEdge, double beyond, std::size_t rowLength)
    : mask (std::move (given)), edge (itsEdge), outside (beyond), length (rowLength)
{
    if (length * mask.taps.size() <= mostDirectProducts)
        return;

    Kernel kernel (1, 1);
    kernel.setPath (0, 0, mask.taps);
    prepared.emplace (kernel,
                      OfflinePlan::choose (KernelShape::of (kernel), sizeof (double), length + mask.taps.size()));
}

void RowFilter::apply (std::span<const double> rows, double* out, bool allowsGaps) const
{
    Taps margins;

    for (; ! rows.empty(); rows = rows.subspan (length), out += length)
    {
        checkpoint();
        const auto row = rows.first (length);

        if (areFinite (row))
            applyToRow (row.data(), out, margins);
        else if (std::any_of (row.begin(), row.end(), [] (double value) { return std::isinf (value); }))
            throw Error ("a value to smooth is infinite; fix it");
        else if (! allowsGaps)
            throw Error ("a value to smooth is NaN").withFixes ({ { "gaps", "renormalize", "smooths across it" } });
        else
            std::copy_n (smoothOverGaps ({ row.begin(), row.end() }, mask, edge, outside).begin(), length, out);
    }
}

void RowFilter::applyToRow (const double* row, double* out, Taps& margins) const
{
    const auto reach = mask.taps.size() - 1, before = reach - mask.center;
    margins.resize (reach);

    for (std::size_t i = 0; i < reach; ++i)
        margins[i] = repeatsInput (edge) ? row[frameAt (static_cast<std::int64_t> (i < before ? i : i + length)
                                                            - static_cast<std::int64_t> (before),
                                                        length, edge)]
                                         : outside;

    if (! prepared)
    {
        margins.insert (margins.begin() + static_cast<std::ptrdiff_t> (before), row, row + length);
        std::fill_n (out, length, 0.0);

        for (std::size_t k = 0; k <= reach; ++k)
            for (std::size_t n = 0; n < length; ++n)
                out[n] += mask.taps[k] * margins[n + reach - k];

        return;
    }

    auto unwanted = reach;
    StreamConvolver<double> convolver (*prepared,
                                       [&] (const double* const* channels, std::size_t frames)
                                       {
                                           checkpoint();
                                           const auto skipped = std::min (frames, unwanted);
                                           unwanted -= skipped;
                                           out = std::copy (channels[0] + skipped, channels[0] + frames, out);
                                       });

    for (const auto& [first, count] : { std::pair<const double*, std::size_t> (margins.data(), before),
                                        { row, length },
                                        { margins.data() + before, mask.center } })
        convolver.push (&first, count);

    convolver.finish (0);
}
} // namespace faltung
