#pragma once

#include "Base/Messages/Strings.h"

#include <functional>
#include <optional>
#include <stdexcept>
#include <vector>

namespace faltung
{
/** A value for a setting that would resolve a diagnostic. The command prints it as a flag, the plugin as a button. */
struct Fix
{
    std::string setting, value;
    std::string effect;            ///< Completes a sentence that begins with the setting: "cuts it off".
    std::optional<double> seconds; ///< The value as a time, where it is a keyword or a number of frames.

    bool operator== (const Fix&) const = default;
};

/** Gives the name by which a front end's users know a setting, or nothing for a name that it does not know. */
using Spelling = std::function<std::optional<std::string> (std::string_view setting)>;

/** Replaces each setting that the text names in backticks, such as `low-cut`, by its spelling. */
std::string spell (std::string_view text, const Spelling&);

/** An error or a warning, in a form that every front end can word for its own users. */
struct Diagnostic
{
    enum class Severity : std::uint8_t
    {
        warning, ///< The work was done, but the result is probably not what the user meant.
        error
    };

    /** If the format begins with "{}: ", its first argument is the subject. */
    template <typename... Arguments>
    Diagnostic (Severity level, fmt::format_string<Arguments...> format, Arguments&&... arguments) : severity (level)
    {
        split (format, firstOf (arguments...), fmt::format (format, std::forward<Arguments> (arguments)...));
    }

    /** One line: the subject, the text and the fixes. */
    std::string message (const Spelling& = {}) const;

    /** The same diagnostic, as one about a file that needed its subject. */
    Diagnostic within (const std::string& file) const;

    bool operator== (const Diagnostic&) const = default;

    Severity severity;
    std::string subject; ///< The file that it is about. May be empty.
    std::string text;    ///< The cause, and any advice that is not a fix. It names settings in backticks.
    std::vector<Fix> fixes;

private:
    static std::string_view firstOf (const auto&...) { return {}; }
    static std::string_view firstOf (const std::string& first, const auto&...) { return first; }
    void split (fmt::string_view format, std::string_view first, const std::string& whole);
};

struct Warnings : std::vector<Diagnostic>
{
    template <typename... Arguments>
    Diagnostic& add (fmt::format_string<Arguments...> format, Arguments&&... arguments)
    {
        return emplace_back (Diagnostic::Severity::warning, format, std::forward<Arguments> (arguments)...);
    }

    void append (const Warnings& more) { insert (end(), more.begin(), more.end()); }
};

/** A failure that the user can fix. */
class Error : public std::runtime_error
{
public:
    explicit Error (Diagnostic cause) : std::runtime_error (cause.message()), diagnostic (std::move (cause)) {}

    template <typename... Arguments>
    explicit Error (fmt::format_string<Arguments...> format, Arguments&&... arguments)
        : Error ({ Diagnostic::Severity::error, format, std::forward<Arguments> (arguments)... })
    {}

    Error withFixes (std::vector<Fix>) const;
    Error withFallback (Fix) const;

    Diagnostic diagnostic;

    /** The nearest value that works. The plugin, which has to keep playing, goes on with it and shows a warning. */
    std::optional<Fix> fallback;
};

/** The request itself is wrong, whatever the files hold. */
class UsageError : public Error
{
public:
    using Error::Error;
};
} // namespace faltung
