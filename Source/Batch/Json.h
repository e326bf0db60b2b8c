#pragma once

#include <nlohmann/json.hpp>

#include "Base/Messages/Strings.h"
#include <optional>

namespace faltung
{
using Json = nlohmann::ordered_json;

template <typename T>
Json orNull (const std::optional<T>& value)
{
    return value ? Json (*value) : Json();
}

/** Null if there are no values. */
inline Json toJsonObject (const std::vector<std::pair<std::string, std::string>>& values)
{
    Json object;

    for (const auto& [name, value] : values)
        object[name] = value;

    return object;
}

/** Bytes of a file name that are not UTF-8 become U+FFFD, and numbers that are not finite become null. */
inline std::string toLine (const Json& json)
{
    // JSON lets some control characters stand. A line that has one is written in ASCII, with escapes.
    const auto line = json.dump (-1, ' ', false, Json::error_handler_t::replace);
    return (printable (line) == line ? line : json.dump (-1, ' ', true, Json::error_handler_t::replace)) + "\n";
}
} // namespace faltung
