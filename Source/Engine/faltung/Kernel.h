#pragma once

#include <cstddef>
#include <memory>
#include <vector>

namespace faltung
{
/** The impulse responses from each of some inputs to each of some outputs.

    Copies share their taps, and so do equal paths. A path that is not set is silent and costs nothing.
*/
class Kernel
{
public:
    static constexpr std::size_t maxChannels = 64;
    static constexpr std::size_t maxTapsPerPath = std::size_t { 1 } << 24;
    static constexpr std::size_t maxTaps = std::size_t { 1 } << 28;

    /** Throws std::invalid_argument unless both counts are from 1 to maxChannels. */
    Kernel (std::size_t inputs, std::size_t outputs);

    /** Throws std::out_of_range for a channel that the kernel lacks, std::length_error past a limit, and
        std::invalid_argument for a tap that is not finite. The kernel is then as it was.
    */
    void setPath (std::size_t input, std::size_t output, std::vector<double> taps);

    /** Empty if it was not set. */
    const std::vector<double>& path (std::size_t input, std::size_t output) const;

    std::size_t inputs() const noexcept { return inputCount; }
    std::size_t outputs() const noexcept { return outputCount; }

    /** The taps in the longest path. */
    std::size_t length() const noexcept;

    /** The tap that stands for no delay, such as the middle of a symmetric filter. A convolver does not look ahead, so
        this is the latency that its caller reports or removes.
    */
    std::size_t timeZero() const noexcept { return timeZeroTap; }
    void setTimeZero (std::size_t tap) noexcept { timeZeroTap = tap; }

private:
    std::size_t indexOf (std::size_t input, std::size_t output) const;

    std::size_t inputCount, outputCount, timeZeroTap = 0;
    std::vector<std::shared_ptr<const std::vector<double>>> paths;
};
} // namespace faltung
