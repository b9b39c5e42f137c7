// One small file for each kind of fault that published files have, with its right value.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { output, parseRecords, ROOT } from "../../../support/run.js";
import { read } from "../helpers.js";

const FOLDER = join(ROOT, "test", "formats", "read", "wild", "files");
const open = (names, options = {}) =>
  read(
    names.split(" ").map((name) => readFileSync(join(FOLDER, name))),
    options,
  );
const named = (names, cells = ["0011", "0101", "1102", "1220"]) =>
  Object.fromEntries(names.map((name, row) => [name, [...cells[row]].join(" ")]));
const TAXA = ["Alphus", "Betus", "Gammus", "Deltus"];
const second = (name) => named(TAXA.with(1, name));
const USUAL = named(TAXA);
const LADDER = "(Alphus,(Betus,(Gammus,Deltus)));";
const NONE = /^$/;

test.for([
  ["bare-proc.tnt", USUAL, NONE],
  ["no-symbols-declared.nex", USUAL, NONE],
  ["stray-nul.nex", USUAL, NONE],
  ["morphology.fasta", USUAL, NONE],
  ["winclada-labels.ss", USUAL, NONE],
  ["winclada-tree.ss", USUAL, NONE, [LADDER]],
  ["ctype-outside-block.nex", USUAL, /CTYPE is outside any block, but is read/, [LADDER]],
  ["format-no-semicolon.nex", USUAL, /FORMAT lacks its closing ";"/],
  ["nstates-no-semicolon.tnt", USUAL, /nstates lacks its closing ";"/],
  ["xread-no-semicolon.tnt", USUAL, /matrix lacks its closing ";"/],
  ["undeclared-matchchar.nex", USUAL, /declares no MATCHCHAR/],
  ["malformed-typeset.nex", USUAL, /TYPESET, spare, is not in force/],
  ["tnt-costs.tnt", USUAL, /the costs of characters 2/],
  ["stale-tree.nex", USUAL, /"Epsilus".*passed over$/],
  ["trees-linked-to-other-taxa.nex", USUAL, /"Oakus".*passed over$/],
  ["translate-spaced-name.nex", second("Betus minor"), /line 13.*passed over$/],
  ["spaced-name-wrapped-row.nex", second("Betus secundus"), /names with spaces/],
  ["spaced-name-subgenus.nex", second("Betus (Betella) sp. 1"), /names with spaces/],
  ["unicode-hyphen.nex", { ...USUAL, Betus: "0 1 - 1" }, NONE],
  ["macroman.nex", named(["Alphus", "Bêtus", "“Gammus”_tertius", "Deltus"]), /Mac Roman.*--encoding/],
  ["taxlabels-punctuation.nex", named(["Alphus", "Betus, large", "QX 17", "Deltus"]), /QX17 as QX 17/],
  ["names-differ-by-quotes.nex", named(["Alphus primus", 'Alphus "primus"', "Gammus", "Deltus"]), NONE],
  ["format-labels-string.nex", named(TAXA, ["0011", "0101", "1100", "1110"]), NONE],
  [
    "gap-missing-swapped.nex",
    named(TAXA, ["0?0", "0?-", "101", "111"]),
    /reverse of the usual.*--swap-gap-missing/,
  ],
  ["labels-unused-symbols.nex", named(TAXA, ["00", "01", "11", "10"]), /symbols that no cell uses \(A T\)/],
  ["exclude-uninf.nex", named(TAXA, ["0000", "0000", "1100", "1110"]), NONE],
  ["standard-cells.xml", named(TAXA, ["0", "0", "1", "1"]), NONE],
  ["two-headers.csv", named(["Aa", "Bb", "Cc", "Dd"], ["001", "011", "110", "100"]), NONE],
  ["nchar-zero.nex", {}, NONE, [LADDER]],
])("%s", async ([name, rows, warnings, trees = []]) => {
  const found = await open(name);
  expect([found.rows, found.trees, found.warnings]).toEqual([rows, trees, expect.stringMatching(warnings)]);
});

