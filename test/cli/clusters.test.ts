// What schedulers do to a job: warning signals, limits on address space, and allotments of cores.
import { constants } from "node:os";
import { describe, expect, test } from "vitest";
import { addressSpaceLimit, allowedCores } from "../../src/cli/allowance.js";
import { output, parseRecords, scratchFolder } from "../support/run.js";
import { STREAM, useProbe } from "./processes.js";

const { run, start } = useProbe();
const WARNINGS = ["SIGUSR1", "SIGUSR2", "SIGXCPU"];
const LIMITED = "ulimit -v 8000000";
const statusAfter = (signal) => 128 + constants.signals[signal];

async function searching(setUp?) {
  const started = start(["--act", "search"], scratchFolder(), setUp);
  started.child.stdin.end(STREAM);
  await started.said("searching");
  return started;
}

async function calculating(setUp = "ulimit -c 0") {
  const started = start(["--act", "flood", "--hang", "-o", "out"], scratchFolder(), setUp);
  await started.said("flooded");
  return started;
}

function expectBestSoFar({ status, stdout, stderr }, signal) {
  expect([status, stderr]).toEqual([statusAfter(signal), "mx-probe: searching\n"]);
  expect(parseRecords(stdout, "tree")).toMatchObject([{ incomplete: true }]);
  expect(parseRecords(stdout).at(-1)).toEqual({ type: "end" });
}

describe.each(WARNINGS)("%s", (signal) => {
  test("makes a search write what it has, however often it comes", async () => {
    const { child, ended } = await searching("ulimit -c 0");
    const repeating = setInterval(() => child.kill(signal), 1);
    expectBestSoFar(await ended.finally(() => clearInterval(repeating)), signal);
  });

  test("ends a calculation, and opens no debugger", async () => {
    const { child, ended } = await calculating();
    child.kill(signal);
    expect(await ended).toMatchObject({ status: statusAfter(signal), stderr: "mx-probe: flooded\n" });
  });
});

describe.runIf(process.platform === "linux")("under ulimit -v", () => {
  test("a search of many datasets on threads gives the same bytes", () => {
    const cwd = scratchFolder();
    output("mx-sim --tips 12 --characters 120 --replicates 12 --seed 1 -o many", { cwd });
    const search = "mx-search --seed 1 --replicates 2 --ratchet 0 --max-trees 3 --threads 3 < many";
    expect(output(`${LIMITED}; ${search}`, { cwd })).toBe(output(search, { cwd }));
  });

  test("input, inherited descriptors and exit codes are as ever", () => {
    const cwd = scratchFolder();
    for (const command of ["cat > a; mx-probe - /dev/fd/7 <(cat a) < a 7< a", "mx-probe absent"]) {
      expect(run(`${LIMITED}; ${command}`, { cwd })).toEqual(run(command, { cwd }));
    }
  });

  test.each([
    ["SIGTERM", "process"],
    ["SIGINT", "process"],
    ["SIGINT", "group"],
    ["SIGUSR1", "group"],
  ])("%s to the %s makes a search write what it has", async (signal, whom) => {
    const { child, ended } = await searching(LIMITED);
    process.kill(whom === "group" ? -child.pid : child.pid, signal);
    expectBestSoFar(await ended, signal);
  });

  test("a signal ends a calculation", async () => {
    const { child, ended } = await calculating(LIMITED);
    child.kill("SIGTERM");
    expect(await ended).toMatchObject({ status: 143 });
  });

  test("a second Ctrl-C ends a calculation that the first did not", async () => {
    const { child, said, ended } = start(["--act", "linger"], scratchFolder(), LIMITED);
    await said("waiting");
    child.kill("SIGINT");
    await said("calculating");
    child.kill("SIGINT");
    expect(await ended).toMatchObject({ status: 130 });
  });

  test("no search outlives a SIGKILL", async () => {
    const { child, ended } = await searching(LIMITED);
    child.kill("SIGKILL");
    // The output closes only when no process holds it.
    expect(await ended).toMatchObject({ status: 137, stdout: "" });
  });
});

describe("the cores allowed", () => {
  const reading = (files) => (path) => files[path] ?? "";

  test.each(["SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE", "NSLOTS", "PBS_NP", "NCPUS", "LSB_DJOB_NUMPROC"])(
    "obey %s, where it makes sense",
    (name) => {
      const given = ["3", "99", "0", "", "many"].map((text) =>
        allowedCores({ [name]: text }, reading({}), 16),
      );
      expect(given).toEqual([3, 16, 16, 16, 16]);
    },
  );

  test("are the least of all allotments", () => {
    expect(allowedCores({ SLURM_CPUS_PER_TASK: "2", SLURM_CPUS_ON_NODE: "8" }, reading({}), 16)).toBe(2);
  });

  test.each([
    ["0::/\n", { "cpu.max": "250000 100000\n" }, 3],
    ["0::/\n", { "cpu.max": "10000 100000\n" }, 1],
    ["0::/a/b\n", { "a/b/cpu.max": "max 100000\n", "a/cpu.max": "400000 100000\n" }, 4],
    ["0::/a\n", { "a/cpu.max": "max 100000\n" }, 16],
    [
      "3:cpu,cpuacct:/job\n0::/\n",
      { "cpu/job/cpu.cfs_quota_us": "100000\n", "cpu/job/cpu.cfs_period_us": "50000\n" },
      2,
    ],
    [
      "3:cpu:/docker/unseen\n",
      { "cpu/cpu.cfs_quota_us": "500000\n", "cpu/cpu.cfs_period_us": "100000\n" },
      5,
    ],
    ["3:cpu:/\n", { "cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n" }, 16],
  ])("obey the control group %j with %j", (groups, files, cores) => {
    const read = (path) =>
      path === "/proc/self/cgroup" ? groups : reading(files)(path.replace("/sys/fs/cgroup/", ""));
    expect(allowedCores({}, read, 16)).toBe(cores);
  });
});

test("the soft limit on address space is the one that counts", () => {
  expect(addressSpaceLimit(() => "Max address space   8192000000   unlimited   bytes\n")).toBe(8192000000);
  expect(addressSpaceLimit(() => "Max address space   unlimited   unlimited   bytes\n")).toBeUndefined();
});
