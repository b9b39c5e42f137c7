// Finds how much of the machine a scheduler or a container allows this process.
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";

/** Where Slurm, Grid Engine, Torque, PBS Pro and LSF say how many cores a job has. */
export const CORE_VARIABLES = [
  "SLURM_CPUS_PER_TASK",
  "SLURM_CPUS_ON_NODE",
  "NSLOTS",
  "PBS_NP",
  "NCPUS",
  "LSB_DJOB_NUMPROC",
] as const;

/** The text of one of Linux's files about this process, or "" where there is none. */
type SystemFiles = (path: string) => string;

function readSystemFile(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/** A quota binds a control group and all below it, so the groups above this process's count too. */
function quotasOfControlGroups(read: SystemFiles): number[] {
  return [...read("/proc/self/cgroup").matchAll(/^\d+:([^:\n]*):(.*)$/gm)].flatMap(
    ([, controllers, path]) => {
      const isVersion2 = controllers === "";
      if (!isVersion2 && !controllers.split(",").includes("cpu")) return [];
      const steps = [
        isVersion2 ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu",
        ...path.split("/").filter(Boolean),
      ];
      return steps.map((_, depth) => {
        const folder = steps.slice(0, depth + 1).join("/");
        const [quota, period] = isVersion2
          ? read(`${folder}/cpu.max`).split(" ")
          : [read(`${folder}/cpu.cfs_quota_us`), read(`${folder}/cpu.cfs_period_us`)];
        return Math.ceil(Number(quota) / Number(period));
      });
    },
  );
}

/** The least of the cores available, the scheduler's allotment and the CPU quota. */
export function allowedCores(
  environment = process.env,
  read = readSystemFile,
  available = availableParallelism(),
): number {
  const allotted = CORE_VARIABLES.map((name) => Math.floor(Number(environment[name])));
  // "max", -1 and whatever is unset all fall out here.
  return Math.min(available, ...[...allotted, ...quotasOfControlGroups(read)].filter((cores) => cores >= 1));
}

/** The bytes that `ulimit -v` allows, or undefined where it sets no limit. */
export function addressSpaceLimit(read = readSystemFile): number | undefined {
  const bytes = /^Max address space +(\d+)/m.exec(read("/proc/self/limits"))?.[1];
  return bytes === undefined ? undefined : Number(bytes);
}

/** What Node reserves before it does anything, with room for the data. */
const ADDRESS_SPACE_OF_NODE = 2 * 2 ** 30;
/** A thread's compiled code, heap and stack, and its kernels. */
const ADDRESS_SPACE_OF_THREAD = 2 ** 30;

/** `--threads`, or the default; fewer where a limit on address space has no room for so many. */
export function threadCount(asked: number | undefined, environment = process.env): number {
  const room =
    ((addressSpaceLimit() ?? Number.POSITIVE_INFINITY) - ADDRESS_SPACE_OF_NODE) / ADDRESS_SPACE_OF_THREAD;
  return Math.min(asked ?? allowedCores(environment), Math.max(1, Math.floor(room)));
}
