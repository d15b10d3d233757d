import { readFileSync } from "node:fs";
import { availableParallelism, freemem, totalmem } from "node:os";
import { posix } from "node:path";

/** What this process may still use. Infinity where nothing limits it. */
export type Limits = { cores: number; freeBytes: number };

/** All that the limits are read from. `read` gives a file's text, or nothing if there is no such file. */
export type Machine = Limits & { env: NodeJS.ProcessEnv; usedBytes: number; read(path: string): string };

const CGROUP_ROOT = "/sys/fs/cgroup";
const MEBIBYTE = 2 ** 20;

export function thisMachine(): Machine {
  return {
    cores: availableParallelism(),
    // macOS counts its file cache as taken, so that next to nothing is ever free.
    freeBytes: process.platform === "darwin" ? Math.max(freemem(), totalmem() / 2) : freemem(),
    usedBytes: process.memoryUsage.rss(),
    env: process.env,
    read(path) {
      try {
        return readFileSync(path, "utf8");
      } catch {
        return "";
      }
    },
  };
}

/** No limit is written in many ways: "max", -1, 0 or nothing. */
const limitIn = (text: string | undefined) => (Number(text) > 0 ? Number(text) : Infinity);
const valueCalled = (name: string, lines: string) => new RegExp(`^${name}[ =]+(\\d+)$`, "m").exec(lines)?.[1];

/** The process's own group and all above it, any of which may hold the limit. Version 2 has no controller's name. */
function cgroupFolders({ read }: Machine, controller: string): string[] {
  return read("/proc/self/cgroup")
    .split("\n")
    .flatMap((line) => {
      const [, controllers = "", path] = /^\d+:([^:]*):(\/.*)$/.exec(line) ?? [];
      if (path === undefined || !controllers.split(",").includes(controller)) return [];
      const names = path.split("/");
      return names.map((_, depth) => posix.join(CGROUP_ROOT, controller, ...names.slice(0, depth + 1)));
    });
}

/**
 * Node's own `availableMemory` sees only the innermost group, and counts as taken the file cache, which reading strain
 * fills and the kernel gives back.
 */
function cgroupLimits(machine: Machine): Partial<Limits>[] {
  const read = (folder: string, name: string) => machine.read(`${folder}/${name}`).trim();
  const cores = (quota?: string, period?: string) => Math.ceil(limitIn(quota) / (Number(period) || 1));
  const free = (folder: string, limits: string[], usage: string, prefix: string) => {
    const stat = read(folder, "memory.stat");
    const cached = (kind: string) => Number(valueCalled(`${prefix}${kind}_file`, stat) ?? 0);
    const taken = Number(read(folder, usage)) - cached("active") - cached("inactive");
    return Math.min(...limits.map((name) => limitIn(read(folder, name)))) - taken;
  };
  return [
    ...cgroupFolders(machine, "").map((folder) => ({
      cores: cores(...read(folder, "cpu.max").split(" ")),
      freeBytes: free(folder, ["memory.max", "memory.high"], "memory.current", ""),
    })),
    ...cgroupFolders(machine, "cpu").map((folder) => ({
      cores: cores(read(folder, "cpu.cfs_quota_us"), read(folder, "cpu.cfs_period_us")),
    })),
    ...cgroupFolders(machine, "memory").map((folder) => ({
      freeBytes: free(folder, ["memory.limit_in_bytes"], "memory.usage_in_bytes", "total_"),
    })),
  ];
}

function slurmLimits({ env, usedBytes }: Machine): Limits {
  const cores = limitIn(env.SLURM_CPUS_PER_TASK ?? env.SLURM_CPUS_ON_NODE);
  const mebibytes = Math.min(limitIn(env.SLURM_MEM_PER_NODE), cores * limitIn(env.SLURM_MEM_PER_CPU));
  return { cores, freeBytes: mebibytes * MEBIBYTE - usedBytes };
}

function htcondorLimits({ env, usedBytes, read }: Machine): Limits {
  const slot = env._CONDOR_MACHINE_AD ? read(env._CONDOR_MACHINE_AD) : "";
  return {
    cores: limitIn(valueCalled("Cpus", slot)),
    freeBytes: limitIn(valueCalled("Memory", slot)) * MEBIBYTE - usedBytes,
  };
}

/** The tightest of the machine's, a container's and a batch job's. A scheduler need not enforce what it granted. */
export function limitsOf(machine: Machine): Limits {
  const all = [machine, ...cgroupLimits(machine), slurmLimits(machine), htcondorLimits(machine)];
  const least = (name: keyof Limits) => Math.min(...all.map((limits) => limits[name] ?? Infinity));
  return { cores: least("cores"), freeBytes: least("freeBytes") };
}
