#pragma once

#include "Batch/PickKernel.h"

namespace faltung
{
enum class OnClip : std::uint8_t
{
    attenuate,
    clamp,
    fail
};

enum class Existing : std::uint8_t
{
    fail,
    replace,
    skip
};

/** How the results of a job are written. */
struct OutputOptions
{

    std::optional<Encoding> encoding;

    bool dither = true;
    OnClip onClip = OnClip::attenuate;
    Existing existing = Existing::fail;
    bool isDryRun = false;
    bool makesFolders = false;
    bool picksForSkipped =
        false; ///< Makes the draws for skipped files too, so that a resumed batch's report is complete.
};

struct Outcome
{
    enum class Status : std::uint8_t
    {
        ok,
        skipped,
        failed
    };

    std::string input, output;
    Status status = Status::failed;
    std::optional<Diagnostic> error;
    Warnings warnings;
    Warnings kernelWarnings; ///< Other files of the batch have the same.

    Pick pick;

    AudioFormat format; ///< Of the output.
    std::size_t inputChannels = 0;
    std::string routing;
    std::optional<std::uint64_t> frames;
    std::optional<double> peak, kernelGainDb, levelGainDb;
    double attenuationDb = 0;
};

/** Renders one file. After a failure the outcome has the error, and nothing was written. `progress` gets the fraction
    done.
*/
Outcome renderFile (const BatchItem&, KernelCache&, const OutputOptions&, std::size_t threads,
                    const std::function<void (double)>& progress = {});
} // namespace faltung
