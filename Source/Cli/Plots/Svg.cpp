#include "Cli/Svg.h"

#include "Base/Messages/Strings.h"
#include "Files/Text/TextEncoding.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace faltung::svg
{
std::string escaped (std::string name)
{
    constexpr std::size_t longest = 84;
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

Panel::Panel (std::string& page, int row, std::string_view title, const Scale& across, std::string_view acrossName,
              const Scale& up, std::string_view upName)
    : svg (page), top (firstTop + row * panelPitch), x (across), y (up)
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

void Panel::draw (const std::vector<double>& values, std::size_t color) const
{
    std::string path;
    const auto isInside = [&] (std::size_t i) { return i < values.size() && values[i] > y.low; };

    for (std::size_t i = 0; i < values.size(); ++i)
        if (isInside (i - 1) || isInside (i) || isInside (i + 1))
            path += fmt::format ("{}{:.1f} {:.1f}", path.empty() || ! (isInside (i - 1) || isInside (i)) ? 'M' : 'L',
                                 left
                                     + (right - left)
                                           * (static_cast<double> (i)
                                              / static_cast<double> (std::max<std::size_t> (values.size(), 2) - 1)),
                                 yOf (values[i]));

    svg += fmt::format ("<path d=\"{}{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"{}\" stroke-opacity=\"0.8\" "
                        "stroke-linejoin=\"round\" stroke-linecap=\"round\"/>\n",
                        path, path.empty() ? "" : "h0", colors[color], values.size() == 1 ? 6 : 1.3);
}

void Panel::shade (std::string_view id, const std::vector<std::vector<double>>& rows, int rangeDb) const
{
    constexpr int stepDb = 10;
    const auto height = panelHeight / static_cast<double> (rows.size());
    const auto colorOf = [rangeDb] (int below)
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
            const auto width = (right - left) / static_cast<double> (row.size());

            for (auto from = std::find_if (row.begin(), row.end(), isIn); from != row.end();)
            {
                const auto to = std::find_if_not (from, row.end(), isIn);
                path += fmt::format ("M{:.1f} {:.1f}h{:.1f}", left + width * static_cast<double> (from - row.begin()),
                                     top + panelHeight - height * (static_cast<double> (r) + 0.5),
                                     width * static_cast<double> (to - from));
                from = std::find_if (to, row.end(), isIn);
            }
        }

        const auto keyX = right - 36.0 * (rangeDb - below) / stepDb - 20;
        svg += fmt::format ("<path d=\"{}\" stroke=\"{}\" stroke-width=\"{:.1f}\"/>\n", path, colorOf (below),
                            height + 0.2);
        svg += fmt::format ("<rect x=\"{}\" y=\"{}\" width=\"36\" height=\"7\" fill=\"{}\"/>\n", keyX, top - 12,
                            colorOf (below));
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