test.for([
  ["ctype-outside-block.nex", "ordered", [false, true, false, true]],
  ["xread-no-semicolon.tnt", "ordered", [false, true, false, false]],
  ["malformed-typeset.nex", "ordered", [false, true, false, false]],
  ["exclude-uninf.nex", "excluded", [undefined, undefined, true, true]],
  ["winclada-labels.ss", "label", ["horn", "tail", "fin", "scale"]],
  ["standard-cells.xml", "label", ["horn"]],
  ["two-headers.csv", "label", ["Horn", "Crest", "Spike"]],
])("%s: %s", async ([name, field, values]) => {
  expect((await open(name)).column(field)).toEqual(values);
});

test("states' labels, costs, sets and distances", async () => {
  expect((await open("winclada-labels.ss")).characters[0].stateLabels).toEqual({ 0: "absent", 1: "present" });
  expect((await open("tnt-costs.tnt")).characters[2].steps.costs.join(" ")).toBe("0,1,2 1,0,2 1,1,0");
  expect((await open("two-headers.csv")).charsets).toEqual([
    { name: "Skull", characters: [1, 2] },
    { name: "Tail", characters: [3] },
  ]);
  expect(Object.values((await open("accents-dist.csv")).distances).join(" ")).toBe(
    "0,0.25,0.5 0.25,0,0.75 0.5,0.75,0",
  );
});

test.for([
  ["raxml-labels.tre", "((Cc:1,Dd:1)92:0.5,(Aa:1,(Bb:1,Xx:1)61:0.25)100:0.125,Ee:1);"],
  ["mrbayes-prob.tre", "(Aa:0.1,Bb:0.1,(Cc:0.1,(Dd:1,Ee:1)0.95:0.2)0.61:0.3);"],
  ["five.csv ttags.tre", "(Aa,(Bb,(Cc,(Dd,Ee))85)61);"],
  ["punct.csv safe-names.tre", "(Aa,Bb,(Cc,'Dd (juv.)'));"],
])("%s", async ([names, tree]) => {
  expect(await open(names)).toMatchObject({ trees: [tree], warnings: "" });
});

test("the flags settle what the file leaves in doubt, and are refused where they do nothing", async () => {
  const swapped = parseRecords(
    output("mx-read --swap-gap-missing gap-missing-swapped.nex", { cwd: FOLDER }),
    "taxon",
  );
  expect(swapped[1].cells).toEqual(["0", "-", "?"]);
  const decoded = parseRecords(
    output("mx-read --encoding windows-1251 macroman.nex", { cwd: FOLDER }),
    "taxon",
  );
  expect(decoded[1].name).toBe("Bђtus");
  expect(await open("macroman.nex", { encoding: "Mac-Roman" })).toMatchObject({
    rows: { Bêtus: "0 1 0 1" },
    warnings: "",
  });
  await expect(open("macroman.nex", { encoding: "utf8" })).rejects.toThrow("is not in utf8");
  await expect(open("macroman.nex", { encoding: "klingon" })).rejects.toThrow("is not known");
  await expect(open("stray-nul.nex", { swapGapMissing: true })).rejects.toThrow("does not apply");
});

test("names that differ by quotes stay two taxa through a search, and as one is dropped", () => {
  const pipeline =
    "mx-read names-differ-by-quotes.nex | mx-search --seed 1 | mx-select --drop-taxa 'Alphus primus'";
  const stream = output(pipeline, { cwd: FOLDER });
  expect(parseRecords(stream, "taxon").map(({ name }) => name)).toEqual([
    'Alphus "primus"',
    "Gammus",
    "Deltus",
  ]);
  expect(parseRecords(stream, "tree")[0].newick).toContain(`'Alphus "primus"'`);
});
