#include "Cli/Plots/Svg.h"

#include "Base/Messages/Strings.h"
#include "Files/Text/TextEncoding.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace faltung::svg
{
namespace
{
/** Of the points in one half of a pixel's width, the first, the extremes and the last give the same picture as all. */
std::vector<std::pair<double, double>> thinned (const std::vector<std::pair<double, double>>& points)
{
    std::vector<std::pair<double, double>> kept;

    for (auto first = points.begin(); first != points.end();)
    {
        const auto last =
            std::find_if (first, points.end(), [&] (const auto& point) { return point.first > first->first + 0.5; });
        const auto [top, bottom] =
            std::minmax_element (first, last, [] (const auto& a, const auto& b) { return a.second < b.second; });

        for (const auto point : std::set { first, top, bottom, last - 1 })
            kept.push_back (*point);

        first = last;
    }

    return kept;
}
} // namespace

std::string colorOf (std::size_t index, std::size_t count)
{
    constexpr std::array<std::array<double, 3>, 6> ramp {
        { { 62, 20, 110 }, { 30, 96, 200 }, { 18, 168, 168 }, { 112, 178, 40 }, { 238, 150, 20 }, { 190, 26, 34 } }
    };

    if (count < colors.size())
        return colors[index];

    const auto place = static_cast<double> (index * (ramp.size() - 1)) / static_cast<double> (count - 1);
    const auto below = std::min (static_cast<std::size_t> (place), ramp.size() - 2);
    const auto part = [&] (std::size_t c)
    { return std::lround (std::lerp (ramp[below][c], ramp[below + 1][c], place - static_cast<double> (below))); };
    return fmt::format ("#{:02x}{:02x}{:02x}", part (0), part (1), part (2));
}

Scale scaleAround (std::span<const double> values)
{
    auto low = HUGE_VAL, high = -HUGE_VAL;

    for (const auto value : values)
        if (std::isfinite (value))
            std::tie (low, high) = std::pair (std::min (low, value), std::max (high, value));

    if (low > high)
        return {};

    const auto margin =
        std::max (0.06 * (high - low), high - low > 1e-6 * std::abs (high) ? 0 : 0.01 * std::abs (high));
    return margin > 1e-300 ? Scale { low - margin, high + margin } : Scale { -1, 1 };
}

TimeAxis::TimeAxis (double firstSeconds, double lastSeconds, std::string_view what)
    : perSecond (lastSeconds - firstSeconds < 1 ? 1000 : 1),
      scale { firstSeconds * perSecond, lastSeconds * perSecond },
      name (fmt::format ("{} ({})", what, perSecond > 1 ? "ms" : "s"))
{}

Page::Page (const std::string& title, const std::string& subtitle)
    : body (label (left, 34, "start", escaped (title), R"( font-size="16" font-weight="bold")")
            + label (left, 56, "start", escaped (subtitle, 130)))
{}

void Page::addLegend (const std::vector<std::pair<std::string, std::string>>& entries)
{
    constexpr std::size_t longestName = 52;
    constexpr double letterWidth = 6.9, keyWidth = 24, gap = 14, rowHeight = 17;
    std::size_t longest = 0;

    for (const auto& [name, color] : entries)
        longest = std::max (longest, std::min (name.size(), longestName));

    const auto width = keyWidth + letterWidth * static_cast<double> (longest) + gap;
    const auto columns = static_cast<std::size_t> ((right - left + gap) / width);
    body += "<g id=\"legend\">\n";

    for (std::size_t i = 0; i < entries.size(); ++i)
    {
        const auto row = i / columns;
        const auto x = left + width * static_cast<double> (i % columns),
                   y = nextTop - 28 + rowHeight * static_cast<double> (row);
        body += fmt::format ("<rect x=\"{:.1f}\" y=\"{:.1f}\" width=\"18\" height=\"4\" fill=\"{}\"/>\n", x, y - 6,
                             entries[i].second);
        body += label (x + keyWidth, y, "start", escaped (entries[i].first, longestName));
    }

    body += "</g>\n";
    nextTop += rowHeight * std::ceil (static_cast<double> (entries.size()) / static_cast<double> (columns));
}

std::string Page::finish() const
{
    return fmt::format ("<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} "
                        "{1}\" font-family=\"sans-serif\" font-size=\"12\" fill=\"#252a31\">\n<rect width=\"{0}\" "
                        "height=\"{1}\" fill=\"#fff\"/>\n{2}</svg>\n",
                        pageWidth, nextTop - 32, body);
}

std::string escaped (std::string name, std::size_t longest)
{
    const auto text = printable (asUtf8 (std::move (name)));

    auto first = text.size() > longest ? text.size() - longest : 0;

    while (first < text.size() && (text[first] & 0xc0) == 0x80)
        ++first;

    std::string result = first > 0 ? "..." : "";

    for (const char c : text.substr (first))
        result += c == '&' ? "&amp;" : (c == '<' ? "&lt;" : (c == '>' ? "&gt;" : std::string (1, c)));

    return result;
}

std::string label (double x, double y, std::string_view anchor, std::string_view text, std::string_view attributes)
{
    return fmt::format ("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\"{}>{}</text>\n", x, y, anchor, attributes,
                        text);
}

Panel::Panel (Page& page, std::string_view title, const Scale& across, std::string_view acrossName, const Scale& up,
              std::string_view upName)
    : svg (page.body), top (std::exchange (page.nextTop, page.nextTop + panelPitch)), x (across), y (up)
{
    svg += label (left, top - 10, "start", title, R"( font-size="14" font-weight="bold")");

    for (const auto tick : x.ticks (10))
    {
        svg += fmt::format ("<path d=\"M{:.1f} {}v{}\" stroke=\"#e2e5e9\"/>\n", xOf (tick), top, panelHeight);
        svg += label (xOf (tick), top + panelHeight + 16, "middle", x.label (tick));
    }

    for (const auto tick : y.ticks (6))
    {
        svg += fmt::format ("<path d=\"M{} {:.1f}H{}\" stroke=\"#e2e5e9\"/>\n", left, yOf (tick), right);
        svg += label (left - 7, yOf (tick) + 4, "end", y.label (tick));
    }

    svg += fmt::format ("<rect x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" fill=\"none\" stroke=\"#8a929c\"/>\n", left,
                        top, right - left, panelHeight);
    svg += label ((left + right) / 2, top + panelHeight + 34, "middle", acrossName);
    svg += label (-top - panelHeight / 2, 18, "middle", upName, R"svg( transform="rotate(-90)")svg");
}

void Panel::draw (const std::vector<double>& values, std::string_view color, double from, double to) const
{
    const Scale extent { from, to, x.isLogarithmic };
    std::vector<double> across;

    while (across.size() < values.size())
        across.push_back (extent.valueAt (static_cast<double> (across.size())
                                          / static_cast<double> (std::max<std::size_t> (values.size(), 2) - 1)));

    drawPoints (across, values, color);
}

void Panel::drawPoints (std::span<const double> across, std::span<const double> values, std::string_view color) const
{
    const auto isInside = [&] (std::size_t i) { return i < values.size() && values[i] > y.low; };
    std::vector<std::pair<double, double>> run;
    std::string path;

    const auto endRun = [&]
    {
        auto command = 'M';

        for (const auto& [pointX, pointY] : thinned (std::exchange (run, {})))
            path += fmt::format ("{}{:.1f} {:.1f}", std::exchange (command, 'L'), pointX, pointY);

        path += command == 'L' ? "h0" : "";
    };

    for (std::size_t i = 0; i < values.size(); ++i)
    {
        if (std::isnan (values[i]) || ! (isInside (i - 1) || isInside (i)))
            endRun();

        if (! std::isnan (values[i]) && (isInside (i - 1) || isInside (i) || isInside (i + 1)))
            run.emplace_back (xOf (across[i]), yOf (values[i]));
    }

    endRun();
    svg += fmt::format ("<path d=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"{}\" stroke-opacity=\"0.8\" "
                        "stroke-linejoin=\"round\" stroke-linecap=\"round\"/>\n",
                        path, color, values.size() == 1 ? 6 : 1.3);
}

void Panel::drawDots (std::span<const double> across, std::span<const double> values, std::string_view color) const
{
    for (std::size_t i = 0; i < values.size(); ++i)
        if (std::isfinite (values[i]))
            svg += fmt::format ("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"2.2\" fill=\"{}\"/>\n", xOf (across[i]),
                                yOf (values[i]), color);
}

void Panel::fill (const std::vector<double>& lows, const std::vector<double>& highs, std::string_view color,
                  double to) const
{
    std::string path;

    for (std::size_t step = 0; step < 2 * lows.size(); ++step)
    {
        const auto i = step < lows.size() ? step : 2 * lows.size() - 1 - step;
        path += fmt::format (
            "{}{:.1f} {:.1f}", step == 0 ? 'M' : 'L',
            std::lerp (left, xOf (to), (static_cast<double> (i) + 0.5) / static_cast<double> (lows.size())),
            yOf (step < lows.size() ? highs[i] : lows[i]));
    }

    svg += fmt::format ("<path d=\"{0}z\" fill=\"{1}\" stroke=\"{1}\" stroke-width=\"0.4\" opacity=\"0.75\"/>\n", path,
                        color);
}

void Panel::shade (std::string_view id, const std::vector<std::vector<double>>& rows, int rangeDb, double to) const
{
    constexpr int stepDb = 10;
    const auto height = panelHeight / static_cast<double> (rows.size());
    const auto shadeOf = [rangeDb] (int below)
    {
        const auto part = [&] (double dark, double light)
        { return std::lround (std::lerp (dark, light, std::pow (below / (rangeDb - 1.0 * stepDb), 0.9))); };
        return fmt::format ("#{:02x}{:02x}{:02x}", part (4, 222), part (36, 236), part (92, 249));
    };

    svg += fmt::format ("<g id=\"{}\" shape-rendering=\"crispEdges\">\n", id);

    // Each shade is one path of runs, over the lighter ones.
    for (auto below = rangeDb - stepDb; below >= 0; below -= stepDb)
    {
        const auto isIn = [below] (double level) { return level > -below - stepDb; };
        std::string path;

        for (std::size_t r = 0; r < rows.size(); ++r)
        {
            const auto& row = rows[r];
            const auto width = (xOf (to) - left) / static_cast<double> (row.size());

            for (auto from = std::find_if (row.begin(), row.end(), isIn); from != row.end();)
            {
                const auto end = std::find_if_not (from, row.end(), isIn);
                path += fmt::format ("M{:.1f} {:.1f}h{:.1f}", left + width * static_cast<double> (from - row.begin()),
                                     top + panelHeight - height * (static_cast<double> (r) + 0.5),
                                     width * static_cast<double> (end - from));
                from = std::find_if (end, row.end(), isIn);
            }
        }

        const auto keyX = right - 36.0 * (rangeDb - below) / stepDb - 20;
        svg += fmt::format ("<path d=\"{}\" stroke=\"{}\" stroke-width=\"{:.1f}\"/>\n", path, shadeOf (below),
                            height + 0.2);
        svg += fmt::format ("<rect x=\"{}\" y=\"{}\" width=\"36\" height=\"7\" fill=\"{}\"/>\n", keyX, top - 12,
                            shadeOf (below));
        svg += label (keyX, top - 16, "middle", std::to_string (-below));
    }

    svg += label (right, top - 5, "end", "dB") + "</g>\n";
}

void Panel::markColumn (std::string_view id, std::string_view name, double across) const
{
    svg += fmt::format ("<line id=\"{0}\" x1=\"{1:.1f}\" x2=\"{1:.1f}\" y1=\"{2}\" y2=\"{3}\" stroke=\"#252a31\" "
                        "stroke-dasharray=\"2 3\"/>\n",
                        id, xOf (across), top, top + panelHeight);
    svg += label (std::min (xOf (across) + 4, right - 40), top + panelHeight - 6, "start", name);
}

void Panel::markStretch (std::string_view id, std::string_view name, double from, double to) const
{
    svg += fmt::format ("<rect id=\"{}\" x=\"{:.1f}\" y=\"{}\" width=\"{:.1f}\" height=\"{}\" fill=\"#f5b454\" "
                        "fill-opacity=\"0.3\"/>\n",
                        id, xOf (from), top, xOf (to) - xOf (from), panelHeight);
    svg += label (std::min (xOf (to) + 4, right - 60), top + panelHeight - 22, "start", name, R"( fill="#a86a08")");
}

void Panel::markLevel (std::string_view id, std::string_view name, double from, double up) const
{
    svg += fmt::format ("<line id=\"{0}\" x1=\"{1:.1f}\" x2=\"{2}\" y1=\"{3:.1f}\" y2=\"{3:.1f}\" stroke=\"#252a31\" "
                        "stroke-dasharray=\"6 3\"/>\n",
                        id, xOf (from), right, yOf (up));
    svg += label (right - 6, std::max (yOf (up) - 26, top + 14), "end", name);
}

double Panel::xOf (double value) const
{
    return left + std::clamp (x.fractionOf (value), 0.0, 1.0) * (right - left);
}

double Panel::yOf (double value) const
{
    return top + panelHeight * (1 - (value > y.low ? std::min (1.0, y.fractionOf (value)) : 0));
}
} // namespace faltung::svg
