#include "Files/NumpyIr.h"

#include "Base/Checkpoint.h"
#include "Base/Messages/Diagnostic.h"
#include "Files/System/Bytes.h"
#include "Settings/Quantity.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace faltung
{
namespace
{
constexpr std::size_t mostHeaderBytes = 1 << 16, pieceValues = 1 << 16;

/** The text that follows a key of the header, which is a dictionary as Python prints it. */
std::string_view valueOf (std::string_view header, std::string_view key)
{
    const auto colon = header.find (':', header.find (key));
    return colon == npos ? "" : trimmed (header.substr (colon + 1));
}

/** A type such as '<f8': the byte order, a letter for the kind, and the size. */
struct ValueType
{
    explicit ValueType (std::string_view text)
        : order (hasTextAt (text, 1, ">") ? std::endian::big : std::endian::little),
          kind (text.size() > 4 && text[4] == text[0] ? text[2] : '?'),
          size (kind == '?' ? 0 : static_cast<std::size_t> (text[3] - '0'))
    {}

    bool isReal() const
    {
        return std::has_single_bit (size) && size <= 8 && (kind == 'i' || kind == 'u' || (kind == 'f' && size >= 4));
    }

    double read (std::string_view bytes, std::size_t index) const
    {
        const auto bits = numberAt (bytes, index * size, size, order);
        const auto spare = 64 - 8 * size;

        if (kind == 'f')
            return size == 8 ? std::bit_cast<double> (bits)
                             : static_cast<double> (std::bit_cast<float> (static_cast<std::uint32_t> (bits)));

        return kind == 'u' ? static_cast<double> (bits)
                           : static_cast<double> (static_cast<std::int64_t> (bits << spare) >> spare);
    }

    std::endian order;
    char kind;
    std::size_t size;
};

/** The lengths of the axes that have more than one value, and 1 for each of the two that is missing. */
std::vector<double> axesOf (std::string_view header, const std::string& name)
{
    auto shape = valueOf (header, "shape");
    std::vector<double> axes;

    if (! shape.starts_with ('(') || shape.find (')') == npos)
        throw Error ("{}: its NumPy header is damaged; save it again", name);

    for (shape = trimmed (shape.substr (1, shape.find (')') - 1)); ! shape.empty();
         shape = trimmed (shape.substr (std::min (shape.find (','), shape.size() - 1) + 1)))
    {
        const auto length = parseNumber (trimmed (shape.substr (0, shape.find_first_of (",L")))).value_or (-1);

        if (! (length >= 0) || length != std::floor (length))
            throw Error ("{}: its NumPy header is damaged; save it again", name);

        if (length != 1)
            axes.push_back (length);
    }

    if (axes.size() > 2)
        throw Error ("{}: its array has {} axes, and an IR has only time and channels; save one slice of it", name,
                     axes.size());

    axes.resize (2, 1);
    return axes;
}
} // namespace

bool looksLikeNumpy (const Peek& peek)
{
    return peek (0, 6) == "\x93NUMPY";
}

ImpulseResponse readNumpyIr (const Peek& peek, std::uint64_t fileBytes, const std::string& name)
{
    const auto start = peek (0, 12);
    const std::size_t headerAt = numberAt (start, 6, 1) == 1 ? 10 : 12;
    const auto headerBytes = static_cast<std::size_t> (numberAt (start, 8, headerAt - 8));
    const auto header = peek (headerAt, std::min (headerBytes, mostHeaderBytes));
    const auto axes = axesOf (header, name);
    const auto description = valueOf (header, "descr");
    const ValueType type (description);

    if (! type.isReal())
        throw Error ("{}: its NumPy type is {}; save it as float32 or float64", name,
                     excerpt (description.substr (0, description.find (','))));

    const auto isTimeFirst = axes[0] >= axes[1];
    const auto isInterleaved = isTimeFirst != valueOf (header, "fortran_order").starts_with ("True");
    requireWithinLimits (name, std::max (axes[0], axes[1]), std::min (axes[0], axes[1]));

    const auto frames = static_cast<std::size_t> (std::max (axes[0], axes[1])),
               channels = static_cast<std::size_t> (std::min (axes[0], axes[1]));

    if (fileBytes < headerAt + headerBytes + frames * channels * type.size)
        throw Error ("{}: it is cut short; save it again", name);

    ImpulseResponse ir { std::vector<Taps> (channels, Taps (frames)), 0, name, true };

    inPieces (
        frames * channels,
        [&] (std::size_t first, std::size_t last)
        {
            const auto bytes = peek (headerAt + headerBytes + first * type.size, (last - first) * type.size);

            for (auto i = first; i < last; ++i)
            {
                const auto frame = isInterleaved ? i / channels : i % frames;
                auto& tap = ir.channels[isInterleaved ? i % channels : i / frames][frame];

                if (tap = type.read (bytes, i - first); ! std::isfinite (tap))
                    throw Error ("{}: frame {} is NaN or infinite; save it again", name, frame);
            }
        },
        pieceValues);

    return ir;
}
} // namespace faltung
