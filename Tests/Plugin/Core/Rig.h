#pragma once

#include "Batch/RenderFile.h"
#include "Files/Preset.h"
#include "Plugin/Core/Instance.h"
#include "Support/Catch.h"
#include "Support/Scratch.h"
#include "Support/Signals.h"

#include <thread>

namespace faltung::test
{
/** Waits up to 100 s for another thread to bring the condition about. */
inline bool comesTrue (const std::function<bool()>& condition)
{
    for (int round = 0; round < 100000 && ! condition(); ++round)
        std::this_thread::sleep_for (std::chrono::milliseconds (1));

    return condition();
}

/** An Instance with the least of a host around it. */
struct Rig
{
    static constexpr Instance::Call realTime {}, offline { true };

    std::atomic<std::size_t> latency { 0 };
    Instance instance { { [] (const auto&, bool) {}, [this] (std::size_t frames) { latency = frames; } } };

    /** Unlike a host, it waits for a kernel however long that takes. */
    void prepare (const HostLayout& layout)
    {
        instance.prepare (layout);
        instance.settle();
    }

    void set (Param param, double value) { instance.patch.setNormalized (param, specOf (param).normalize (value)); }
    double get (Param param) const { return instance.patch.get().parameters.value (param); }

    /** Makes this the source, at its own level and with no dry signal. */
    void load (const Scratch& scratch, const Signals& channels, double rate = 48000,
               const std::string& name = "response.wav")
    {
        writeIr (scratch / name, { channels, rate }, Overwrite::allowed, Encoding::float64);
        set (Param::normalize, static_cast<double> (Normalize::none));
        set (Param::mix, 100);
        loadFiles ({ scratch / name });
    }

    /** As the editor's buttons do, and waits for the result. */
    void command (void (Instance::*step)())
    {
        (instance.*step)();
        instance.settle();
    }

    void loadFiles (const std::vector<std::string>& paths, IrSlot slot = IrSlot::first)
    {
        instance.loader.loadIr (paths, slot);
        instance.settle();
    }

    void loadPreset (const std::string& nameOrPath)
    {
        instance.loader.loadPreset (nameOrPath);
        instance.settle();
    }

    Signals play (Signals input, const Instance::Call& call = realTime, std::size_t blockFrames = 128)
    {
        input.resize (instance.builder.layout().channels(), Signal (input[0].size(), 0.5));
        Block block (input);

        for (std::size_t done = 0; done < block.frames(); done += blockFrames)
            instance.process (block.from (done), std::min (blockFrames, block.frames() - done), call);

        auto output = block.signals();
        output.resize (instance.builder.layout().output.channels);
        return output;
    }

    /** Exports the sound, and compares the two from a fresh start. */
    double errorOfExportDb (const Scratch& scratch, const Signals& input = {})
    {
        instance.loader.exportPreset (scratch / "exported.json");
        instance.settle();
        instance.reset();
        return errorAgainstApplyDb (scratch, scratch / "exported.json", input);
    }

    /** Plays the input, or else noise, and holds the worst channel against what `faltung apply` renders with that
     * preset. */
    double errorAgainstApplyDb (const Scratch& scratch, const std::string& preset, Signals input = {})
    {
        const auto layout = instance.builder.layout();
        input = input.empty() ? noises (layout.input.channels, 20000, 5) : input;
        writeIr (scratch / "in.wav", { input, layout.rate }, Overwrite::allowed);
        std::filesystem::remove (toPath (scratch / "out.wav"));

        Warnings warnings;
        const auto settings = faltung::loadPreset (preset).settings;
        KernelCache cache (RenderJob (settings), loadSources (settings, warnings));
        REQUIRE_FALSE (renderFile ({ scratch / "in.wav", scratch / "out.wav" }, cache, {}, 1).error);
        auto rendered = readIr (scratch / "out.wav", {}, warnings).channels;
        rendered.resize (layout.output.channels, Signal (rendered[0]));

        for (auto& channel : input)
            channel.resize (rendered[0].size() + latency);

        auto played = play (input);

        for (auto& channel : played)
            channel = slice (channel, latency);

        return errorDb (played, rendered);
    }
};

inline const HostLayout mono { 48000, 1, 1 }, stereo { 48000, 2, 2 };

inline void append (Signal& signal, const Signal& more)
{
    signal.insert (signal.end(), more.begin(), more.end());
}
} // namespace faltung::test
