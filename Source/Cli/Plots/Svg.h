#pragma once

#include "Kernels/Measuring/Scale.h"

#include <array>
#include <span>

/** The pieces of a page of plots. */
namespace faltung::svg
{
inline constexpr double pageWidth = 900, left = 72, right = 872, panelHeight = 170, panelPitch = 256, firstTop = 108;
inline constexpr std::array colors { "#1668b8", "#e0701a", "#2a9258", "#b03a8c",
                                     "#6a58c8", "#8a6a2a", "#159aa8", "#666666" };

inline constexpr std::string_view gray = "#9aa1aa";

/** The color of one curve among `count`. More than can be told apart by hue run through a ramp, in their order. */
std::string colorOf (std::size_t index, std::size_t count);

/** Whatever the name holds stays text. A long one loses its beginning. */
std::string escaped (std::string name, std::size_t longest = 84);

/** From the least to the greatest of the finite values, with a margin. */
Scale scaleAround (std::span<const double> values);

struct TimeAxis
{
    /** In milliseconds if that is less than a second. */
    TimeAxis (double firstSeconds, double lastSeconds, std::string_view what = "Time");

    double perSecond;
    Scale scale;
    std::string name;
};

/** A title, perhaps a legend, and then panels from the top down. */
class Page
{
public:
    Page (const std::string& title, const std::string& subtitle);

    /** Each entry is a name and a color. It comes before the panels. */
    void addLegend (const std::vector<std::pair<std::string, std::string>>&);

    std::string finish() const;

    std::string body;
    double nextTop = firstTop;
};

std::string label (double x, double y, std::string_view anchor, std::string_view text,
                   std::string_view attributes = {});

/** A frame with two scales, which is added to the page together with all that is drawn in it. */
class Panel
{
public:
    Panel (Page&, std::string_view title, const Scale& across, std::string_view acrossName, const Scale& up,
           std::string_view upName);

    /** The values are evenly spread over the width, or from one value of the scale to another. */
    void draw (const std::vector<double>& values, std::string_view color) const { draw (values, color, x.low, x.high); }
    void draw (const std::vector<double>& values, std::string_view color, double from, double to) const;

    /** A line through points in rising order, however many. It breaks at NaN, and where it leaves the panel below. */
    void drawPoints (std::span<const double> across, std::span<const double> values, std::string_view color) const;

    /** A dot for each point. */
    void drawDots (std::span<const double> across, std::span<const double> values, std::string_view color) const;

    /** The area between two curves that run evenly from the left edge to `to`. */
    void fill (const std::vector<double>& lows, const std::vector<double>& highs, std::string_view color,
               double to) const;

    /** Rows from the bottom up, of decibels from 0 down to `rangeDb` below, as ever lighter shades. They reach from the
        left edge to `to`, and have a key.
    */
    void shade (std::string_view id, const std::vector<std::vector<double>>& rows, int rangeDb, double to) const;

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
