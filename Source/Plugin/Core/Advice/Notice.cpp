#include "Plugin/Core/Advice/Notice.h"

#include "Files/System/Paths.h"

namespace faltung
{
std::string Notice::wholeText() const
{
    auto whole = text;

    for (const auto& suggestion : suggestions)
        whole += (whole.empty() ? "" : (whole.ends_with ('.') ? " " : ". ")) + suggestion.reason + ".";

    return whole;
}

Notice Notice::warning (std::string message)
{
    if (const auto end = message.find (": ");
        end != std::string::npos && toPath (message.substr (0, end)).is_absolute())
        message.erase (0, message.find_last_of ("/\\", end) + 1);

    return { std::move (message) };
}

Notice Notice::error (const std::exception& problem)
{
    if (dynamic_cast<const std::bad_alloc*> (&problem) != nullptr)
        return { "There is not enough memory for this IR", true };

    return { warning (problem.what()).text, true };
}
} // namespace faltung
