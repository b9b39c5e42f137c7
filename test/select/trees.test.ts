// Tests what pruning and rerooting do to trees and to the records that hang on them.
import { expect, test } from "vitest";
import { formatNewick, parseNewick } from "../../src/model/newick.js";
import { randomFor } from "../../src/model/random.js";
import { silentReporter } from "../../src/model/reporter.js";
import { isTip, preorder, tipNames } from "../../src/model/tree.js";
import { selectFrom } from "../../src/select/index.js";
import { createDataset, matrixRecords, recordsOf, treesOf } from "../../src/stream/dataset.js";
import { namesFor } from "../model/plain-splits.js";
import { output, parseRecords, toStream } from "../support/run.js";
import { matrixFromRows, randomTree } from "../support/samples.js";

const MATRIX = matrixRecords(matrixFromRows({ a: "0 0", b: "0 1", c: "1 1", d: "1 0", e: "1 1" }));
const tree = (role, newick, fields = {}) => ({ type: "tree", role, newick, ...fields });

function select(records, selection) {
  const warnings = [];
  const reporter = { ...silentReporter, warn: (text) => warnings.push(text) };
  const { dataset } = selectFrom(createDataset("sample", records), selection, reporter);
  const types = new Set(dataset.records.slice(MATRIX.length - 1).map(({ type }) => type));
  return { dataset, trees: treesOf(dataset), types, warnings };
}

/** By split, the length of its branch and the labels on it. */
function branches(root) {
  const all = tipNames(root);
  const found = {};
  for (const node of preorder(root).slice(1)) {
    const below = tipNames(node);
    const side = below.includes("t0") ? all.filter((name) => !below.includes(name)) : below;
    const key = side.sort().join();
    const isInner = side.length > 1 && side.length < all.length - 1;
    found[key] = {
      length: (found[key]?.length ?? 0) + node.length,
      label: isInner && (found[key]?.label ?? node.name),
    };
  }
  return found;
}

test("any outgroup leaves every branch its length and its support", () => {
  const names = namesFor(8);
  for (let seed = 0; seed < 200; seed++) {
    const random = randomFor(seed);
    const root = randomTree(names, random);
    preorder(root)
      .slice(1)
      .forEach((node, at) => {
        node.length = 1 + at;
        if (!isTip(node)) node.name = root.children.includes(node) ? "50" : String(at);
      });
    const outgroup = names.filter((_, at) => at === seed % 8 || (at !== (seed + 1) % 8 && random() < 0.2));
    const { trees, warnings } = select([tree("input", formatNewick(root))], { outgroup: outgroup.join() });
    const rooted = parseNewick(trees[0].newick);
    expect(branches(rooted)).toEqual(branches(root));
    const side = outgroup.includes("t0") ? names.filter((name) => !outgroup.includes(name)) : outgroup;
    const isGroup = side.join() in branches(root);
    expect(warnings).toHaveLength(isGroup ? 0 : 1);
    if (isGroup) expect(rooted.children.map((child) => tipNames(child).sort())).toContainEqual(outgroup);
  }
});

test("rerooting turns groups round, drops ancestors, and leaves a dated tree its root", () => {
  const dated = tree("dated", "(a:3,(b:2,(c:1,(d:1,e:1):0):1):1);", { rootAge: 3 });
  const records = [
    ...MATRIX,
    tree("best", "(a:1,(b:0,(c:0,(d:1,e:0):0):1):0);", { ancestors: true, score: 3 }),
    { type: "node", number: 6, cells: ["0", "0"] },
    { type: "bremer", taxa: ["d", "e"], value: 1 },
    tree("consensus", "(a,(b,(c,(d,e)60)90));"),
    { type: "group", taxa: ["c", "d", "e"], support: 90 },
    { type: "group", taxa: ["d", "e"], support: 60 },
    { type: "synapomorphy", taxa: ["d"] },
    dated,
  ];
  const { dataset, trees, types, warnings } = select(records, { outgroup: "e" });
  expect(trees).toEqual([
    tree("best", "(e,(d,(c,(b,a))));", { score: 3 }),
    tree("consensus", "(e,(d,(c,(b,a)90)60));"),
    dated,
  ]);
  expect(recordsOf(dataset, "group").map(({ taxa, support }) => taxa.join("") + support)).toEqual([
    "cba60",
    "ba90",
  ]);
  expect(recordsOf(dataset, "bremer")[0].taxa).toEqual(["c", "b", "a"]);
  expect(types.has("node") || types.has("synapomorphy")).toBe(false);
  expect(warnings).toHaveLength(3);
});

test("dropping a taxon drops imported supports, but not the names of clades", () => {
  const { trees } = select([tree("input", "((C:1,D:1)Cidae:1,(A:1,(B:1,X:1)30:1)20/0.9:1,E:1);")], {
    dropTaxa: "B",
  });
  expect(trees[0].newick).toBe("((C:1,D:1)Cidae:1,(A:1,X:2):1,E:1);");
});

test("each result stays only while it is true, and a dated tree keeps its lengths and ages", () => {
  const records = [
    ...MATRIX,
    tree("dated", "(a:5,(b:2,(c:1,(d:1,e:1):1):1):2);", {
      rootAge: 10,
      ancestors: true,
      states: ["01", "01"],
    }),
    { type: "node", number: 6, cells: ["0", "0"], probabilities: [null, null] },
    ...["bremer", "synapomorphy", "disparity", "permanova", "stratigraphy"].map((type) => ({ type })),
    ...["rogue", "range", "member"].flatMap((type) => ["a", "b"].map((name) => ({ type, name }))),
  ];
  const fewerCharacters = select(records, { dropCharacters: "1" });
  expect(fewerCharacters.trees).toEqual([tree("dated", records[MATRIX.length].newick, { rootAge: 10 })]);
  expect([...fewerCharacters.types]).toEqual(["tree", "stratigraphy", "rogue", "range", "member"]);
  expect(select(records, { dropTaxa: "a" }).dataset.records.slice(MATRIX.length - 1)).toEqual([
    tree("dated", "(b:2,(c:1,(d:1,e:1):1):1);", { rootAge: 8 }),
    { type: "range", name: "b" },
    { type: "member", name: "b" },
  ]);
});

test("continuous ranges follow their characters", () => {
  const records = [
    ...[1, 2].map((number) => ({ type: "character", number, kind: "continuous" })),
    { type: "taxon", name: "a", cells: [1.5, 3.5], ranges: { 1: [1, 2], 2: [3, 4] } },
    { type: "taxon", name: "b", cells: [1, 2] },
  ];
  const { dataset } = select(records, { dropCharacters: "1", dropTaxa: "b", translate: true });
  expect(recordsOf(dataset, "taxon")).toEqual([
    { type: "taxon", name: "a", cells: [3.5], ranges: { 2: [3, 4] } },
  ]);
});

test("a taxon that differs from a dropped one only by quotes stays", () => {
  const { trees } = select([tree("input", `(a,(b,('c "d"',c_d)));`)], { dropTaxa: "c_d" });
  expect(trees[0].newick).toBe(`(a,(b,'c "d"'));`);
});

test("mx-select --outgroup roots the trees, and the consensus after it", () => {
  const input = toStream([tree("input", "(a,b,(c,(d,e)));")]);
  const text = output("mx-select --outgroup d,e | mx-consensus", { input });
  expect(parseRecords(text, "tree").map(({ newick }) => newick)).toEqual([
    "((d,e),(c,(a,b)));",
    "((d,e),((a,b),c));",
  ]);
});
