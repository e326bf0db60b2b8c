#pragma once

#include "Base/Pages.h"

#include <algorithm>
#include <functional>
#include <vector>

/** Cancellation of long work, without a token in every signature.

    Whoever starts the work puts a ScopedCheck on its thread, and the work calls checkpoint() every few milliseconds.
   The check may throw Cancelled, which unwinds to whoever started it. With no check in place a checkpoint does nothing.
*/
namespace faltung
{
/** No std::exception, so that code which turns failures into messages lets it pass. */
struct Cancelled
{
};

class ScopedCheck
{
public:
    /** Checks that are in place already go on being called too. */
    explicit ScopedCheck (std::function<void()>);
    ~ScopedCheck();

    ScopedCheck (const ScopedCheck&) = delete;
    ScopedCheck& operator= (const ScopedCheck&) = delete;

private:
    friend void checkpoint();

    std::function<void()> check;
    const ScopedCheck* outer;
};

/** Not for a real-time thread: in a plugin, the first use of a thread's own variables may allocate. */
void checkpoint();

/** Calls action (first, last) on pieces of the range from 0 to `count`, with a checkpoint before each. */
template <typename Action>
void inPieces (std::size_t count, Action&& action, std::size_t pieceSize = 65536)
{
    for (std::size_t first = 0; first < count; first += pieceSize)
    {
        checkpoint();
        action (first, std::min (count, first + pieceSize));
    }
}

/** Calls action (i) for each i below `count`, in pieces. */
template <typename Action>
void forEachIndex (std::size_t count, Action&& action)
{
    inPieces (count,
              [&] (std::size_t first, std::size_t last)
              {
                  for (auto i = first; i < last; ++i)
                      action (i);
              });
}

/** The values from `first` to `last`, between zeros. Fresh pages are slow to come, so this goes in pieces too. */
template <typename T>
std::vector<T> padded (std::size_t zerosBefore, const T* first, const T* last, std::size_t zerosAfter)
{
    const auto count = static_cast<std::size_t> (last - first);
    std::vector<T> result;
    reserveLarge (result, zerosBefore + count + zerosAfter);

    const auto addZeros = [&] (std::size_t from, std::size_t to) { result.resize (result.size() + (to - from)); };
    inPieces (zerosBefore, addZeros);
    inPieces (count,
              [&] (std::size_t from, std::size_t to) { result.insert (result.end(), first + from, first + to); });
    inPieces (zerosAfter, addZeros);
    return result;
}

template <typename T>
std::vector<T> padded (std::size_t zerosBefore, const std::vector<T>& values, std::size_t zerosAfter)
{
    return padded (zerosBefore, values.data(), values.data() + values.size(), zerosAfter);
}

template <typename T>
std::vector<T> zeros (std::size_t count)
{
    return padded<T> (count, nullptr, nullptr, 0);
}
} // namespace faltung
