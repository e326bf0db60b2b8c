#pragma once

#include "Kernels/ImpulseResponse.h"

namespace faltung
{
/** A sparse matrix of gains, from one set of channels to another. It picks, decodes, and mixes up or down. */
struct ChannelMatrix
{
    struct Entry
    {
        std::size_t from, to;
        double gain = 1;

        bool operator== (const Entry&) const = default;
    };

    static ChannelMatrix identity (std::size_t channels);

    /** Adds an output that is a copy of one input. */
    void addOutput (std::size_t from, double gain = 1) { entries.push_back ({ from, outputs++, gain }); }

    /** The number of input channels, up to the last one that it reads. */
    std::size_t inputs() const noexcept;

    /** The product: this matrix first, and then `next`. */
    ChannelMatrix then (const ChannelMatrix& next) const;

    /** Throws Error if the result would be past a kernel's limits. */
    ImpulseResponse apply (const ImpulseResponse&) const;
    ImpulseResponse apply (ImpulseResponse&&) const; ///< The identity then needs no second copy.

    bool operator== (const ChannelMatrix&) const = default;

    std::size_t outputs = 0;
    std::vector<Entry> entries;
};
} // namespace faltung
