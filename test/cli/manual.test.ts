import { appendFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { commandFiles } from "../../scripts/command-files.mjs";
import { manPage } from "../../scripts/man-page.mjs";
import { allOptions } from "../../src/cli/definition.js";
import { optionDescription, optionSynopsis } from "../../src/cli/options.js";
import { needProgram } from "../support/needs.js";
import { output, scratchFolder, shell } from "../support/run.js";
import probe from "./probe.js";

const PAGES = ["mx.7", "mx-other.1", "mx-unrelated.1", "mx-probe.1"].map((file) => ({
  name: file.slice(0, -2),
  section: Number(file.at(-1)),
}));
const CLEAN = { status: 0, stdout: "", stderr: "" };

test("a page is clean, and shows all of the definition as it was typed", (context) => {
  needProgram(context, "mandoc", "mandoc");
  const input = manPage(probe, { version: "0.1.0", date: "2020-01-01", pages: PAGES });
  expect(shell("mandoc -T lint", { input })).toEqual(CLEAN);
  // Bold and underlining are a letter and a backspace.
  const shown = output("mandoc -T utf8 -O width=500", { input }).replace(/.[\b]/g, "");
  const options = Object.entries(allOptions(probe));
  const texts = [
    "mx-probe - try the shared manners",
    "mx-probe [OPTION...] [STREAM...]",
    ...probe.description,
    "ODD SECTION",
    ...options.flatMap(([key, spec]) => [optionSynopsis(key, spec), optionDescription(spec)]),
    probe.examples[0].command,
    "128+n",
    "SLURM_ARRAY_TASK_ID",
    "SEE ALSO mx-other(1), mx(7)",
  ];
  for (const text of texts) expect(shown.replace(/\s+/g, " ")).toContain(text);
  expect(shown).toMatch(/--act copy\n +\.dot\n/);
  expect(shown).not.toContain("SLURM_CPUS_PER_TASK");
});

test("every command gets a clean page, and --check tells when one has drifted", (context) => {
  needProgram(context, "mandoc", "mandoc");
  const folder = scratchFolder();
  const manual = (flag) => shell(`node scripts/manual.mjs ${flag} "$FOLDER"`, { env: { FOLDER: folder } });
  expect(manual("")).toEqual(CLEAN);
  expect(readdirSync(folder)).toEqual(["mx.1", ...commandFiles().map(({ name }) => `${name}.1`)].sort());
  expect(shell("mandoc -T lint *.1", { cwd: folder })).toEqual(CLEAN);

  appendFileSync(join(folder, "mx-consensus.1"), "drift\n");
  writeFileSync(join(folder, "mx-gone.1"), "");
  expect(manual("--check")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Out of date: mx-consensus.1, mx-gone.1. "),
  });
  expect(readFileSync(join(folder, "mx-consensus.1"), "utf8")).toMatch(/drift\n$/);
});

test("the pages in man/ are current", () => {
  expect(shell("node scripts/manual.mjs --check")).toEqual(CLEAN);
});
