#include "Contenders.h"

#ifdef FALTUNG_HAS_ZITA
#include <zita-convolver.h>
#endif

#ifdef FALTUNG_HAS_JUCE
#include "Engine/faltung/faltung.h"
#include "Plugin/Core/Storage/State.h"
#include "Plugin/Processor.h"

#include <juce_dsp/juce_dsp.h>
#endif

#include <thread>

namespace faltung::bench
{
std::vector<Contender> zitaContenders ([[maybe_unused]] const Kernel& kernel, [[maybe_unused]] std::size_t callFrames)
{
    std::vector<Contender> all;

#ifdef FALTUNG_HAS_ZITA
    const auto frames = static_cast<std::uint32_t> (callFrames);

    // With one size of partition it needs no threads, which wins for a short kernel.
    for (const auto largest : kernel.length() <= 8192 ? std::vector { 8192U, std::max (256U, 2 * frames), frames }
                                                      : std::vector { 8192U, 4096U })
    {
        all.push_back ({ "partitions up to " + std::to_string (largest), [&kernel, frames, largest]
                         {
                             const auto zita = std::make_shared<Convproc>();
                             const auto inputs = static_cast<std::uint32_t> (kernel.inputs()),
                                        outputs = static_cast<std::uint32_t> (kernel.outputs());
                             zita->set_options (Convproc::OPT_VECTOR_MODE | Convproc::OPT_FFTW_MEASURE);
                             zita->configure (inputs, outputs, static_cast<std::uint32_t> (kernel.length()), frames,
                                              frames, largest, inputs > 2 ? 1 : 0);

                             for (std::uint32_t path = 0; path < inputs * outputs; ++path)
                                 if (std::vector<float> taps (kernel.path (path / outputs, path % outputs).begin(),
                                                              kernel.path (path / outputs, path % outputs).end());
                                     ! taps.empty())
                                     zita->impdata_create (path / outputs, path % outputs, 1, taps.data(), 0,
                                                           static_cast<std::int32_t> (taps.size()));

                             // A thread of its that has not started yet is taken for none.
                             zita->start_process (0, SCHED_OTHER);
                             std::this_thread::sleep_for (std::chrono::milliseconds (100));

                             return [zita, frames, inputs, outputs] (float* const* channels)
                             {
                                 for (std::uint32_t c = 0; c < inputs; ++c)
                                     std::copy_n (channels[c], frames, zita->inpdata (c));

                                 zita->process (true);

                                 for (std::uint32_t c = 0; c < outputs; ++c)
                                     std::copy_n (zita->outdata (c), frames, channels[c]);
                             };
                         } });
    }
#endif

    return all;
}

std::vector<Contender> juceContenders ([[maybe_unused]] const Kernel& kernel, [[maybe_unused]] std::size_t callFrames)
{
    std::vector<Contender> all;

#ifdef FALTUNG_HAS_JUCE
    using juce::dsp::Convolution;

    // It has no true stereo.
    if (! kernel.path (0, 1).empty())
        return all;

    for (const int head :
         kernel.length() <= 8192 ? std::vector { 0, 256, 512 } : std::vector { 2048, 4096, 8192, 16384 })
    {
        all.push_back ({ head == 0 ? "uniform" : "head " + std::to_string (head), [&kernel, callFrames, head]
                         {
                             const auto convolution =
                                 head == 0 ? std::make_shared<Convolution>()
                                           : std::make_shared<Convolution> (Convolution::NonUniform { head });
                             juce::AudioBuffer<float> taps (2, static_cast<int> (kernel.length()));

                             for (std::size_t c = 0; c < 2; ++c)
                                 std::copy (kernel.path (c, c).begin(), kernel.path (c, c).end(),
                                            taps.getWritePointer (static_cast<int> (c)));

                             convolution->loadImpulseResponse (std::move (taps), 48000, Convolution::Stereo::yes,
                                                               Convolution::Trim::no, Convolution::Normalise::no);
                             convolution->prepare ({ 48000, static_cast<juce::uint32> (callFrames), 2 });

                             return [convolution, callFrames] (float* const* channels)
                             {
                                 juce::dsp::AudioBlock<float> block (channels, 2, callFrames);
                                 convolution->process (juce::dsp::ProcessContextReplacing (block));
                             };
                         } });
    }
#endif

    return all;
}

std::vector<Contender> engineContenders (const Kernel& kernel, std::size_t callFrames)
{
    return { { "Faltung", [&kernel, callFrames]
               {
                   return [convolver = std::make_shared<RealtimeConvolver> (kernel, callFrames), callFrames] (
                              float* const* channels) { convolver->process (channels, channels, callFrames); };
               } } };
}

std::vector<Contender> pluginContenders ([[maybe_unused]] const Kernel& kernel, [[maybe_unused]] std::size_t callFrames)
{
#ifdef FALTUNG_HAS_JUCE
    return { { "", [&kernel, callFrames]
               {
                   Patch patch { ParameterSet::initial(),
                                 { embedIr ({ { kernel.path (0, 0), kernel.path (1, 1) }, 48000, "noise", true },
                                            "") } };
                   patch.parameters.setValue (Param::source, static_cast<double> (SourceKind::file));
                   patch.parameters.setValue (Param::mix, 100);

                   const auto plugin = std::make_shared<Processor>();
                   plugin->instance().restoreState (saveState ({ patch }));
                   plugin->prepareToPlay (48000, 8192);
                   std::vector<float> left (callFrames), right (callFrames);

                   for (int round = 0; round < 2; ++round)
                   {
                       plugin->instance().settle();

                       for (std::size_t done = 0; done < 32768; done += callFrames)
                           plugin->instance().process (std::array { left.data(), right.data() }.data(), callFrames, {});
                   }

                   return [plugin, callFrames] (float* const* channels)
                   {
                       juce::AudioBuffer<float> buffer (channels, 2, static_cast<int> (callFrames));
                       juce::MidiBuffer midi;
                       plugin->processBlock (buffer, midi);
                   };
               } } };
#else
    return {};
#endif
}
} // namespace faltung::bench
