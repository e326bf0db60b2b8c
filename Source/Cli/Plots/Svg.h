#pragma once

#include "Kernels/Measuring/Scale.h"

#include <array>

/** The pieces of a page of plots. */
namespace faltung::svg
{
inline constexpr double pageWidth = 900, left = 72, right = 872, panelHeight = 170, panelPitch = 256, firstTop = 108;
inline constexpr std::array colors { "#1668b8", "#e0701a", "#2a9258", "#b03a8c",
                                     "#6a58c8", "#8a6a2a", "#159aa8", "#666666" };

/** Whatever the name holds stays text. A long one loses its beginning. */
std::string escaped (std::string name);

std::string label (double x, double y, std::string_view anchor, std::string_view text,
                   std::string_view attributes = {});

/** A frame with two scales, which is added to the page together with all that is drawn in it. */
class Panel
{
public:
    Panel (std::string& page, int row, std::string_view title, const Scale& across, std::string_view acrossName,
           const Scale& up, std::string_view upName);

    /** The values are evenly spread over the width. The line ends where it leaves the panel. */
    void draw (const std::vector<double>& values, std::size_t color) const;

    /** Rows from the bottom up, of decibels from 0 down to `rangeDb` below, as ever lighter shades. With a key. */
    void shade (std::string_view id, const std::vector<std::vector<double>>& rows, int rangeDb) const;

    /** The coordinates of these marks are values on the panel's scales. */
    void markColumn (std::string_view id, std::string_view name, double across) const;
    void markStretch (std::string_view id, std::string_view name, double from, double to) const;
    void markLevel (std::string_view id, std::string_view name, double from, double up) const;

private:
    double xOf (double value) const;
    double yOf (double value) const;

    std::string& svg;
    double top;
    Scale x, y;
};
} // namespace faltung::svg
