#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

namespace faltung
{
/** Where a slot's past begins, and whether the input fades in there. One word, so that it is read whole. */
struct Origin
{
    std::uint64_t frame : 63;
    std::uint64_t isSoft : 1;

    static Origin at (std::uint64_t frame, bool isSoft) noexcept { return { frame & (UINT64_MAX >> 1), isSoft }; }
    bool operator== (const Origin&) const = default;
};

/** Finds the input that has rung out, so that a longer kernel does not bring it back.

    That is all up to a passage that has left the playing kernel, if what followed it was 6 to 12 dB quieter or more.
    Waiting for silence would not do, since real input has noise. Nor would dropping whatever is older than the kernel:
   under steady input a longer reverb would then start thin, and a longer Predelay with a gap.
*/
class RingOut
{
public:
    /** The input up to frame `end` has been played, and its last piece had this peak. */
    void hear (float peak, std::uint64_t end, std::uint64_t ringFrames, std::uint64_t fadeFrames) noexcept
    {
        if (peak > 0)
        {
            const auto band = std::size_t { std::bit_cast<std::uint32_t> (peak) >> 23 } + 2;
            lastEndInBand[band] = soundEnd = end;
            top = std::max (top, band);
        }
        else if (end - soundEnd >= ringFrames)
        {
            forgotten = Origin::at (soundEnd, false);
            top = 0;
        }

        // The fade-in has to lie behind what still rings. The second fade's time bridges the troughs of a low note.
        auto ringing = top;

        while (ringing > 0 && end - lastEndInBand[ringing] >= ringFrames + 2 * fadeFrames)
            --ringing;

        for (; top >= ringing + 2; --top)
            if (lastEndInBand[top] > forgotten.frame)
                forgotten = Origin::at (lastEndInBand[top], true);
    }

    /** A new kernel is given nothing from before this. */
    Origin forgottenBefore() const noexcept { return forgotten; }

    /** The end of the last piece that was not silent. */
    std::uint64_t lastSound() const noexcept { return soundEnd; }

private:
    std::array<std::uint64_t, 258> lastEndInBand {}; ///< Bands of 6 dB, by a float's exponent, with two spare below.
    std::size_t top = 0;                             ///< The loudest band that is not forgotten.
    std::uint64_t soundEnd = 0;
    Origin forgotten { 0, 0 };
};
} // namespace faltung
