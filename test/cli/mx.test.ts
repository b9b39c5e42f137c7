import { expect, test } from "vitest";
import { commandFiles } from "../../scripts/command-files.mjs";
import { output, parseRecords, shell } from "../support/run.js";
import { running } from "../support/start.js";

const NAMES = commandFiles().map(({ name }) => name);

test("on its own it lists every command under a task", () => {
  const listing = output("mx");
  const listed = [...listing.matchAll(/^ {2}([a-z]+) {2,}\S/gm)].map(([, name]) => `mx-${name}`);
  expect(listed.sort()).toEqual(NAMES.toSorted());
  expect(listing).toMatch(/Find trees\n {2}search +find the most/);
  expect(listing).not.toMatch(/^Other$/m);
  expect(output("mx --help; mx help")).toBe(listing.repeat(2));
});

test.each([
  ["mx read - < examples/fish.nex", "mx-read - < examples/fish.nex", 0],
  ["mx help trim", "mx-trim --help", 0],
  ["mx trim absent", "mx-trim absent", 1],
  ["mx trim --absent", "mx-trim --absent", 2],
])("%s is %s", (spaced, joined, status) => {
  expect(shell(spaced)).toEqual({ ...shell(joined), status });
});

test.each([
  ["serch --seed 1", 'unknown command "serch" (did you mean mx search?)'],
  ["help bootstrap", "(did you mean mx boot?)"],
  ["mx-read", "(did you mean mx read?)"],
  ["examples/fish.nex", "begin with mx read"],
  ["../bundle/index", "unknown command"],
  ["--quiet", "unknown option --quiet"],
  ["-- search", "put the command first"],
])("mx %s says what to do", (words, message) => {
  expect(shell(`mx ${words}`)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("--version, and completion for every command", () => {
  expect(output("mx --version")).toMatch(/^mx \d+\.\d+\.\d+\n$/);
  const completed = output('eval "$(mx --completion bash)"; complete -p').match(/\S+$/gm);
  expect(completed.sort()).toEqual(["mx", ...NAMES].sort());
});

test("a signal reaches the command, even relaunched under a limit on address space", async () => {
  const search = running(
    "bash -c 'ulimit -v 8000000; exec mx search <(mx read examples/fish.nex) --replicates 1000000 --verbose'",
  );
  await search.until(({ stderr }) => stderr.includes("mx-search: "));
  const { status, stdout } = await search.stop("SIGUSR2");
  expect(status).toBe(140);
  expect(parseRecords(stdout, "tree")[0]).toMatchObject({ role: "best", incomplete: true });
});
