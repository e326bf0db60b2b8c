#include "Cli/Measurement.h"

#include "Base/Messages/Diagnostic.h"
#include "Cli/Json.h"
#include "Kernels/Measuring/Level.h"

namespace faltung
{
namespace
{
std::string cell (const std::optional<double>& value, int decimals)
{
    return value ? fmt::format ("{:.{}f}", *value, decimals) : "-";
}
} // namespace

Measurement::Measurement (std::string name, const PreparedKernel& prepared)
    : title (std::move (name)), routing (prepared.plan.wiring.name), ir (prepared.toIr()),
      timeZero (prepared.kernel.timeZero()), normalizingGainDb (prepared.found.gainDb),
      pinkGainDb (10 * std::log10 (pinkPowerGain (ir, ir.rate / 2) / prepared.plan.wiring.differentOutputs())),
      largestGainDb (toDecibels (largestMagnitude (ir))), measured (ir), decay (measured.ir),
      bands (measureOctaves (measured.ir))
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
                             printable (title), ir.channels.size(), routing, ir.rate, counted (ir.frames(), "frame"),
                             time (ir.frames()));
    text += fmt::format ("Peak         {:+.1f} dB at frame {} ({})\n", toDecibels (ir.peak()), ir.peakFrame(),
                         time (ir.peakFrame()));
    text += fmt::format ("Onset        frame {} ({})\n", decay.onset(), time (decay.onset()));
    text += timeZero > 0 ? fmt::format ("Time zero    frame {} ({})\n", timeZero, time (timeZero)) : "";
    text += fmt::format ("Gain         {:+.1f} dB for pink noise, {:+.1f} dB at most\n", pinkGainDb, largestGainDb);
    text += fmt::format ("Normalized   by {:+.1f} dB\n", normalizingGainDb);

    if (const auto floor = noiseFloorDb())
        text += fmt::format ("Noise floor  {:+.1f} dB, which is {:.0f} dB below the peak, from {} on\n", *floor,
                             toDecibels (ir.peak()) - *floor, time (decay.onset() + decay.frames()));

    text += fmt::format ("RT60         {}\n",
                         rt60 ? describeSeconds (*rt60) : "- (the decay is too short or too noisy to tell)");

    text += measured.isAudibleBand
                ? "Measured     from 20 Hz to 20 kHz, since noise outside that band hides the decay\n"
                : "";

    constexpr auto row = "{:>9}{:>9}{:>9}{:>9}{:>9}{:>9}\n";
    text += "\n" + fmt::format (row, "Octave Hz", "EDT s", "T20 s", "T30 s", "C50 dB", "C80 dB");

    for (const auto& band : bands)
        text += fmt::format (row, band.hertz, cell (band.edt, 2), cell (band.t20, 2), cell (band.t30, 2),
                             cell (band.c50, 1), cell (band.c80, 1));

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
                             { "c80_db", orNull (band.c80) } });

    return toLine ({ { "channels", ir.channels.size() },
                     { "rate", ir.rate == std::floor (ir.rate) ? Json (std::llround (ir.rate)) : Json (ir.rate) },
                     { "frames", ir.frames() },
                     { "peak_frame", ir.peakFrame() },
                     { "peak_db", toDecibels (ir.peak()) },
                     { "onset_frame", decay.onset() },
                     { "noise_floor_db", orNull (noiseFloorDb()) },
                     { "time_zero_frame", timeZero },
                     { "routing", routing },
                     { "kernel_gain_db", normalizingGainDb },
                     { "pink_gain_db", pinkGainDb },
                     { "max_gain_db", largestGainDb },
                     { "rt60_s", orNull (decay.reverberationTime()) },
                     { "bands", octaves } });
}
} // namespace faltung
