import { expect, it } from "vitest";
import type { Machine } from "../../../main/jobs/pool/machine-limits.ts";
import { defaultThreads } from "../../../main/jobs/pool/pool.ts";

const ROOT = "/sys/fs/cgroup";

function threadsOn({ files = {}, ...facts }: Partial<Machine> & { files?: Record<string, string> }): number {
  const read = (path: string) => (path in files ? `${files[path]}\n` : "");
  return defaultThreads({ cores: 64, freeBytes: 256e9, usedBytes: 100e6, env: {}, read, ...facts });
}

it("takes every core that the free memory feeds, and at least one", () => {
  expect([256e9, 4e9, 1e9, 0].map((freeBytes) => threadsOn({ freeBytes }))).toEqual([64, 12, 2, 1]);
});

it("heeds a version 2 cgroup above its own, and does not count the file cache as taken", () => {
  const own = { "/proc/self/cgroup": "0::/job/step", [`${ROOT}/job/step/memory.max`]: "max" };
  const memory = {
    [`${ROOT}/job/memory.max`]: "4000000000",
    [`${ROOT}/job/memory.current`]: "3900000000",
    [`${ROOT}/job/memory.stat`]: "anon 600000000\ninactive_file 3000000000\nactive_file 300000000",
  };
  expect(threadsOn({ files: { ...own, [`${ROOT}/job/cpu.max`]: "max 100000" } })).toBe(64);
  expect(threadsOn({ files: { ...own, [`${ROOT}/job/cpu.max`]: "250000 100000" } })).toBe(3);
  expect(threadsOn({ files: { ...own, ...memory } })).toBe(10);
});

it("heeds a version 1 cgroup, which a container sees as the root", () => {
  const own = {
    "/proc/self/cgroup": "4:memory:/docker/a1\n2:cpu,cpuacct:/docker/a1\n0::/",
    [`${ROOT}/cpu/cpu.cfs_quota_us`]: "-1",
    [`${ROOT}/cpu/cpu.cfs_period_us`]: "100000",
    [`${ROOT}/memory/memory.limit_in_bytes`]: "9223372036854771712",
    [`${ROOT}/memory/memory.usage_in_bytes`]: "1000000000",
    [`${ROOT}/memory/memory.stat`]: "inactive_file 1\ntotal_inactive_file 900000000",
  };
  expect(threadsOn({ files: own })).toBe(64);
  expect(threadsOn({ files: { ...own, [`${ROOT}/cpu/cpu.cfs_quota_us`]: "800000" } })).toBe(8);
  expect(threadsOn({ files: { ...own, [`${ROOT}/memory/memory.limit_in_bytes`]: "2000000000" } })).toBe(5);
});

it("keeps to what Slurm granted", () => {
  expect(threadsOn({ env: { SLURM_CPUS_ON_NODE: "16", SLURM_MEM_PER_NODE: "0" } })).toBe(16);
  expect(threadsOn({ env: { SLURM_CPUS_ON_NODE: "16", SLURM_CPUS_PER_TASK: "4" } })).toBe(4);
  expect(threadsOn({ env: { SLURM_CPUS_ON_NODE: "16", SLURM_MEM_PER_NODE: "2048" } })).toBe(5);
  expect(threadsOn({ env: { SLURM_CPUS_ON_NODE: "16", SLURM_MEM_PER_CPU: "128" } })).toBe(5);
});

it("keeps to HTCondor's slot, and not to its whole machine", () => {
  const inSlot = (ad: string) => threadsOn({ env: { _CONDOR_MACHINE_AD: "/ad" }, files: { "/ad": ad } });
  expect(inSlot("TotalCpus = 64\nCpusUsage = 1\nCpus = 4\nTotalMemory = 1\nMemory = 8192")).toBe(4);
  expect(inSlot("Cpus = 8\nMemory = 2048")).toBe(5);
});
