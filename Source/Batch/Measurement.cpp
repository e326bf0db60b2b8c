#include "Batch/Measurement.h"

#include "Base/Messages/Diagnostic.h"
#include "Base/Threads.h"
#include "Batch/Json.h"
#include "Kernels/Measuring/Level.h"

namespace faltung
{
namespace
{
std::string cell (const std::optional<double>& value, int decimals)
{
    return value ? fmt::format ("{:.{}f}", *value, decimals) : "-";
}

std::optional<double> times (const std::optional<double>& value, double factor)
{
    return value ? std::optional (*value * factor) : std::nullopt;
}

std::string csvCell (std::string_view given)
{
    auto text = printable (given);

    if (text.find_first_of (",\"") == std::string::npos)
        return text;

    for (auto at = text.find ('"'); at != std::string::npos; at = text.find ('"', at + 2))
        text.insert (at, 1, '"');

    return '"' + text + '"';
}

std::string csvCells (std::initializer_list<std::optional<double>> values)
{
    std::string text;

    for (const auto& value : values)
        text += value ? fmt::format (",{:.6g}", *value) : ",";

    return text;
}

/** The octaves, with none of their figures. */
std::vector<BandAcoustics> emptyOctaves (double rate)
{
    return measureOctaves ({ { { 0.0 } }, rate });
}

std::string describeMask (const MaskShape& mask, std::size_t delay, double rate)
{
    return fmt::format ("Sigma        {}\nCutoff       {}\nDelay        {} ({}), which apply takes out\n",
                        mask.sigmaFrames ? fmt::format ("{:.6g} frames ({})", *mask.sigmaFrames,
                                                        describeSeconds (*mask.sigmaFrames / rate))
                                         : "- (some weights are negative)",
                        mask.cutoffHz ? fmt::format ("{:.5g} Hz, where the smoothing is 3 dB down", *mask.cutoffHz)
                                      : "- (it never falls by 3 dB)",
                        counted (delay, "frame"), describeSeconds (static_cast<double> (delay) / rate));
}

Measurement::Gain gainOf (const ImpulseResponse& ir, double outputs)
{
    const auto gain = powerGain (ir, ir.rate / 2);
    return { 10 * std::log10 (gain.pink / outputs),
             toDecibels (gain.largestMagnitude ? *gain.largestMagnitude : largestMagnitude (ir)) };
}

/** Frees the kernel, so that the next copy of a large set can have its memory. */
ImpulseResponse takeIr (PreparedKernel& prepared)
{
    auto ir = prepared.toIr();
    prepared.kernel = Kernel (1, 1);
    return ir;
}
} // namespace

Measurement::Measurement (Name given, PreparedKernel prepared, std::optional<MaskShape> shape)
    : name (std::move (given)), routing (prepared.plan.wiring.name), timeZero (prepared.kernel.timeZero()),
      ir (takeIr (prepared)),
      gain (inBackground ([this, outputs = prepared.plan.wiring.differentOutputs()] { return gainOf (ir, outputs); })),
      marks (ir), normalizingGainDb (prepared.found.gainDb), mask (shape), measured (ir),
      decaySpan (mask ? DecaySpan { marks.onset, 0 } : DecaySpan::find (measured.ir)), decay (measured.ir, decaySpan),
      bands (mask ? emptyOctaves (ir.rate) : measureOctaves (measured.ir, decaySpan))
{}

std::optional<double> Measurement::noiseFloorDb() const
{
    const auto floor = decay.noiseFloor();
    return floor ? std::optional (toDecibels (*floor)) : std::nullopt;
}

std::string Measurement::toTable() const
{
    const auto time = [this] (std::size_t frames) { return describeSeconds (static_cast<double> (frames) / ir.rate); };
    const auto rt60 = decay.reverberationTime();

    auto text = fmt::format ("Kernel       {}\nChannels     {} ({})\nRate         {} Hz\nLength       {} ({})\n",
                             printable (name.whole()), ir.channels.size(), routing, ir.rate,
                             counted (ir.frames(), "frame"), time (ir.frames()));
    const auto gainLine = fmt::format ("Gain         {:+.1f} dB for pink noise, {:+.1f} dB at most\n",
                                       gain.get().pinkDb, gain.get().largestDb);

    if (mask)
        return text + gainLine + describeMask (*mask, timeZero, ir.rate);

    text += fmt::format ("Peak         {:+.1f} dB at frame {} ({})\n", toDecibels (marks.peak), marks.peakFrame,
                         time (marks.peakFrame));
    text += fmt::format ("Onset        frame {} ({})\n", decay.onset(), time (decay.onset()));
    text += timeZero > 0 ? fmt::format ("Time zero    frame {} ({})\n", timeZero, time (timeZero)) : "";
    text += gainLine + fmt::format ("Normalized   by {:+.1f} dB\n", normalizingGainDb);

    if (const auto floor = noiseFloorDb())
        text += fmt::format ("Noise floor  {:+.1f} dB, which is {:.0f} dB below the peak, from {} on\n", *floor,
                             toDecibels (marks.peak) - *floor, time (decay.onset() + decay.frames()));

    text += fmt::format ("RT60         {}\n",
                         rt60 ? describeSeconds (*rt60) : "- (the decay is too short or too noisy to tell)");

    if (const auto direct = directToReverberantDb (measured.ir, decay))
        text += fmt::format ("Direct       {:+.1f} dB against the reverberation\n", *direct);

    text += measured.isAudibleBand
                ? "Measured     from 20 Hz to 20 kHz, since noise outside that band hides the decay\n"
                : "";

    constexpr auto row = "{:>9}{:>9}{:>9}{:>9}{:>9}{:>9}{:>9}{:>11}\n";
    text += "\n" + fmt::format (row, "Octave Hz", "EDT s", "T20 s", "T30 s", "C50 dB", "C80 dB", "D50", "Center ms");

    for (const auto& band : bands)
        text += fmt::format (row, band.hertz, cell (band.edt, 2), cell (band.t20, 2), cell (band.t30, 2),
                             cell (band.c50, 1), cell (band.c80, 1), cell (band.d50, 2),
                             cell (times (band.centerTime, 1000), 0));

    return text;
}

std::string Measurement::toJson() const
{
    auto octaves = Json::array();

    for (const auto& band : bands)
        octaves.push_back ({ { "hz", std::lround (band.hertz) },
                             { "edt_s", orNull (band.edt) },
                             { "t20_s", orNull (band.t20) },
                             { "t30_s", orNull (band.t30) },
                             { "c50_db", orNull (band.c50) },
                             { "c80_db", orNull (band.c80) },
                             { "d50", orNull (band.d50) },
                             { "center_time_s", orNull (band.centerTime) } });

    const auto sigma = mask ? mask->sigmaFrames : std::nullopt;

    return toLine ({ { "file", name.file },
                     { "varied", toJsonObject (name.varied) },
                     { "channels", ir.channels.size() },
                     { "rate", ir.rate == std::floor (ir.rate) ? Json (std::llround (ir.rate)) : Json (ir.rate) },
                     { "frames", ir.frames() },
                     { "peak_frame", marks.peakFrame },
                     { "peak_db", toDecibels (marks.peak) },
                     { "onset_frame", decay.onset() },
                     { "noise_floor_db", orNull (noiseFloorDb()) },
                     { "time_zero_frame", timeZero },
                     { "routing", routing },
                     { "kernel_gain_db", normalizingGainDb },
                     { "pink_gain_db", gain.get().pinkDb },
                     { "max_gain_db", gain.get().largestDb },
                     { "rt60_s", orNull (decay.reverberationTime()) },
                     { "d50", orNull (decay.definition (0.05)) },
                     { "center_time_s", orNull (decay.centerTime()) },
                     { "drr_db", orNull (directToReverberantDb (measured.ir, decay)) },
                     { "sigma_frames", orNull (sigma) },
                     { "sigma_s", orNull (times (sigma, 1 / ir.rate)) },
                     { "cutoff_hz", orNull (mask ? mask->cutoffHz : std::nullopt) },
                     { "delay_s", static_cast<double> (timeZero) / ir.rate },
                     { "bands", octaves } });
}

std::string Measurement::toCsv (bool withHeader) const
{
    std::string header = "file", start = csvCell (name.file.empty() ? name.label : name.file), rows;

    for (const auto& [setting, value] : name.varied)
    {
        header += "," + setting;
        start += "," + csvCell (value);
    }

    header += mask ? ",sigma_frames,sigma_s,cutoff_hz,delay_s\n"
                   : ",channel,band_hz,edt_s,t20_s,t30_s,c50_db,c80_db,d50,center_time_s,rt60_s,drr_db\n";

    if (mask)
        rows = start
               + csvCells ({ mask->sigmaFrames, times (mask->sigmaFrames, 1 / ir.rate), mask->cutoffHz,
                             static_cast<double> (timeZero) / ir.rate })
               + "\n";

    for (std::size_t c = 0; c < ir.channels.size() && ! mask; ++c)
    {
        const ImpulseResponse channel { { measured.ir.channels[c] }, ir.rate };
        const DecayCurve curve (channel);
        const auto broadband = csvCells ({ curve.reverberationTime(), directToReverberantDb (channel, curve) });

        for (const auto& band : measureOctaves (channel))
            rows += fmt::format (
                "{},{}{}{}\n", start, c + 1,
                csvCells ({ band.hertz, band.edt, band.t20, band.t30, band.c50, band.c80, band.d50, band.centerTime }),
                broadband);
    }

    return withHeader ? header + rows : rows;
}

Measurement::Row Measurement::toRow() const
{
    const auto milliseconds = [this] (const std::optional<double>& frames)
    { return frames ? fmt::format ("{:.4g}", 1000 * *frames / ir.rate) : "-"; };

    if (mask)
        return { { "Kernel", printable (name.whole()) },
                 { "Taps", std::to_string (ir.frames()) },
                 { "Sigma ms", milliseconds (mask->sigmaFrames) },
                 { "Cutoff Hz", mask->cutoffHz ? fmt::format ("{:.5g}", *mask->cutoffHz) : "-" },
                 { "Delay ms", milliseconds (static_cast<double> (timeZero)) } };

    return { { "Kernel", printable (name.whole()) },
             { "Channels", std::to_string (ir.channels.size()) },
             { "Length s", cell (static_cast<double> (ir.frames()) / ir.rate, 3) },
             { "Gain dB", cell (std::round (10 * gain.get().pinkDb) / 10 + 0.0, 1) },
             { "RT60 s", cell (decay.reverberationTime(), 2) },
             { "EDT s", cell (decay.edt(), 2) },
             { "C80 dB", cell (decay.clarity (0.08), 1) },
             { "D50", cell (decay.definition (0.05), 2) },
             { "Center ms", cell (times (decay.centerTime(), 1000), 0) },
             { "DRR dB", cell (directToReverberantDb (measured.ir, decay), 1) } };
}

std::string comparisonTable (const std::vector<Measurement::Row>& rows)
{
    std::size_t width = 0;
    std::string text, lastHeadings;

    for (const auto& row : rows)
        width = std::max ({ width, row.front().first.size(), row.front().second.size() });

    for (const auto& row : rows)
    {
        auto headings = fmt::format ("{:<{}}", row.front().first, width),
             cells = fmt::format ("{:<{}}", row.front().second, width);

        for (const auto& [heading, value] : std::span (row).subspan (1))
        {
            headings += fmt::format ("{:>11}", heading);
            cells += fmt::format ("{:>11}", value);
        }

        if (std::exchange (lastHeadings, headings) != headings)
            text += headings + "\n";

        text += cells + "\n";
    }

    return text;
}
} // namespace faltung
