#include "Files/System/Cores.h"

#include "Base/Messages/Diagnostic.h"
#include "Files/System/FileSystem.h"
#include "Files/System/SystemFile.h"
#include "Settings/Quantity.h"

#include <algorithm>
#include <thread>

#ifdef __linux__
#include <sched.h>
#endif

namespace faltung
{
namespace
{
std::string contentsOf (const std::string& path)
{
    try
    {
        return kindOf (toPath (path)) == FileKind::regular ? SystemFile::openToRead (path).readAt (0, 4096) : "";
    }
    catch (const Error&)
    {
        return {};
    }
}

/** Version 2 has "quota period" in one file, and version 1 a file for each. "max" and -1 are no quota. */
std::optional<double> quotaIn (const std::string& folder, bool isVersion2)
{
    const auto text =
        isVersion2 ? contentsOf (folder + "/cpu.max")
                   : contentsOf (folder + "/cpu.cfs_quota_us") + " " + contentsOf (folder + "/cpu.cfs_period_us");
    const auto space = std::min (text.find (' '), text.size());
    const auto quota = parseNumber (trimmed (text.substr (0, space))).value_or (0);
    const auto period = parseNumber (trimmed (text.substr (space))).value_or (0);
    return quota > 0 && period > 0 ? std::optional (quota / period) : std::nullopt;
}
} // namespace

std::optional<double> cpuQuota (const std::string& root)
{
    const auto groups = contentsOf (root + "proc/self/cgroup");
    std::optional<double> least;

    // Each line is "number:controllers:path". In a container only the top of that path may be there.
    for (std::size_t at = 0, end = 0; (end = groups.find ('\n', at)) != std::string::npos; at = end + 1)
    {
        const auto line = groups.substr (at, end - at);
        const auto first = line.find (':') + 1, second = line.find (':', first);
        const auto controllers = line.substr (first, second - first);

        if (second == std::string::npos
            || ! (controllers.empty() || ("," + controllers + ",").find (",cpu,") != std::string::npos))
            continue;

        const auto top = fmt::format ("{}sys/fs/cgroup/{}", root, controllers);

        for (auto path = line.substr (second + 1) + "/"; path.find ('/') != std::string::npos;)
        {
            path.erase (path.rfind ('/'));

            if (const auto quota = quotaIn (top + path, controllers.empty()))
                least = std::min (*quota, least.value_or (*quota));
        }
    }

    return least;
}

std::size_t availableCores()
{
    double cores = std::thread::hardware_concurrency();

#ifdef __linux__
    if (cpu_set_t allowed {}; sched_getaffinity (0, sizeof (allowed), &allowed) == 0)
        cores = CPU_COUNT (&allowed);

    cores = std::min (cores, std::ceil (cpuQuota().value_or (cores)));
#endif

    return static_cast<std::size_t> (std::max (1.0, cores));
}
} // namespace faltung
