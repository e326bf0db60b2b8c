#pragma once

// Catch2 2 and 3 alike.
#if __has_include(<catch2/catch_test_macros.hpp>)
#include <catch2/catch_session.hpp>
#include <catch2/catch_template_test_macros.hpp>
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include <cmath>
#include <string>

#define CHECK_NEAR(value, expected, tolerance) /* NOLINT(*-macro-usage): it reports the caller's line */               \
    do                                                                                                                 \
    {                                                                                                                  \
        const double actual = (value), wanted = (expected);                                                            \
        INFO (#value " is " << actual << ", and should be " << wanted);                                                \
        CHECK (std::abs (actual - wanted) <= (tolerance));                                                             \
    } while (false)

#define CHECK_MENTIONS(text, part) /* NOLINT(*-macro-usage) */                                                         \
    do                                                                                                                 \
    {                                                                                                                  \
        const std::string& whole = (text);                                                                             \
        INFO ("'" << whole << "' should mention '" << (part) << "'");                                                  \
        CHECK (whole.find (part) != std::string::npos);                                                                \
    } while (false)

namespace faltung::test
{
/** The message of what the action throws. */
template <typename Action>
std::string errorOf (Action&& action)
{
    try
    {
        action();
    }
    catch (const std::exception& problem)
    {
        return problem.what();
    }

    return "(nothing was thrown)";
}
} // namespace faltung::test
