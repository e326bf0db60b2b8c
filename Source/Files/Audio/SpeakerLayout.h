#pragma once

#include "Files/Audio/Formats.h"
#include "Kernels/Routing/ChannelLayout.h"

namespace faltung
{
/** What a file says its channels are. In memory, speakers are always in the order of WAV's mask. */
struct SpeakerLayout
{
    enum class Kind : std::uint8_t
    {
        unstated, ///< The file states no layout, or only plain mono or stereo.
        speakers,
        bFormat, ///< First-order ambisonics, as FuMa.
        ambix,   ///< As an iXML chunk states it.
        other    ///< A layout that no channel mask can express, such as mid and side.
    };

    /** For each channel of a file, its place in memory. Empty if that is the same. */
    using Order = std::vector<std::size_t>;

    Kind kind = Kind::unstated;
    std::uint32_t mask = 0; ///< WAV's dwChannelMask, for speakers.
    Order order;            ///< The channel order of the file that it was read from.
    std::string coreAudio;  ///< The chunk that it was read from, if that was in a CAF or AIFF file.

    /** Reads the layout of the file that `peek` shows, by its container's specification. */
    static SpeakerLayout read (const Peek&, std::optional<std::uint64_t> fileBytes, const AudioFormat&);

    static SpeakerLayout fromMask (std::uint32_t);

    /** What a file of that layout should say. An assumed layout stays unstated. */
    static SpeakerLayout of (const ChannelLayout&);

    ChannelLayout toChannelLayout (std::size_t channels) const;

    /** The order in which a file of that format holds the channels. */
    Order orderIn (const AudioFormat&) const;

    /** Why such a file would not say what these channels are, or nothing if it would. */
    std::optional<std::string> lossIn (const AudioFormat&) const;

    /** The channel mask for FLAC's comment. It is 0 for channels that are not speakers, since FLAC would assume
        speakers.
    */
    std::optional<std::uint32_t> flacMask (std::size_t channels) const;

    /** The contents of a CAF or AIFF file's channel chunk. Empty if there is nothing to say. */
    std::string coreAudioChunk (std::size_t channels) const;
};

enum class Toward : std::uint8_t
{
    memory,
    file
};

/** Reorders interleaved samples in place. */
void reorderChannels (const SpeakerLayout::Order&, Toward, std::byte* samples, std::size_t frames, Packing);
} // namespace faltung
