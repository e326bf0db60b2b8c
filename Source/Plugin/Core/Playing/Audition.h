#pragma once

#include <atomic>
#include <cstddef>
#include <vector>

namespace faltung
{
/** Adds a clip to the input, so that an IR can be heard with no input. */
class Audition
{
public:
    struct Clip
    {
        std::vector<float> samples;
        double rate = 48000;
        bool repeats = false;
        std::vector<float> right {}; ///< Empty for a mono clip. Otherwise as long as `samples`, which is the left.

        /** A few milliseconds of noise. A single sample would be too faint in a reverb. */
        static const Clip& click();
    };

    /** Any thread. The clip has to live until the first addTo() after the next play(). Null stops the one that is
     * playing. */
    void play (const Clip* clip) noexcept
    {
        wanted = clip;
        ++requests;
    }

    /** Any thread. Null once it has ended. */
    const Clip* playing() const noexcept { return wanted; }

    /** Audio thread. */
    void addTo (float* const* channels, std::size_t channelCount, std::size_t frames, double rate) noexcept;

private:
    std::atomic<const Clip*> wanted { nullptr };
    std::atomic<unsigned> requests { 0 };

    // The audio thread's own.
    unsigned seenRequests = 0;
    const Clip* current = nullptr;
    double position = 0;
};
} // namespace faltung
