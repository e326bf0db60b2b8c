#pragma once

#include <optional>
#include <string>

namespace faltung
{
/** The cores that this process may use: those that it may run on, and no more than its container's quota pays for. */
std::size_t availableCores();

/** The least CPU quota of the process's Linux control group and those above it, in cores. `root` stands for "/". */
std::optional<double> cpuQuota (const std::string& root = "/");
} // namespace faltung
