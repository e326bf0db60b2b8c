#include "Base/Messages/Diagnostic.h"

namespace faltung
{
std::string spell (std::string_view text, const Spelling& spelling)
{
    const auto open = text.find ('`'), close = text.find ('`', open + 1);

    if (! spelling || close == std::string_view::npos)
        return std::string (text);

    const auto name = spelling (text.substr (open + 1, close - open - 1));

    return name ? std::string (text.substr (0, open)) + *name + spell (text.substr (close + 1), spelling)
                : std::string (text.substr (0, close)) + spell (text.substr (close), spelling);
}

void Diagnostic::split (fmt::string_view format, std::string_view first, const std::string& whole)
{
    subject = std::string_view (format.data(), format.size()).starts_with ("{}: ") ? first : "";
    text = whole.substr (subject.empty() ? 0 : subject.size() + 2);
}

std::string Diagnostic::message (const Spelling& spelling) const
{
    auto line = text;

    for (const auto& fix : fixes)
        line += fmt::format ("{} `{}` {}{}", &fix == &fixes.front() ? ";" : ", and", fix.setting,
                             fix.value == "true" ? "" : fix.value + " ", fix.effect);

    return (subject.empty() ? "" : subject + ": ") + spell (line, spelling);
}

Diagnostic Diagnostic::within (const std::string& file) const
{
    auto outer = *this;
    outer.subject = subject.empty() ? file : file + ": " + subject;
    return outer;
}

Error Error::withFixes (std::vector<Fix> fixes) const
{
    auto fixable = diagnostic;
    fixable.fixes = std::move (fixes);
    return Error (std::move (fixable));
}

Error Error::withFallback (Fix fix) const
{
    auto copy = *this;
    copy.fallback = std::move (fix);
    return copy;
}
} // namespace faltung
