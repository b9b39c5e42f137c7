import fc from "fast-check";
import { expect, test } from "vitest";
import { nameKey } from "../../../src/model/names.js";
import { formatNewick, parseNewick } from "../../../src/model/newick.js";
import { randomFor } from "../../../src/model/random.js";
import { preorder, tipNames } from "../../../src/model/tree.js";
import { randomTree } from "../../support/samples.js";
import { read } from "./helpers.js";

const matrix = (...names) => `taxon,c\n${names.map((name) => `"${name}",0\n`).join("")}`;
const MATRIX = matrix("Aus bus", "Cus-1", "Dus");
const inNexus = (commands) => `#NEXUS begin trees; ${commands} end;`;

test.for([
  "(Aus_bus,('Cus-1',Dus));",
  "[&R] (Aus bus,\n(Cus-1 , 'Dus'[a [nested] comment]))",
  "(((Aus_bus)),((Cus-1,Dus)));",
  "(1,(2,3));",
  inNexus("translate 1 Aus_bus, 2 'Cus-1', 3 Dus; tree * t = [&U] (1,(2,3));"),
  inNexus("translate x Aus_bus, y Nowhere; utree t = (x,(Cus-1,Dus));"),
  "#NEXUS begin taxa; taxlabels Dus Cus-1 Aus_bus; end; begin trees; tree t = (3,(2,DUS)); end;",
  "tread 'title' (0 (1 2 ));\nproc-;",
  "tread (Aus_bus (Cus-1 Dus))*;",
])("tips take the matrix's spellings: %j", async (text) => {
  expect((await read([MATRIX, text])).trees).toEqual(["(Aus_bus,('Cus-1',Dus));"]);
});

test("annotations go, and names, lengths and support stay", async () => {
  const text = inNexus(
    "tree STATE_0 [&lnP=-1.5,a={1,2}] = [&R] ((a[&h=1]:[&r=2]1e-1,b:2[&x])[&p=1]95/100:3,(c:1):2):0;",
  );
  expect((await read(text)).dataset.records).toEqual([
    { type: "tree", role: "input", name: "STATE_0", newick: "((a:0.1,b:2)95/100:3,c:3):0;" },
  ]);
});

test("a file of several trees, with or without semicolons", async () => {
  expect((await read("(a,b,c);(b,a,c);\n(c,a,b)\n(a,c,b)\n")).trees).toHaveLength(4);
  expect((await read("tread (a (b c))*(b (a c));\nproc-;\ntread (c (a b));\nproc-;")).trees).toHaveLength(3);
});

test("a number is a name first, except in TNT", async () => {
  const numeric = matrix("3", "1", "2");
  expect((await read([numeric, "(1,(2,3));"])).trees).toEqual(["(1,(2,3));"]);
  expect((await read([numeric, "tread (1 (2 0));"])).trees).toEqual(["(1,(2,3));"]);
});

test("names that TNT cut short", async () => {
  const long = matrix("Paranthropus_boisei", "Paranthropus_robustus", "Homo_sapiens");
  const { trees, warnings } = await read([long, "(Paranthropus_b,Paranthropus_r,Homo_sapiens);"]);
  expect(trees).toEqual(["(Paranthropus_boisei,Paranthropus_robustus,Homo_sapiens);"]);
  expect(warnings).toContain("cut short");
  await expect(read([long, "(Paranthropus_,Homo_sapiens);"])).rejects.toThrow("could be any of");
  await expect(read([long, "(Paranthropus_boisei,Homo);"])).rejects.toThrow('not in the matrix: "Homo"');
});

test("a tree that lacks taxa is kept, with a warning", async () => {
  expect(await read([MATRIX, "(Aus_bus,Dus);"])).toMatchObject({
    trees: ["(Aus_bus,Dus);"],
    warnings: expect.stringContaining("lacks 1 taxon of the matrix: Cus-1"),
  });
});

test.for([
  [
    "(Aus_bus,Cus-1,Dux);",
    /f2, line 1, column 1: .*"Dux" \(did you mean "Dus"\?\)\. Only in the matrix: "Dus"/,
  ],
  ["(Xus,Yus,Zus);", /"Xus".*Only in the matrix: "Aus bus", "Cus-1", "Dus"/],
  ["(Aus_bus,'Aus bus',Dus);", /has taxon "Aus bus" twice/],
  ["(Aus_bus,,Dus);", /line 1, column 10: expected a taxon's name/],
  ["(Aus_bus,\n(Cus-1,Dus);", /line 2, column 12: expected "," or "\)"/],
  ["(Aus_bus,Dus));", /expected ";" after the tree/],
  ["(Aus_bus:x,Dus);", /expected a branch length/],
  ["(Dus);", /only one tip/],
  ["tread (0 (1 7));", /not in the matrix: "7"/],
])("an error: %j", async ([text, message]) => {
  await expect(read([MATRIX, text])).rejects.toThrow(message);
});

test("a ladder of 20,000 tips", async () => {
  const names = Array.from({ length: 20_000 }, (_, tip) => `t${tip}`);
  const ladder = (between) =>
    `${names
      .slice(1)
      .map((name) => `(${name}${between}`)
      .join("")}t0${")".repeat(names.length - 1)};`;
  expect((await read(ladder(","))).trees).toEqual([ladder(",")]);
  expect((await read(`tread ${ladder(" ")}`)).trees).toEqual([ladder(",")]);
  expect(tipNames(parseNewick(ladder(",")))).toHaveLength(names.length);
});

test("the stream's parser and the files' reader agree on whatever the writer writes", async () => {
  const name = fc
    .string({ unit: fc.constantFrom(..."ab1 _'\"()[],:;-.é‘’\t\u00a0"), minLength: 1 })
    .filter((text) => nameKey(text) !== "");
  const names = fc.uniqueArray(name, { minLength: 2, maxLength: 8, selector: nameKey });
  await fc.assert(
    fc.asyncProperty(names, fc.nat(), async (tips, seed) => {
      const random = randomFor(seed);
      const tree = randomTree(tips, random);
      for (const node of preorder(tree)) if (random() < 0.5) node.length = random() ** 20;
      const newick = formatNewick(tree);
      expect(tipNames(parseNewick(newick)).map(nameKey)).toEqual(tipNames(tree).map(nameKey));
      expect(formatNewick(parseNewick(newick))).toBe(newick);
      expect((await read(newick)).trees).toEqual([newick]);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test.for(["", "(a,b)(c,d);", "(a,b);(c,d);", "(a:1:2,b);", "(a,b", "a,b;", "(a:,b);"])(
  "the stream's parser refuses %j",
  (text) => {
    expect(() => parseNewick(text)).toThrow("bad Newick tree");
  },
);
