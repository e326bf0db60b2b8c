#include "Cli/Plot.h"

#include "Cli/Console.h"
#include "Files/Text/TextEncoding.h"
#include "Kernels/Measuring/Level.h"
#include "Kernels/Measuring/Scale.h"
#include "Settings/Error.h"

#include <algorithm>
#include <array>

namespace faltung
{
namespace
{
constexpr double pageWidth = 900, left = 72, right = 872, panelHeight = 170, panelPitch = 256, firstTop = 108;
constexpr std::size_t curvePoints = 800;
constexpr std::array colors { "#1668b8", "#e0701a", "#2a9258", "#b03a8c", "#6a58c8", "#8a6a2a", "#159aa8", "#666666" };

/** Whatever the name holds stays text. */
std::string escaped (std::string name)
{
    constexpr std::size_t longest = 84;
    std::replace_if (
        name.begin(), name.end(), [] (char c) { return static_cast<unsigned char> (c) < ' '; }, '?');
    const auto text = decodeText (" " + name).value_or (" ").substr (1);

    auto first = text.size() > longest ? text.size() - longest : 0;

    while (first < text.size() && (text[first] & 0xc0) == 0x80)
        ++first;

    std::string result = first > 0 ? "..." : "";

    for (const char c : text.substr (first))
        result += c == '&' ? "&amp;" : (c == '<' ? "&lt;" : (c == '>' ? "&gt;" : std::string (1, c)));

    return result;
}

std::string label (double x, double y, std::string_view anchor, std::string_view text, std::string_view more = {})
{
    return fmt::format ("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\"{}>{}</text>\n", x, y, anchor, more, text);
}

class Panel
{
public:
    Panel (std::string& page, int row, std::string_view title, const Scale& across, std::string_view acrossName,
           const Scale& up, std::string_view upName)
        : svg (page), top (firstTop + row * panelPitch), x (across), y (up)
    {
        svg += label (left, top - 10, "start", title, R"( font-size="14" font-weight="bold")");

        for (const auto tick : x.ticks (10))
        {
            svg += fmt::format ("<path d=\"M{:.1f} {}v{}\" stroke=\"#e2e5e9\"/>\n", xOf (x.shareOf (tick)), top,
                                panelHeight);
            svg += label (xOf (x.shareOf (tick)), top + panelHeight + 16, "middle", x.label (tick));
        }

        for (const auto tick : y.ticks (6))
        {
            svg += fmt::format ("<path d=\"M{} {:.1f}H{}\" stroke=\"#e2e5e9\"/>\n", left, yOf (tick), right);
            svg += label (left - 7, yOf (tick) + 4, "end", y.label (tick));
        }

        svg += fmt::format ("<rect x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" fill=\"none\" stroke=\"#8a929c\"/>\n",
                            left, top, right - left, panelHeight);
        svg += label ((left + right) / 2, top + panelHeight + 34, "middle", acrossName);
        svg += label (-top - panelHeight / 2, 18, "middle", upName, R"svg( transform="rotate(-90)")svg");
    }

    /** The values are evenly spread, from the left edge over `extent` of the width. The line ends where it leaves the
     * panel. */
    void draw (const std::vector<double>& values, std::size_t color, double extent = 1) const
    {
        std::string path;
        const auto isInside = [&] (std::size_t i) { return i < values.size() && values[i] > y.low; };

        for (std::size_t i = 0; i < values.size(); ++i)
            if (isInside (i - 1) || isInside (i) || isInside (i + 1))
                path +=
                    fmt::format ("{}{:.1f} {:.1f}", path.empty() || ! (isInside (i - 1) || isInside (i)) ? 'M' : 'L',
                                 xOf (extent * static_cast<double> (i)
                                      / static_cast<double> (std::max<std::size_t> (values.size(), 2) - 1)),
                                 yOf (values[i]));

        svg += fmt::format ("<path d=\"{}{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"{}\" stroke-opacity=\"0.8\" "
                            "stroke-linejoin=\"round\" stroke-linecap=\"round\"/>\n",
                            path, path.empty() ? "" : "h0", colors[color], values.size() == 1 ? 6 : 1.3);
    }

private:
    static double xOf (double share) { return left + share * (right - left); }
    double yOf (double value) const
    {
        return top + panelHeight * (1 - (value > y.low ? std::min (1.0, y.shareOf (value)) : 0));
    }

