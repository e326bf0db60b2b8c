#pragma once

#include <fmt/format.h>

#include <stdexcept>
#include <vector>

namespace faltung
{
/** Something that the user can fix. The message is one line: the file, the cause and the way out. */
class Error : public std::runtime_error
{
public:
    template <typename... Arguments>
    explicit Error (fmt::format_string<Arguments...> format, Arguments&&... arguments)
        : std::runtime_error (fmt::format (format, std::forward<Arguments> (arguments)...))
    {}
};

/** The request itself is wrong, whatever the files hold. */
class UsageError : public Error
{
public:
    using Error::Error;
};

/** What went through, but is probably not what the user meant. Each is worded like an Error. */
using Warnings = std::vector<std::string>;

/** Text from outside, made short and harmless enough to stand in a message. */
std::string excerpt (std::string_view);

/** "1 channel", "2 channels". */
inline std::string counted (std::uint64_t count, std::string_view noun)
{
    return fmt::format ("{} {}{}", count, noun, count == 1 ? "" : "s");
}
} // namespace faltung
