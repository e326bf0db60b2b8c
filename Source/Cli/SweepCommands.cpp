#include "Base/Messages/Diagnostic.h"
#include "Cli/Command.h"
#include "Cli/Console.h"
#include "Files/IrFiles.h"
#include "Kernels/Sources/Capture.h"
#include "Kernels/Sources/Sweep.h"

#include <algorithm>

namespace faltung
{
namespace
{
int writeSweep (const Arguments& arguments)
{
    const auto& output = arguments.text ("output");
    const auto hertz = [&] (const char* flag, double usual)
    { return arguments.quantity (flag, Dimension::frequency, 0.01, 1e7).value_or (Quantity { usual }).value; };
    const auto askedRate = hertz ("rate", 48000);
    warnOfLowRate ("rate", askedRate);

    const auto rate = wholeRate ("rate", askedRate);
    const auto from = hertz ("from", 20), to = hertz ("to", std::min (20000.0, 0.475 * rate));
    const auto frames = arguments.quantity ("duration", Dimension::time, 0, 1e300)
                            .value_or (Quantity { 10, Unit::seconds })
                            .frames (rate);

    if (from >= to || to > rate / 2)
        throw UsageError (
            "a sweep rises from --from to --to, and ends at half the rate at most: {} Hz to {} Hz at {} Hz does not",
            from, to, rate);

    if (frames < 256)
        throw UsageError ("--duration: {} frames are too few for a sweep; give a time such as 10s", frames);

    requireWithinLimits ("--duration", frames, 1);
    writeIr (output, makeSweep (static_cast<std::size_t> (frames), from, to, rate), arguments.overwrite());

    if (! arguments.has ("quiet"))
        printNote (fmt::format ("{}: {} from {} Hz to {} Hz at {} Hz; record it, and then the decay", output,
                                describeSeconds (frames / rate), from, to, rate));

    return 0;
}

ImpulseResponse readRecording (const std::string& name)
{
    Warnings warnings;
    auto signal = readIr (name, {}, warnings);
    printWarnings (warnings);

    if (signal.rate == 0)
        throw Error ("{}: it states no sample rate; give an audio file", signal.name);

    return signal;
}

int writeDeconvolved (const Arguments& arguments)
{
    const auto& output = arguments.text ("output");
    const auto& sweepName = arguments.text ("sweep");
    const auto length = arguments.quantity ("length", Dimension::time, 1e-9, 1e300);
    const auto channel = arguments.quantity ("sweep-channel", Dimension::count, 1, 4096);
    OutputFile::requireFree (output, arguments.overwrite());

    FileGuard guard;
    guard.reads (arguments.operands.front(), FileGuard::inputUse);
    guard.reads (sweepName, FileGuard::inputUse);
    const auto overwrite = guardedOutput (arguments, guard, FileGuard::inputUse);

    const auto recording = readRecording (arguments.operands.front());
    const auto sweep = readRecording (sweepName);
    const auto frames = length ? std::max (1.0, length->frames (recording.rate)) : 0;
    requireWithinLimits ("--length", frames, static_cast<double> (recording.channels.size()));

    CaptureOptions options;

    if (length)
        options.frames = static_cast<std::size_t> (frames);

    if (channel)
        options.sweepChannel = static_cast<std::size_t> (channel->value) - 1;

    const auto capture = deconvolve (recording, sweep, options);
    const auto& ir = capture.ir;
    writeIr (output, ir, overwrite);
    printWarnings (capture.warnings);

    if (! arguments.has ("quiet"))
        printNote (
            fmt::format ("{}: {} of {} at {} Hz, swept from {:.0f} Hz to {:.0f} Hz, peak {:+.1f} dB at frame {} ({})",
                         output, counted (ir.channels.size(), "channel"), counted (ir.frames(), "tap"), ir.rate,
                         capture.lowHz, capture.highHz, toDecibels (ir.peak()), ir.peakFrame(),
                         describeSeconds (static_cast<double> (ir.peakFrame()) / ir.rate)));

    return 0;
}
} // namespace

Command sweepCommand()
{
    return { "sweep",
             "-o FILE [--duration 10s --from 20Hz --to 20kHz --rate 48000]",
             "Write a sine sweep to capture a room or a device with",
             "The sweep is exponential and 6 dB below full scale. Play it, record it with the decay after it, and give "
             "both to deconvolve.",
             0,
             0,
             { outputFlag ("The sweep, as 32-bit float audio"),
               { "duration", "TIME", "Each doubling gains 3 dB over the noise (default: 10s)" },
               { "from", "HZ", "The lowest frequency (default: 20Hz)" },
               { "to", "HZ", "The highest frequency (default: 20kHz, or just below half the rate)" },
               { "rate", "HZ", "The sample rate (default: 48000)" },
               forceFlag(),
               quietFlag() },
             { "faltung sweep -o sweep.wav" },
             writeSweep };
}

Command deconvolveCommand()
{
    return { "deconvolve",
             "RECORDING --sweep FILE -o FILE [--length TIME]",
             "Turn a recorded sweep into an impulse response",
             "Each recorded channel gives a channel of the IR. The level is kept, and tap 0 is no delay. "
             "Harmonic distortion lands ahead of the sound's arrival, where --start onset cuts it off.",
             1,
             1,
             { { "sweep", "FILE", "The sweep that was played, from any tool and at any rate" },
               { "sweep-channel", "N", "The channel that holds it, from 1 (default: the one with the most energy)" },
               outputFlag ("The IR, as 32-bit float audio, or text by .txt"),
               { "length", "TIME", "Of the IR (default: as long as the recording outlasts the sweep)" },
               forceFlag(),
               quietFlag() },
             { "faltung deconvolve recording.wav --sweep sweep.wav -o room.wav" },
             writeDeconvolved };
}
} // namespace faltung