    std::string& svg;
    double top;
    Scale x, y;
};

struct TimeAxis
{
    Scale scale;
    std::string name;
};

TimeAxis timeAxis (const Response& response, double firstFrame, double lastFrame, std::string_view what)
{
    const auto isShort = lastFrame - firstFrame < response.rate;
    const auto unit = (isShort ? 1000 : 1) / response.rate;
    return { { firstFrame * unit, std::max (lastFrame, firstFrame + 1) * unit },
             fmt::format ("{} ({})", what, isShort ? "ms" : "s") };
}

/** A kernel so short that its taps can be told apart is drawn tap by tap, with their signs. */
void drawEnvelope (std::string& svg, const Measurement& measurement, std::size_t channels)
{
    const auto& response = measurement.response;
    const auto zero = static_cast<double> (measurement.timeZero);
    const auto time = timeAxis (response, -zero, static_cast<double> (response.frames() - 1) - zero, "Time");
    const auto peak = response.peak();

    if (response.frames() <= 2 * curvePoints)
    {
        const auto isPositive =
            std::all_of (response.channels.begin(), response.channels.end(),
                         [] (const Taps& taps) { return *std::min_element (taps.begin(), taps.end()) >= 0; });
        const Panel panel (svg, 0, "Envelope, tap by tap", time.scale, time.name,
                           { (isPositive ? -0.04 : -1.1) * peak, 1.1 * peak + 1e-300 }, "Amplitude");

        for (std::size_t c = 0; c < channels; ++c)
            panel.draw (response.channels[c], c);

        return;
    }

    const Panel panel (svg, 0, "Envelope", time.scale, time.name, Scale::decibelsBelow (toDecibels (peak), 100),
                       "Level (dB)");

    for (std::size_t c = 0; c < channels; ++c)
    {
        auto curve = envelopeCurve (response.channels[c], curvePoints);
        std::transform (curve.begin(), curve.end(), curve.begin(), toDecibels);
        panel.draw (curve, c);
    }
}

void drawMagnitude (std::string& svg, const Response& response, std::size_t channels)
{
    const Scale hertz { std::min (10.0, response.rate / 2000), response.rate / 2, true };
    std::vector<std::vector<double>> curves;
    double highest = -300;

    for (std::size_t c = 0; c < channels; ++c)
        for (const auto level : curves.emplace_back (
                 magnitudeCurve (response.channels[c], response.rate, hertz.low, hertz.high, curvePoints / 2)))
            highest = std::max (highest, level);

    const Panel panel (svg, 1, "Magnitude response", hertz, "Frequency (Hz)", Scale::decibelsBelow (highest, 80),
                       "Gain (dB)");

    for (std::size_t c = 0; c < channels; ++c)
        panel.draw (curves[c], c);
}

void drawDecay (std::string& svg, const Measurement& measurement)
{
    const auto frames = measurement.decay.frames();
    const auto points = std::min (frames, curvePoints);
    const auto time = timeAxis (measurement.response, 0, static_cast<double> (frames) - 1, "Time after the onset");
    std::vector<double> curve;

    for (std::size_t i = 0; i < points; ++i)
        curve.push_back (measurement.decay.levelDb (i * (frames - 1) / std::max<std::size_t> (points - 1, 1)));

    Panel (svg, 2, "Decay curve, all channels", time.scale, time.name, { -80, 3 }, "Energy left (dB)")
        .draw (curve, colors.size() - 1);
}
} // namespace

std::string plotAsSvg (const Measurement& measurement)
{
    const auto& response = measurement.response;
    const auto channels = std::min (response.channels.size(), colors.size());
    const auto rt60 = measurement.decay.reverberationTime();

    auto svg = fmt::format ("<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} "
                            "{1}\" font-family=\"sans-serif\" font-size=\"12\" fill=\"#252a31\">\n<rect width=\"{0}\" "
                            "height=\"{1}\" fill=\"#fff\"/>\n",
                            pageWidth, firstTop + 3 * panelPitch - 32);
    svg += label (left, 34, "start", escaped (measurement.title), R"( font-size="16" font-weight="bold")");
    svg += label (left, 56, "start",
                  fmt::format ("{}, {} at {} Hz ({}){}", counted (response.channels.size(), "channel"),
                               counted (response.frames(), "tap"), response.rate,
                               describeSeconds (static_cast<double> (response.frames()) / response.rate),
                               rt60 ? ", RT60 " + describeSeconds (*rt60) : ""));

    for (std::size_t c = 0; c < channels && channels > 1; ++c)
        svg += label (right - 72 * static_cast<double> (channels - 1 - c), firstTop - 10, "end",
                      fmt::format ("Channel {}", c + 1), fmt::format (" fill=\"{}\"", colors[c]));

    drawEnvelope (svg, measurement, channels);
    drawMagnitude (svg, response, channels);
    drawDecay (svg, measurement);
    return svg + "</svg>\n";
}
} // namespace faltung
