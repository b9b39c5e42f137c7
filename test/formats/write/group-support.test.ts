import { describe, expect, test } from "vitest";
import { treesOf } from "../../../src/stream/dataset.js";
import { matrixFromRows } from "../../support/samples.js";
import { datasetOf, readBack, run, written } from "./support.js";

const MATRIX = matrixFromRows({ a: "0", b: "0", c: "1", d: "1", e: "1", f: "1" });
const tree = (role, newick) => ({ type: "tree", role, newick });
const group = (taxa, support) => ({ type: "group", taxa: [...taxa], support, frequency: support });
const bremer = (taxa, value, witness?) => ({
  type: "bremer",
  taxa: [...taxa],
  value,
  relative: 0.5,
  witness,
});

const BEST = tree("best", "(a,(b,((c,d),(e,f))));");
const RESAMPLED = [
  tree("consensus", "(a,(b,((c,d)95,(e,f)40)100));"),
  group("cdef", 100),
  group("cd", 95),
  group("ef", 40),
];
// The first is named from the other side of its branch, and the constraint requires the last.
const BREMER = [
  bremer("ab", 0.1 + 0.2, "(a,(c,(b,(d,(e,f)))));"),
  bremer("cd", 3, "(a,(b,(c,(d,(e,f)))));"),
  bremer("ef", null),
];
const BOTH = [BEST, ...BREMER, ...RESAMPLED];

const text = async (records, options) => (await written(datasetOf(MATRIX, records), options)).text.trimEnd();
const rows = async (records, options = {}) => (await text(records, { to: "csv", ...options })).split("\n");

describe("the table of groups", () => {
  test.each([
    ["on their consensus", BOTH],
    ["without it", BOTH.filter(({ type }) => type !== "tree")],
  ])("joins the kinds by split, %s", async (_, records) => {
    expect(await rows(records, { what: "groups" })).toEqual([
      "group,size,support,frequency,gc,bremer,relative,incomplete,taxa",
      `1,4,100,100,NA,${0.1 + 0.2},0.5,FALSE,"c; d; e; f"`,
      '2,2,95,95,NA,3,0.5,FALSE,"c; d"',
      '3,2,40,40,NA,NA,0.5,FALSE,"e; f"',
    ]);
  });

  test("has the columns of the one kind that there is", async () => {
    expect((await rows(RESAMPLED))[0]).toBe("group,size,support,frequency,gc,taxa");
    const interrupted = datasetOf(MATRIX, [BEST, { ...BREMER[1], incomplete: true }, run("mx-bremer")]);
    expect(await written(interrupted, { to: "csv" })).toEqual({
      text: 'group,size,bremer,relative,incomplete,taxa\n1,2,3,0.5,TRUE,"c; d"\n',
      warnings: expect.stringContaining("1 group may be far too high"),
    });
  });

  test("is empty where the consensus has no group", async () => {
    expect(await rows([BEST, run("mx-bremer")])).toEqual(["group,size,bremer,relative,incomplete,taxa"]);
  });
});

describe("a tree's labels", () => {
  test.each([
    [undefined, "(a,(b,((c,d)95/3,(e,f)40/-)100/0.3));"],
    ["both", "(a,(b,((c,d)95/3,(e,f)40/-)100/0.3));"],
    ["bremer", "(a,(b,((c,d)3,(e,f))0.3));"],
    ["resampling", "(a,(b,((c,d)95,(e,f)40)100));"],
  ])("with --support %s", async (support, newick) => {
    for (const role of [undefined, "best"])
      expect(await text(BOTH, { to: "newick", support, role })).toBe(newick);
    for (const to of ["nexus", "tnt"]) {
      const [back] = treesOf(await readBack(datasetOf(MATRIX, BOTH), { to, support }));
      expect(back.newick.replace(/\.0\b/g, "")).toBe(newick);
    }
  });

  test("are left off the best trees unless there is Bremer support, and off replicates", async () => {
    expect(await text([BEST, ...RESAMPLED], { to: "newick", role: "best" })).toBe(BEST.newick);
    expect(await text([...BOTH, tree("replicate", BEST.newick)], { to: "newick" })).toBe(BEST.newick);
  });

  test("are given once to the two branches at the root", async () => {
    const rooted = tree("consensus", "((a,b),((c,d),(e,f)));");
    expect(await text([...BREMER, rooted], { to: "newick" })).toBe("((a,b),((c,d)3,(e,f))0.3);");
  });

  test("on a reduced consensus have only the Bremer values that still hold", async () => {
    // Without f, the second witness has (d,e) again.
    const records = [
      bremer("cdef", 2, "(a,(c,(b,(d,(e,f)))));"),
      bremer("def", 1, "(a,(f,(b,(c,(d,e)))));"),
      { type: "rogue", name: "f" },
      tree("consensus", "(a,(b,(c,(d,e)80)90));"),
    ];
    expect(await text(records, { to: "newick" })).toBe("(a,(b,(c,(d,e)80/-)90/2));");
  });

  test("are tags on TNT's node numbers, which follow the matrix's order", async () => {
    const consensus = tree("consensus", "(a,((e,f)40,((c,d)95,b)70));");
    expect(await text([consensus], { to: "tnt", what: "trees" })).toContain(
      "ttags *!;\nttags +7 70;\nttags +9 95;\nttags +10 40;\n",
    );
  });

  test("cannot be of a kind that the stream lacks", async () => {
    await expect(text(RESAMPLED, { to: "newick", support: "both" })).rejects.toThrow("see mx-bremer");
    await expect(text([BEST, ...BREMER], { to: "newick", support: "resampling" })).rejects.toThrow(
      "see mx-boot",
    );
  });
});

test("witnesses are written as trees, under their groups' numbers", async () => {
  const witnesses = BREMER.flatMap(({ witness }) => witness ?? []);
  expect(await text(BOTH, { to: "newick", what: "witnesses" })).toBe(witnesses.join("\n"));
  expect(await text(BOTH, { to: "nexus", what: "witnesses" })).toContain(
    `TREE without_group_2 = ${witnesses[1]}`,
  );
  expect((await rows(BOTH, { what: "witnesses" }))[2]).toBe(`2,3,0.5,"c; d","${witnesses[1]}"`);
});
