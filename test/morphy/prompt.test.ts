import { expect, test } from "vitest";
import { needProgram } from "../support/needs.js";
import { lengthsIn, start, workspace } from "./support.js";

const CTRL_C = "\x03";
const CTRL_D = "\x04";
const PROMPT = /morphy> /;

/** The command on a pseudo-terminal. */
function onTerminal(context, command) {
  needProgram(context, "script", "bsdutils");
  const files = workspace();
  return { ...files, ...start("script", ["-qec", `exec ${command}`, "/dev/null"], files.folder) };
}

test.for([
  ["as a key", "mx-morphy -v --threads 1"],
  ["as a signal", "mx-morphy -v --threads 1 2>&1 | (trap '' INT; cat)"],
])("Ctrl-C %s ends each search, and neither the session nor its success", async ([, command], context) => {
  const { type, until, status, read } = onTerminal(context, `bash -o pipefail -c "trap : INT; ${command}"`);
  await until(PROMPT);
  type("open=noisy.nex addseq=random nreps=1000000000\r");
  for (let search = 0; search < 3; search++) {
    await until(PROMPT);
    type("heur\r");
    await until(/replicate 1:/);
    type(CTRL_C);
    await until(/length \d+, \d+ trees?, .*interrupted/);
  }
  await until(PROMPT);
  type(`nonsense${CTRL_C}`);
  await until(/type quit/);
  type("save=kept.tre nreps=2 heur\r");
  expect(await until(/in 2 replicates \(seed/)).not.toContain("error");
  type("quit\r");
  expect(await status).toBe(0);
  expect(read("kept.tre")).toContain("TREE best_1 = (t1,");
});

test("an error costs only its line, and Ctrl-D leaves", async (context) => {
  const { type, until, status } = onTerminal(context, "mx-morphy");
  await until(PROMPT);
  type("open=small.nex gettrees=ladder.tre\ropen=absent.nex gap=state\rfrobnicate\r");
  await until(/no such file.*unknown command "frobnicate"/s);
  type("scoretrees; consensus\r");
  expect(lengthsIn(await until(/└─+ F/))).toEqual([4]);
  await until(PROMPT);
  type(CTRL_D);
  expect(await status).toBe(0);
});

test("-o is refused at the prompt", async (context) => {
  const { until, status } = onTerminal(context, "mx-morphy -o log.txt");
  await until(/does not apply at the prompt/);
  expect(await status).toBe(2);
});
