#include "Files/Audio/FlacFrames.h"

#include "Base/Checkpoint.h"

#include <array>
#include <utility>

namespace faltung
{
namespace
{
constexpr std::size_t pieceBytes = 1 << 18, longestHeader = 16, longestFrame = 1 << 21;

/** 0 over bytes that end in their own checksum. The polynomial's degree is 8 or 16. */
unsigned checksum (std::string_view bytes, unsigned polynomial)
{
    const auto degree = polynomial > 0x1ff ? 16 : 8;
    unsigned remainder = 0;

    for (const char byte : bytes)
    {
        remainder ^= unsigned { static_cast<unsigned char> (byte) } << (degree - 8);

        for (int bit = 0; bit < 8; ++bit)
            remainder = remainder << 1 ^ ((remainder >> (degree - 1)) != 0 ? polynomial : 0);
    }

    return remainder;
}

std::uint64_t firstFrameOffset (const Peek& peek, std::uint64_t streamStart)
{
    auto at = streamStart + 4;

    for (auto isLast = false; ! isLast;)
    {
        const auto header = peek (at, 4);
        isLast = header.size() < 4 || numberAt (header, 0, 1) >= 0x80;
        at += 4 + numberAt (header, 1, 3, bigEndian);
    }

    return at;
}
} // namespace

std::optional<FlacFrame> FlacFrame::parse (std::string_view bytes)
{
    constexpr std::array<std::uint32_t, 12> rates { 0,     88200, 176400, 192000, 8000,  16000,
                                                    22050, 24000, 32000,  44100,  48000, 96000 };
    const auto sizeCode = static_cast<unsigned> (numberAt (bytes, 2, 1) >> 4);
    const auto rateCode = static_cast<std::size_t> (numberAt (bytes, 2, 1) & 15);

    if (numberAt (bytes, 0, 2, bigEndian) >> 1 != 0x7ffc || sizeCode == 0 || rateCode == 15)
        return std::nullopt;

    std::size_t at = 4;
    const auto take = [&] (std::size_t size)
    { return static_cast<std::uint32_t> (numberAt (bytes, std::exchange (at, at + size), size, bigEndian)); };

    // The number is coded as UTF-8 would code it.
    const auto lead = take (1);
    const auto ones = std::countl_one (static_cast<std::uint8_t> (lead));
    FlacFrame frame { lead & (0x7fU >> ones), (bytes[1] & 1) != 0 };

    for (int i = 1; i < ones; ++i)
        frame.number = frame.number << 6 | (take (1) & 0x3f);

    if (sizeCode == 6 || sizeCode == 7)
        frame.samples = take (sizeCode - 5) + 1;
    else
        frame.samples = sizeCode == 1 ? 192 : (sizeCode < 6 ? 144U : 1U) << sizeCode;

    frame.rate = rateCode < rates.size() ? rates[rateCode]
                                         : (rateCode == 12 ? 1000 * take (1) : (rateCode == 13 ? 1 : 10) * take (2));

    return at < bytes.size() && checksum (bytes.substr (0, at + 1), 0x107) == 0 ? std::optional (frame) : std::nullopt;
}

// Frames state no length, and audio can look like a header. So one counts if it has the next number, and one with
// another rate if the checksum of the frame before ends just there.
std::optional<FlacChange> findFlacChange (const Peek& peek, std::uint64_t streamStart, std::uint32_t rate)
{
    auto lastOffset = firstFrameOffset (peek, streamStart);
    std::optional<std::uint64_t> nextNumber;
    std::uint64_t samples = 0;

    const auto endsFrame = [&] (std::uint64_t offset)
    {
        return offset - lastOffset < longestFrame
               && checksum (peek (lastOffset, static_cast<std::size_t> (offset - lastOffset)), 0x18005) == 0;
    };

    for (auto start = lastOffset;; start += pieceBytes)
    {
        checkpoint();
        const auto piece = peek (start, pieceBytes + longestHeader);

        for (auto at = piece.find ('\xff'); at < pieceBytes; at = piece.find ('\xff', at + 1))
        {
            const auto frame = FlacFrame::parse (std::string_view (piece).substr (at, longestHeader));

            if (frame && frame->rate != 0 && frame->rate != rate)
            {
                if (endsFrame (start + at))
                    return FlacChange { samples, frame->rate };
            }
            else if (frame && frame->number == nextNumber.value_or (frame->number))
            {
                nextNumber = frame->number + (frame->countsSamples ? frame->samples : 1);
                samples += frame->samples;
                lastOffset = start + at;
            }
        }

        if (piece.size() <= pieceBytes)
            return std::nullopt;
    }
}
} // namespace faltung
