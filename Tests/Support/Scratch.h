#pragma once

#include "Files/System/Paths.h"
#include "Support/Fixtures.h"

#include <filesystem>
#include <fstream>
#include <random>
#include <sstream>

namespace faltung::test
{
inline std::string contentsOf (const std::string& path)
{
    std::ostringstream text;
    text << std::ifstream (toPath (path), std::ios::binary).rdbuf();
    return text.str();
}

/** A folder that is removed with all that is in it. */
class Scratch
{
public:
    Scratch() { std::filesystem::create_directories (folder); }

    ~Scratch()
    {
        std::error_code ignored;
        std::filesystem::remove_all (folder, ignored);
    }

    Scratch (const Scratch&) = delete;
    Scratch& operator= (const Scratch&) = delete;

    /** Makes the folders on the way. */
    std::string operator/ (const std::string& name) const
    {
        std::filesystem::create_directories ((folder / toPath (name)).parent_path());
        return toUtf8 ((folder / toPath (name)).make_preferred());
    }

    std::string write (const std::string& name, const std::string& contents) const
    {
        std::ofstream (toPath (*this / name), std::ios::binary) << contents;
        return *this / name;
    }

    std::size_t entries() const
    {
        return static_cast<std::size_t> (std::distance (std::filesystem::directory_iterator (folder), {}));
    }

private:
    std::filesystem::path folder =
        std::filesystem::temp_directory_path() / ("faltung-test-" + std::to_string (std::random_device()()));
};
} // namespace faltung::test
