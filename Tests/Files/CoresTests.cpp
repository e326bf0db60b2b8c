#include "Files/System/Cores.h"
#include "Support/Catch.h"
#include "Support/Scratch.h"

namespace faltung::test
{
TEST_CASE ("The CPU quota is the least of the control groups that the process is in", "[files]")
{
    const Scratch scratch;
    const auto quota = [&] { return cpuQuota (scratch / "").value_or (0); };
    CHECK (quota() == 0);

    scratch.write ("proc/self/cgroup", "0::/jobs/one\n");
    scratch.write ("sys/fs/cgroup/jobs/one/cpu.max", "max 100000\n");
    CHECK (quota() == 0);
    scratch.write ("sys/fs/cgroup/jobs/cpu.max", "250000 100000\n");
    CHECK (quota() == 2.5);
    scratch.write ("sys/fs/cgroup/cpu.max", "50000 100000\n");
    CHECK (quota() == 0.5);

    // Version 1, in a container that sees its own group as the top.
    scratch.write ("proc/self/cgroup", "5:cpuset:/docker/a\n4:cpu,cpuacct:/docker/a\n");
    scratch.write ("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
    scratch.write ("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
    CHECK (quota() == 0);
    scratch.write ("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "300000\n");
    CHECK (quota() == 3);
}
} // namespace faltung::test
