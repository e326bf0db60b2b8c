#pragma once

#include "Plugin/Core/Building/Builder.h"
#include "Plugin/Core/Building/Loader.h"
#include "Plugin/Core/Playing/Audition.h"
#include "Plugin/Core/Playing/Meter.h"
#include "Plugin/Core/Storage/UnreadState.h"

namespace faltung
{
/** The plugin without JUCE, and without a message loop.

        host, editor, Loader  ->  SharedPatch  ->  Builder  ->  HandOver  ->  audio

    The host never calls prepare() during process(). Apart from that any thread may call anything at any time, but a
    real-time audio thread only what says so.
*/
class Instance
{
public:
    /** Called with no lock held, on any thread. */
    struct Host
    {
        std::function<void (const std::vector<Param>&, bool isEdit)> patchReplaced;
        std::function<void (std::size_t frames)> latencyChanged;
    };

    explicit Instance (Host callbacks) : host (std::move (callbacks)) {}

    /** With the layout unchanged it only resets, which the audio thread may do. Else see Builder::prepare(), but with
        Align on it waits for the kernel, which has the latency. If that throws for lack of memory, the input passes
       through.
    */
    void prepare (const HostLayout&);

    /** Audio thread too: the next block starts with no past. */
    void reset() noexcept { mustReset = true; }

    /** What the host says of one call of process(). */
    struct Call
    {
        bool isOffline = false; ///< Then it builds in line. Otherwise it never allocates, frees, locks or waits.
        bool isBypassed = false;
        bool hasPlayheadMoved = false;
        double tempo = 0; ///< In beats a minute; 0 if it says none.
    };

    /** Audio thread. In place, on the channels of the layout's wider bus. */
    void process (float* const* channels, std::size_t frames, const Call&) noexcept;

    std::string saveState();

    /** The kernel is ready when this returns. State that cannot be read leaves the sound as it is, and a notice; see
        UnreadState.
    */
    void restoreState (std::string_view);

    /** Returns when all that was asked for so far is done, and its kernel is offered. */
    void settle();

    /** All that the editor shows besides the parameters. */
    struct Status
    {
        std::shared_ptr<const PlotData> plotData;
        std::shared_ptr<const EmbeddedIr> file, second;
        std::string presetName;
        bool isPresetEdited = false;
        EditHistory::Status editHistory;
        Notice notice;
        bool isLoading = false;

        bool operator== (const Status&) const = default;
    };

    Status status() const;
    void dismissNotice();

    /** The editor's commands. Each tells the host that the project has changed. */
    void undo();
    void redo();
    void selectSide (bool isB);
    void copyToOtherSide();
    void lockMix (bool);
    void removeSecond();
    void renamePreset (const std::string&);
    void applySuggestion (const Suggestion&);

private:
    Notice kernelNotice() const;
    void reportLatency();
    void goTo (EditHistory::Changed (EditHistory::*)());
    void renderOffline() noexcept;
    void readLevels (bool mayWait) noexcept;

    const Host host;
    std::atomic<double> rate { HostLayout {}.rate };
    std::atomic<std::size_t> reportedLatency { 0 };
    std::atomic<bool> mustReset { false };

    mutable std::mutex dismissing;
    mutable std::string dismissedTopic; ///< A kernel's notice comes again with every build, and has to stay closed.

    // These belong to prepare() and process().
    HostLayout prepared;
    HandOver* handOver = nullptr;
    std::optional<ParameterSet> liveValues; ///< The liveParams that `levels` were found from.
    HandOver::Levels levels;
    CallSizes callSizes;
    bool isBypassOn = false, isLeapWaiting = false;

public:
    // The workers of the last two use all that is above, so those are destroyed first.
    SharedPatch patch;
    EditHistory editHistory { patch };
    UnreadState unreadState { patch };
    Audition audition;
    Meter duckMeter;                  ///< In decibels.
    Meters inputMeters, outputMeters; ///< The meters run only while the builder has watchers.
    Builder builder { patch, [this] { reportLatency(); } };
    Loader loader { editHistory, [this] { return builder.layout(); },
                    [this] (const std::vector<Param>& changed) { host.patchReplaced (changed, true); } };
};
} // namespace faltung
