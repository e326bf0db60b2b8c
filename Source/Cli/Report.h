#pragma once

#include "Batch/RenderFile.h"

#include <chrono>
#include <set>

namespace faltung
{
/** Tells the user how `apply` goes: a progress bar on a terminal, what went wrong, JSON lines and a summary. */
class Report
{
public:
    struct Style
    {
        bool isJson = false, isQuiet = false, isDryRun = false, isBatch = false;
        bool namesEach = false; ///< A batch that is short enough to list.
    };

    Report (Style given, std::size_t fileCount) : style (given), files (fileCount) {}

    void progressed (double fraction, std::size_t filesDone);
    void finished (const Outcome&);

    /** Returns the exit status. */
    int close() const;

private:
    using Clock = std::chrono::steady_clock;

    double elapsed() const { return std::chrono::duration<double> (Clock::now() - start).count(); }
    std::string speed() const;
    void describe (const Outcome&);

    Style style;
    std::size_t files, done = 0, skipped = 0, failed = 0, filesSkipped = 0;
    double audioSeconds = 0, loudest = 0, lastDrawn = 0, secondsSkipping = 0, fractionSkipped = 0;
    std::set<std::pair<std::uint32_t, std::size_t>> kernelsNamed;
    std::set<std::string> kernelWarningsShown, unusableIrs;
    Clock::time_point start = Clock::now();
};
} // namespace faltung
