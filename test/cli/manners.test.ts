import { describe, expect, test } from "vitest";
import { needProgram } from "../support/needs.js";
import { parseRecords, scratchFolder } from "../support/run.js";
import { STREAM, useProbe } from "./processes.js";

const { run } = useProbe();
const RUN =
  '{"type":"run","tool":"mx-probe","version":"0.1.0","options":{"act":"copy","maxCount":1,"hang":false,"frames":true}}';
const COPIED = STREAM.replace('{"type":"end"}', `${RUN}\n$&`);

describe("input", () => {
  test("unknown records and fields are passed on, and a run record is added", () => {
    expect(run("mx-probe")).toEqual({ status: 0, stdout: COPIED, stderr: "mx-probe: copied\n" });
  });

  test("comes from files, gzipped or not, and from - among them", () => {
    const { stdout } = run("cat > a; gzip < a > b; gzip < a | mx-probe a - b", { cwd: scratchFolder() });
    expect(stdout).toBe(COPIED.repeat(3));
  });

  test("as whole files is gunzipped too", () => {
    const { stdout } = run("gzip > a; mx-probe --act files a - < a", { cwd: scratchFolder() });
    expect(stdout).toBe(STREAM.repeat(2));
  });

  test("bare records are one dataset", () => {
    const records = parseRecords(run("grep taxon | mx-probe").stdout);
    expect(records.map(({ type }) => type)).toEqual(["dataset", "taxon", "run", "end"]);
  });

  test.each([
    ["mx-probe < /dev/null", /standard input is empty/],
    ["head -n 3 | mx-probe", /line 3: dataset "fish" is cut short/],
    ["gzip | head -c 60 | mx-probe", /the gzip data is cut short/],
    ["echo '#NEXUS' | mx-probe", /pipe it through mx-read/],
    ['sed \'s/"format":1/"format":2/\' | mx-probe', /stream format 2.*upgrade/],
    ["mx-probe absent.ndjson", /cannot read absent.ndjson: no such file/],
    ["mx-probe src", /cannot read src: it is a folder/],
  ])("%s is bad data, in one line", (command, message) => {
    const { status, stdout, stderr } = run(command);
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(/^mx-probe: error: .*\n$/);
    expect(stderr).toMatch(message);
  });
});

describe("exit codes and messages", () => {
  test("bad usage is 2", () => {
    expect(run("mx-probe --max-cuont 3")).toEqual({
      status: 2,
      stdout: "",
      stderr:
        "mx-probe: error: unknown option --max-cuont (did you mean --max-count?); see mx-probe --help\n",
    });
  });

  test("--help and --version go to standard output", () => {
    expect(run("mx-probe --version")).toMatchObject({ status: 0, stdout: "mx-probe 0.1.0\n" });
    const { status, stdout } = run("mx-probe -h");
    expect(status).toBe(0);
    expect(stdout).toMatch(/Usage: mx-probe .*--max-count N\n.*Default: 1\..*--no-frames.*Examples:/s);
  });

  test("a fault shows its stack only on request", () => {
    expect(run("mx-probe --act crash")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^.*fault in mx.*\n$/),
    });
    expect(run("mx-probe --act crash -v").stderr).toMatch(/\n +at /);
  });

  test("work that never finishes is no success", () => {
    expect(run("mx-probe --act vanish")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/before it was done/),
    });
  });

  test("--quiet and --verbose change only standard error", () => {
    expect(run("mx-probe -q")).toMatchObject({ stdout: COPIED, stderr: "" });
    expect(run("mx-probe -v")).toMatchObject({
      stdout: COPIED,
      stderr: expect.stringContaining("copying fish"),
    });
  });

  test("a log has no progress bar, each warning once, and no control characters", () => {
    expect(run("mx-probe --act progress").stderr).toBe("mx-probe: warning: odd name \\u001b[2J\n");
  });

  test("a drawn seed is recorded, and repeats the run", () => {
    const { stdout } = run("mx-probe --act flood");
    expect(run(`mx-probe --act flood --seed ${parseRecords(stdout, "run")[0].seed}`).stdout).toBe(stdout);
  });

  test("--shard auto reads Slurm's variables", () => {
    const env = { SLURM_ARRAY_TASK_ID: "2", SLURM_ARRAY_TASK_MIN: "0", SLURM_ARRAY_TASK_MAX: "9" };
    const [{ shard }] = parseRecords(run("mx-probe --shard auto --seed 1", { env }).stdout, "run");
    expect(shard).toEqual({ index: 3, count: 10 });
  });
});

describe("on a terminal", () => {
  function onTerminal(context, command, env = {}) {
    needProgram(context, "script", "bsdutils");
    return run(`script -qec '${command}' /dev/null`, {
      input: "",
      env: { TERM: "xterm", NO_COLOR: "", ...env },
    });
  }

  test("a command with no input shows its usage and does not wait", (context) => {
    expect(onTerminal(context, "mx-probe")).toMatchObject({
      status: 2,
      stdout: expect.stringContaining("Usage:"),
    });
  });

  test("there is a progress bar, and colour unless NO_COLOR", (context) => {
    const { stdout } = onTerminal(context, "mx-probe --act progress");
    expect(stdout).toMatch(/\[#{10}\.{10}\] best 624, \d+ s left/);
    expect(stdout).toContain("\x1b[33mwarning:");
    expect(onTerminal(context, "mx-probe --act progress", { NO_COLOR: "1" }).stdout).toContain(
      "mx-probe: warning:",
    );
  });
});
