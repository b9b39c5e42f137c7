import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseRecords, scratchFolder } from "../support/run.js";
import { STREAM, useProbe } from "./processes.js";

const { run, start } = useProbe();

function folderWithOldFile() {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "out"), "old");
  return cwd;
}

function contents(cwd) {
  return Object.fromEntries(readdirSync(cwd).map((name) => [name, readFileSync(join(cwd, name), "utf8")]));
}

describe("-o", () => {
  test("writes what standard output would get, however long", () => {
    const flood = "mx-probe -q --act flood --max-count 100 --seed 1";
    const cwd = scratchFolder();
    const script = `${flood} -o out && ${flood} -o out.gz && ${flood} | cmp - out && zcat out.gz | cmp - out`;
    expect(run(script, { cwd })).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(readdirSync(cwd)).toEqual(["out", "out.gz"]);
  });

  test("may replace its own input, and keeps a link and a mode", () => {
    const cwd = scratchFolder();
    const { stdout } = run(
      "cat > a; chmod 664 a; ln -s a b; umask 77; mx-probe b -o b; readlink b; ls -l a",
      { cwd },
    );
    expect(stdout).toMatch(/^a\n-rw-rw-r--/);
    expect(parseRecords(contents(cwd).a, "run")).toHaveLength(1);
  });

  test("writes into a named pipe, and does not replace it", () => {
    const { status, stdout } = run("mkfifo p; timeout 60 cat p & mx-probe -o p; wait; test -p p", {
      cwd: scratchFolder(),
    });
    expect([status, parseRecords(stdout).length]).toEqual([0, 5]);
  });

  test.each([
    [
      "bad data late in the input",
      "mx-probe --act flood --max-count 5 | head -n 19 | mx-probe -o out",
      /cut short/,
    ],
    [
      "a full disk",
      "ulimit -f 100; mx-probe --act flood --max-count 5 -o out",
      /cannot write out: the file would be larger/,
    ],
    ["a folder that is not there", "mx-probe --act crash -o none/out", /cannot write none\/out: no such/],
    ["a folder", "mx-probe --act crash -o .", /it is a folder/],
  ])("leaves all as it was after %s", (_, command, message) => {
    const cwd = folderWithOldFile();
    expect(run(command, { cwd })).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
    expect(contents(cwd)).toEqual({ out: "old" });
  });
});

describe("standard output", () => {
  test("a closed pipe ends the command quietly", () => {
    expect(run("mx-probe --act flood --max-count 1000 | head -c 1")).toEqual({
      status: 0,
      stdout: "{",
      stderr: "",
    });
  });

  test("a full disk is an error", () => {
    expect(run("mx-probe > /dev/full")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/disk is full/),
    });
  });

  test("a slow reader gets every byte", () => {
    expect(run("mx-probe --act flood --max-count 20 | (sleep 0.3; grep -c note)").stdout).toBe("20\n");
  });

  test("a stage that fails between datasets fails the next, even without pipefail", () => {
    const cwd = folderWithOldFile();
    const { status, stderr } = run("set +o pipefail; mx-probe - absent | mx-probe -o out", { cwd });
    expect(status).toBe(1);
    expect(stderr).toMatch(/"unfinished by mx-probe" is cut short/);
    expect(contents(cwd)).toEqual({ out: "old" });
  });
});

describe("signals", () => {
  test.each([
    ["SIGINT", 130],
    ["SIGTERM", 143],
    ["SIGKILL", 137],
  ])("%s stops a calculation that is writing a file, and leaves nothing", async (signal, status) => {
    const cwd = folderWithOldFile();
    const { child, said, ended } = start(["--act", "flood", "--max-count", "5", "--hang", "-o", "out"], cwd);
    await said("flooded");
    child.kill(signal);
    expect(await ended).toMatchObject({ status });
    expect(contents(cwd)).toEqual({ out: "old" });
  });

  async function interruptBetweenDatasets(args, rest) {
    const cwd = folderWithOldFile();
    const { child, said, ended } = start(args, cwd);
    child.stdin.on("error", () => {});
    child.stdin.write(STREAM);
    await said("copied");
    // It must be waiting for input again when the signal comes.
    await new Promise((resolve) => setTimeout(resolve, 300));
    child.kill("SIGINT");
    child.stdin.end(rest);
    return { ...(await ended), files: contents(cwd) };
  }

  test("the datasets before a signal are not put in place as if they were all", async () => {
    expect(await interruptBetweenDatasets(["-o", "out"], STREAM.repeat(3))).toMatchObject({
      status: 130,
      files: { out: "old" },
    });
    const { stdout } = await interruptBetweenDatasets([], "");
    expect(parseRecords(stdout).at(-1)).toMatchObject({ type: "dataset" });
  });

  test("a search that is waiting for input hears the signal, and has nothing to keep", async () => {
    const { status, stderr, files } = await interruptBetweenDatasets(["--act", "idle", "-o", "out"], "");
    expect([status, files]).toEqual([130, { out: "old" }]);
    expect(stderr).toContain("aborted: true");
  });

  test("a waiting stage still takes the best trees of a search interrupted with it", async () => {
    const tree = '{"type":"tree","role":"best","newick":"(a,b);","incomplete":true}';
    const { status, files } = await interruptBetweenDatasets(
      ["-o", "out"],
      STREAM.replace(/.*taxon.*/, tree),
    );
    expect(status).toBe(130);
    expect(files.out).toContain(tree);
  });

  test("an interrupted search writes what it has, and begins no other dataset", async () => {
    const cwd = folderWithOldFile();
    const { child, said, ended } = start(["--act", "search", "-o", "out"], cwd);
    child.stdin.end(STREAM.repeat(2));
    await said("searching");
    child.kill("SIGTERM");
    expect(await ended).toMatchObject({ status: 143 });
    expect(parseRecords(contents(cwd).out, "tree")).toMatchObject([{ incomplete: true }]);
  });
});
