#pragma once

#include "Files/ResponseFiles.h"
#include "Plugin/Core/Building/Picture.h"
#include "Plugin/Core/Player.h"

#include <condition_variable>
#include <deque>
#include <functional>
#include <thread>

namespace faltung
{
/** The plugin without JUCE: the sound, its player, and the one thread that loads files and builds kernels.

    That thread looks at the parameters a few dozen times a second, so the audio thread never has to wake it, and of a
    stream of changes only the newest is built. Nothing here needs a message loop. Any thread but the audio thread may
    call these functions.
*/
class Instance
{
public:
    /** Called with no lock held, on any thread but a real-time audio thread. */
    struct Host
    {
        std::function<void (const std::vector<Param>&, bool isEdit)> patchReplaced;
        std::function<void (std::size_t frames)> latencyChanged;
    };

    struct Notice
    {
        std::string text;
        bool isError = false;
        std::string command; ///< After an export: the line that renders a folder.

        bool operator== (const Notice&) const = default;
    };

    /** For the editor. */
    struct Status
    {
        std::shared_ptr<const Picture> picture;
        std::shared_ptr<const HeldResponse> file;
        Notice notice;
        bool isLoading = false;

        bool operator== (const Status&) const = default;
    };

    explicit Instance (Host);
    ~Instance();

    Instance (const Instance&) = delete;
    Instance& operator= (const Instance&) = delete;

    SharedPatch store;
    Player player { store };

    void prepare (const Layout&);

    /** Audio thread. */
    void process (float* const* channels, std::size_t frames, Player::Pace, bool isBypassed) noexcept;

    std::string saveState() const;

    /** The kernel is ready when this returns. State that cannot be read changes nothing, and leaves a notice. */
    void restoreState (std::string_view);

    /** These return at once. What goes wrong leaves the sound as it was, and a notice. */
    void loadResponse (std::vector<std::string> paths);
    void loadNeighbor (int steps);
    void loadPreset (std::string nameOrPath);
    void exportPreset (std::string path);

    /** Returns when all that was asked for so far is done, and its kernel is handed over. */
    void settle();

    Status status() const;
    void dismissNotice();

private:
    struct Job
    {
        std::function<Notice (Patch&, Warnings&)> run;
        bool replacesFile = false;
    };

    void submit (Job);
    void work();
    void runJob (const Job&, std::uint64_t restoresBefore);
    void refresh();
    void reportLatency();
    void waitForJobs();

    Host host;

    mutable std::mutex mutex;
    std::condition_variable wake, jobsDone;
    std::deque<Job> jobs;
    bool isBusy = false, mustStop = false;
    std::uint64_t restores = 0;
    Notice notice;
    std::weak_ptr<const BuiltKernel> dismissed; ///< Its problem has been seen.
    std::shared_ptr<const Picture> picture;

    std::recursive_timed_mutex reporting;
    std::optional<std::size_t> reportedLatency;

    // The worker's own.
    std::weak_ptr<const BuiltKernel> pictured;
    std::string failedPath; ///< Going through a folder goes on from a file that would not load.

    std::thread worker { [this] { work(); } };
};
} // namespace faltung
