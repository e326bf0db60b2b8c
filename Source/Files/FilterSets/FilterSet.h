#pragma once

#include "Base/Messages/Diagnostic.h"
#include "Kernels/ImpulseResponse.h"

#include <map>

namespace faltung
{
/** What the text of a filter set says: a sum of entries for each path. Its parsers read no other file. */
struct FilterSet
{
    static constexpr std::size_t mostEntries = 1 << 16, mostTextBytes = 8 << 20;

    /** A file that entries take their taps from. */
    struct Member
    {
        std::size_t line = 0;
        std::vector<std::string> spellings; ///< What the text may mean, the likeliest first.
    };

    struct Entry
    {
        enum class Kind : std::uint8_t
        {
            read,
            dirac,
            hilbert ///< Its delay is that of its first tap.
        };

        Kind kind = Kind::read;
        std::size_t line = 0;
        Path path;
        double gain = 1;
        std::size_t delay = 0, offset = 0, length = 0; ///< A length of 0 reads all.
        std::size_t member = 0, channel = 0;
    };

    /** It takes the place of a path's own entries, and has all that is added to its source. */
    struct Copy
    {
        std::size_t line = 0;
        Path source;
    };

    std::string name;
    std::size_t inputs = 0, outputs = 0, mostFrames = SIZE_MAX;
    double rate = 0; ///< 0 if it states none.
    std::uint32_t outputMask = 0;
    std::vector<Member> members;
    std::vector<Entry> entries;
    std::map<Path, Copy> copies;

    /** The index of that member, which is added if it is new. */
    std::size_t memberFor (Member);
    void add (const Entry&);

    /** Throws Error, naming the set and the line. */
    [[noreturn]] void refuse (std::size_t line, std::string_view problem) const;

    /** These parse a word as a number from `least` to `most`, and call refuse() if it is not one. */
    double number (std::size_t line, std::string_view word, std::string_view what, double least, double most) const;
    std::size_t wholeNumber (std::size_t line, std::string_view word, std::string_view what, double least,
                             double most) const;

private:
    std::map<std::vector<std::string>, std::size_t> memberPlaces;
};

/** The lines of a text that are not blank, each with its number and without the space around it. */
std::vector<std::pair<std::size_t, std::string_view>> filledLines (std::string_view text);

/** Removes the next word from the front of `rest`, and returns it. */
std::string_view takeWord (std::string_view& rest);
} // namespace faltung
