import { expect, test } from "vitest";
import { output, parseRecords, shell } from "../../support/run.js";
import { FIXTURES } from "./helpers.js";

const cwd = FIXTURES;
const types = (records) => [...new Set(records.map(({ type }) => type))].join(" ");

test("a matrix and its trees make one dataset", () => {
  const { stdout, stderr } = shell("mx-read fish.tre fish.nex", { cwd });
  const records = parseRecords(stdout);
  expect(types(records)).toBe("dataset character charset taxon tree run end");
  expect(records[0]).toMatchObject({ name: "fish", format: 1 });
  expect(stderr).toBe("mx-read: fish: 5 taxa, 6 characters, 3 trees\n");
});

test("gzip on standard input, with a name and without its trees", () => {
  const records = parseRecords(output("gzip < fish.nex | mx-read --name pike --no-trees", { cwd }));
  expect([records[0].name, types(records)]).toEqual(["pike", "dataset character charset taxon run end"]);
});

test("each matrix is a dataset, unless they are concatenated", () => {
  expect(parseRecords(output("mx-read fish.nex fish.phy", { cwd }), "dataset")).toHaveLength(2);
  const stream = output("mx-read --concatenate fish.phy fish.csv", { cwd });
  expect(parseRecords(stream, "taxon")[0].cells.join(" ")).toBe("0 0 0 - 0 ? 0 0 0 - 1.5");
  expect(parseRecords(stream, "charset").map(({ name, characters }) => [name, characters[0]])).toEqual([
    ["fish", 1],
    ["fish_2", 7],
  ]);
});

test("trees join each dataset of a stream, which keeps its id and its own records", () => {
  const first = output("mx-read fish.nex", { cwd }).replace('{"type":"end"}', '{"type":"note"}\n$&');
  const joined = output("mx-read - fish.tre", { cwd, input: first + first });
  expect(parseRecords(joined, "dataset")).toEqual(parseRecords(first + first, "dataset"));
  expect(["tree", "note", "run"].map((type) => parseRecords(joined, type).length)).toEqual([6, 2, 4]);
});

test("--summary", () => {
  expect(output("mx-read --summary fish.nex", { cwd })).toBe(`dataset           fish
taxa              5
characters        6
missing           6.7% (2 cells)
inapplicable      6.7% (2 cells)
several states    6.7% (2 cells)
most missing      Amia_calva (16.7%)
ordered           2 (3, 6)
weighted          1 (2)
step matrices     1 (5)
excluded          1 (4)
constant          0
uninformative     1 (6)
only gaps inform  1 (4)
character sets    head
trees             1
`);
});

test.for([
  ["mx-read --transpose fish.nex", 2, "--transpose does not apply: no input is a table"],
  ["mx-read --sheet 1 fish.csv", 2, "--sheet does not apply"],
  ["mx-read --no-trees fish.csv", 2, "--no-trees does not apply"],
  ["mx-read --concatenate fish.csv fish.tre", 2, "--concatenate needs two or more matrix files"],
  ["mx-read --from tnt fish.phy", 1, "fish.phy has no matrix and no trees that can be read as tnt"],
  ["mx-read < /dev/null", 1, "standard input is empty"],
  ["echo '<html>' | mx-read", 1, "standard input is a web page"],
  ["echo hello | mx-read", 1, "expected NEXUS, TNT, PHYLIP, FASTA, NeXML, Newick, CSV, TSV or xlsx"],
  ["mx-read -q fish.nex | sed '$d' | mx-read", 1, "is cut short"],
])("%s fails", ([command, status, message]) => {
  expect(shell(command, { cwd })).toEqual({ status, stdout: "", stderr: expect.stringContaining(message) });
});

test("10,000 taxa, and 100,000 characters", () => {
  const phylip = (taxa, characters) =>
    `${taxa} ${characters}\n${Array.from({ length: taxa }, (_, row) => `t${row} ${"01".repeat(characters / 2)}\n`).join("")}`;
  expect(output("mx-read | grep -c '\"taxon\"'", { input: phylip(10_000, 4) })).toBe("10000\n");
  expect(output("mx-read | grep -c '\"character\"'", { input: phylip(3, 100_000) })).toBe("100000\n");
});
