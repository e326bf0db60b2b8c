#include "Files/FilterSets/ConvolverCfg.h"

#include "Engine/faltung/Kernel.h"
#include "Files/FilterSets/Members.h"
#include "Settings/Quantity.h"

#include <algorithm>
#include <bit>
#include <charconv>

namespace faltung
{
namespace
{
constexpr double mostDelayMs = 1e7;

class CfgParser
{
public:
    CfgParser (std::string_view text, const std::string& name)
    {
        set.name = name;

        for (const auto& [number, whole] : filledLines (text))
            if (! whole.starts_with ("//") && ! whole.starts_with ("# ") && whole != "#")
                lines.emplace_back (number,
                                    trimmed (whole.substr (0, std::min (whole.find (" //"), whole.find ("\t//")))));
    }

    FilterSet parse()
    {
        readHeader();
        const auto inputDelays = readDelays ("input", set.inputs), outputDelays = readDelays ("output", set.outputs);

        while (next < lines.size())
        {
            auto file = takeLine ("a file");

            if (file.size() > 2 && file.starts_with ('"') && file.ends_with ('"'))
                file = file.substr (1, file.size() - 2);

            if (file.size() > longestMemberName)
                set.refuse (line, "the name is too long for a file's");

            FilterSet::Entry entry { FilterSet::Entry::Kind::read, line };
            entry.member = set.memberFor ({ line, { std::string (file) } });
            const auto channel = takeLine ("the file's channel");
            entry.channel = set.wholeNumber (entry.line = line, channel, "the file's channel", 0, 4095);
            const auto inputs = readChannels ("input", set.inputs), outputs = readChannels ("output", set.outputs);

            for (const auto& [input, inputGain] : inputs)
            {
                for (const auto& [output, outputGain] : outputs)
                {
                    entry.path = { input, output };
                    entry.gain = inputGain * outputGain;
                    entry.delay = inputDelays[input] + outputDelays[output];
                    set.add (entry);
                }
            }
        }

        return std::move (set);
    }

private:
    std::string_view takeLine (std::string_view what)
    {
        if (next == lines.size())
            set.refuse (line + 1, fmt::format ("the text ends before {}; check that it is the whole file", what));

        line = lines[next].first;
        return lines[next++].second;
    }

    void readHeader()
    {
        auto rest = takeLine ("the rate");

        if (lowerCase (rest).ends_with (".cfg") || lowerCase (rest).ends_with (".txt"))
            set.refuse (line, "this is a list of configurations; give one of them");

        set.rate = set.number (line, takeWord (rest), "the rate", 1, 1e7);
        set.inputs = set.wholeNumber (line, takeWord (rest), "the number of inputs", 1, Kernel::maxChannels);
        set.outputs = set.wholeNumber (line, takeWord (rest), "the number of outputs", 1, Kernel::maxChannels);
        const auto digits = lowerCase (rest).starts_with ("0x") ? rest.substr (2) : rest;
        std::uint32_t mask = 0;

        if (const auto [end, problem] = std::from_chars (digits.data(), digits.data() + digits.size(), mask, 16);
            ! rest.empty() && (problem != std::errc() || end != digits.data() + digits.size()))
            set.refuse (line, fmt::format ("the speaker mask, {}, is not a hexadecimal number", excerpt (rest)));

        set.outputMask = static_cast<std::size_t> (std::popcount (mask)) == set.outputs && mask >> 18 == 0
                             ? mask
                             : 0; // WAV has 18 speakers
    }

    /** Reads one delay for each channel, in frames. A line of zeros may have any length. */
    std::vector<std::size_t> readDelays (std::string_view side, std::size_t channels)
    {
        std::vector<std::size_t> delays;

        for (auto rest = takeLine (fmt::format ("the {} delays", side)); ! rest.empty();)
            delays.push_back (static_cast<std::size_t> (
                std::llround (set.number (line, takeWord (rest), "a delay", 0, mostDelayMs) * set.rate / 1000)));

        if (delays.size() != channels
            && std::any_of (delays.begin(), delays.end(), [] (std::size_t delay) { return delay > 0; }))
            set.refuse (line,
                        fmt::format ("it has {} for {}", counted (delays.size(), "delay"), counted (channels, side)));

        delays.resize (channels);
        return delays;
    }

    /** A word is a channel, and after the point its gain, of which none means 1. The sign is the gain's. */
    std::vector<std::pair<std::size_t, double>> readChannels (const std::string& side, std::size_t channels)
    {
        std::vector<std::pair<std::size_t, double>> gains;

        for (auto rest = takeLine (fmt::format ("the path's {}s", side)); ! rest.empty();)
        {
            auto word = takeWord (rest);
            set.number (line, word, "the " + side, -1e9, 1e9);

            if (word.find_first_not_of ("0123456789.+-") != std::string_view::npos)
                set.refuse (line, fmt::format ("the {}, {}, is not a channel and its gain, such as 1.25", side,
                                               excerpt (word)));

            const auto sign = word.starts_with ('-') ? -1.0 : 1.0;
            word.remove_prefix (word.starts_with ('-') || word.starts_with ('+') ? 1 : 0);
            const auto point = std::min (word.find ('.'), word.size());
            const auto gain = parseNumber ("0" + std::string (word.substr (point))).value_or (0);
            gains.emplace_back (set.wholeNumber (line, point > 0 ? word.substr (0, point) : "0", "the " + side, 0,
                                                 static_cast<double> (channels - 1)),
                                sign * (gain > 0 ? gain : 1));
        }

        return gains;
    }

    FilterSet set;
    std::vector<std::pair<std::size_t, std::string_view>> lines;
    std::size_t next = 0, line = 0;
};
} // namespace

FilterSet parseConvolverCfg (std::string_view text, const std::string& name)
{
    return CfgParser (text, name).parse();
}
} // namespace faltung
