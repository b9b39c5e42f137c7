// Runs the commands and the code that the documents show.
import { existsSync, readdirSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { needProgram } from "../support/needs.js";
import { output, parseRecords, ROOT } from "../support/run.js";
import { copyOfExamples, readText } from "./support.js";

const INSTALLING = /^(npm|make -C examples|git|export PATH)\b(.*\\\n)*.*$/gm;

function blocksOf(document, language) {
  const text = readText(ROOT, document);
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map((match) => match[1]);
}

/** Runs the blocks in order in one folder, and gives the files that they name after -o. */
function runShellBlocks(document) {
  const cwd = copyOfExamples();
  // A document may call the matrix examples/fish.nex, as from the top of the checkout.
  symlinkSync(".", join(cwd, "examples"));
  const scripts = blocksOf(document, "sh").map((block) => block.replace(INSTALLING, ""));
  for (const script of scripts) output(`set -e\n${script}`, { cwd });
  const written = [...scripts.join("").matchAll(/ -o ([\w./-]+)\s/g)].map((match) => match[1]);
  for (const file of written) expect(statSync(join(cwd, file)).size, file).toBeGreaterThan(0);
  return written;
}

test("the README's commands run", () => {
  expect(runShellBlocks("README.md")).toContain("fish.html");
});

test("the cookbook's commands run", { timeout: 300_000 }, () => {
  expect(runShellBlocks("docs/cookbook.md")).toContain("support.svg");
});

test("the commands of the page for TNT's users run", () => {
  expect(runShellBlocks("docs/tnt.md")).toContain("fish.html");
});

test("the documents' links lead to files, and the README names every page", () => {
  const pages = readdirSync(join(ROOT, "docs"), { recursive: true })
    .filter((file) => file.endsWith(".md"))
    .map((file) => join("docs", file));
  const linksOf = (page) =>
    [...readText(ROOT, page).matchAll(/\]\(([\w./-]+\w)(?:#[\w-]+)?\)/g)].map(([, to]) =>
      join(dirname(page), to),
    );
  const broken = ["README.md", "examples/README.md", ...pages].flatMap((page) =>
    linksOf(page).flatMap((file) => (existsSync(join(ROOT, file)) ? [] : `${page}: ${file}`)),
  );
  expect(broken).toEqual([]);
  expect(linksOf("README.md")).toEqual(expect.arrayContaining(pages));
});

test("the commands of the page on clusters run", (context) => {
  needProgram(context, "parallel", "parallel");
  expect(runShellBlocks("docs/clusters.md")).toContain("support.ndjson");
});

test("the library page's scripts run", () => {
  const cwd = copyOfExamples();
  const [search, stage] = blocksOf("docs/library.md", "js");
  writeFileSync(join(cwd, "search.mjs"), search);
  writeFileSync(join(cwd, "stage.mjs"), stage);
  expect(output("node search.mjs", { cwd })).toMatch(/^\d+ \(Fictichthys_priscus,/);
  expect(readText(cwd, "tree.svg")).toContain("Fictichthys");
  const stream = output("mx-read fish.nex | node stage.mjs | mx-dist", { cwd });
  expect(parseRecords(stream, "completeness")).toHaveLength(20);
});

test("the library exports every function that its page lists", () => {
  const rows = readText(ROOT, "docs/library.md").match(/^\| `mx-.*/gm);
  const listed = rows.flatMap((row) => row.split("|")[2].match(/\w+/g));
  const script = 'console.log(Object.keys(await import("mx-morpho")).join(" "))';
  const exported = output("node --input-type=module", { input: script }).trim().split(" ");
  expect(listed.filter((name) => !exported.includes(name))).toEqual([]);
});
