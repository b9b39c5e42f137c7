import { describe, expect, test } from "vitest";
import { parseNewick } from "../../src/model/newick.js";
import { randomFor } from "../../src/model/random.js";
import { isTip, preorder } from "../../src/model/tree.js";
import { categoryColour } from "../../src/plot/canvas/palette.js";
import { drawFigure, drawTextTree, drawTree, toPng, treeAsText } from "../../src/plot/index.js";
import { createDataset, matrixRecords } from "../../src/stream/dataset.js";
import { matrixFromRows, randomTree } from "../support/samples.js";
import { branchOf, expectLegible, linesOf, madeUpNames, recordingReporter, textsOf } from "./inspect.js";

const [ZERO, ONE, TWO] = [0, 1, 2].map(categoryColour);
const lengthOf = ({ x1, x2 }) => x2 - x1;

function datasetOf(rows, further, settings = {}) {
  return createDataset("sample", [...matrixRecords(matrixFromRows(rows, settings)), ...further]);
}

describe("a drawn tree", () => {
  test("has branches and a scale bar in proportion to their lengths", () => {
    const figure = drawTree(parseNewick("(A:8,(B:1,C:3):2);"), { unit: "steps" });
    const [a, b, c] = ["A", "B", "C"].map((name) => lengthOf(branchOf(figure, name)[0]));
    expect([a / b, c / b]).toEqual([8, 3]);
    expect(textsOf(figure)).toContain("2 steps");
    expect(lengthOf(linesOf(figure).at(-1))).toBe(2 * b);
  });

  test("is a cladogram, with its tips in line, if a length is lacking or if asked", () => {
    for (const [newick, layout] of [["(A:8,(B,C:3):2);"], ["(A:8,(B:1,C:3):2);", "cladogram"]]) {
      const figure = drawTree(parseNewick(newick), { layout });
      expect(["A", "B", "C"].map((name) => branchOf(figure, name)[0].x2)).toEqual([0, 0, 0]);
    }
    expect(() => drawTree(parseNewick("(A:8,(B,C:3):2);"), { layout: "phylogram" })).toThrow(
      "1 of this tree's 4 have none",
    );
  });

  test("puts smaller clades first unless told not to", () => {
    const root = parseNewick("(((A,B),C),D);");
    expect(textsOf(drawTree(root))).toEqual(["D", "C", "A", "B"]);
    expect(textsOf(drawTree(root, { ladderize: false }))).toEqual(["A", "B", "C", "D"]);
  });

  test("rounds support, but never up to full, and can leave it out", () => {
    const root = parseNewick("(A,(B,(C,(D,(E,(F,G)Aves)-12)99.96)0.87654)50);");
    const labels = (options) => textsOf(drawTree(root, options)).slice(7);
    expect(labels({})).toEqual(["50", "0.877", "99.9", "−12", "Aves"]);
    expect(labels({ minSupport: 50 })).toEqual(["50", "99.9", "Aves"]);
    expect(labels({ support: false })).toEqual([]);
  });

  test.each([
    [20, "cladogram"],
    [20, "phylogram"],
    [120, "phylogram"],
  ])("of %i tips, as a %s, shows every label clear of the others", (tips, layout) => {
    const random = randomFor(tips);
    const root = randomTree(madeUpNames(tips, random), random);
    for (const node of preorder(root)) {
      node.length = Math.floor(random() ** 2 * 10);
      if (!isTip(node)) node.name = `${Math.ceil(random() * 100)}`;
    }
    const figure = drawTree(root, { layout });
    expect(textsOf(figure)).toEqual(expect.arrayContaining(preorder(root).map((node) => node.name)));
    expectLegible(figure);
  });

  test("may be a single tip, a star, or have nodes with one child", () => {
    expect(textsOf(drawTree(parseNewick("A;")))).toEqual(["A"]);
    expect(textsOf(drawTree(parseNewick("(A:0,B:0,C:0);")))).toEqual(["A", "B", "C"]);
    expect(drawTree(parseNewick("(((A))9,B);")).markup).not.toMatch(/NaN|Infinity/);
  });

  test("may be a ladder of 10,000 tips, though not as PNG or text", async () => {
    let root = { name: "t0", children: [] };
    for (let tip = 1; tip < 10_000; tip++) root = { children: [{ name: `t${tip}`, children: [] }, root] };
    const figure = drawTree(root);
    expect(figure.markup.match(/<text/g)).toHaveLength(10_000);
    await expect(toPng(figure)).rejects.toThrow("write it as SVG");
    expect(() => treeAsText(root)).toThrow("too deep to draw as text");
  });
});

describe("a character on a tree", () => {
  const rows = { A: "0 1", B: "0 -", C: "1 -", D: "1 0&1", E: "? 1" };
  const tree = { type: "tree", role: "best", newick: "(A,(B,(C,(D,E))));" };
  const statesIn = (text) => text.match(/(?<=[─┤] \[)[^\]]+/g).join(" ");

  test("colours branches by parsimony, and names the states", async () => {
    const settings = { label: "Fin <rays>", stateLabels: { 0: "absent", 1: "present" } };
    const figure = await drawFigure(datasetOf(rows, [tree], settings), { character: 1 });
    expect(["A", "B", "C", "D"].map((name) => branchOf(figure, name)[0].colour)).toEqual([
      ZERO,
      ZERO,
      ONE,
      ONE,
    ]);
    expect(textsOf(figure)).toEqual(
      expect.arrayContaining(["Character 1: Fin <rays>", "0: absent", "1: present", "missing"]),
    );
    expectLegible(figure);
    expect(statesIn(drawTextTree(datasetOf(rows, [tree]), { character: 1 }))).toBe("0 0 0 0 1 1 1 1 ?");
  });

  test("tells inapplicable from missing and from several states", async () => {
    const figure = await drawFigure(datasetOf(rows, [tree]), { character: 2 });
    expect(["A", "B", "D"].map((name) => branchOf(figure, name)[0].dashed)).toEqual([false, true, false]);
    expect(textsOf(figure)).toEqual(expect.arrayContaining(["inapplicable", "more than one state"]));
  });

  test("takes stored ancestors by their numbers before ladderizing, and on their own tree only", () => {
    const marked = { type: "tree", role: "true", newick: "(((A,B),C),(D,E));", ancestors: true };
    const nodes = ["2", "3", "4", "5"].map((state, index) => ({
      type: "node",
      number: 6 + index,
      cells: [state, "?"],
    }));
    const dataset = datasetOf(rows, [marked, ...nodes, tree]);
    const reporter = recordingReporter();
    expect(statesIn(drawTextTree(dataset, { character: 1 }, reporter))).toBe("1 5 ? 2 1 3 0 4 0");
    expect(reporter.messages).toEqual([expect.stringContaining("drawing the true tree")]);
    for (const request of [{ role: "best" }, { reconstruct: true }, { outgroup: "A" }]) {
      expect(statesIn(drawTextTree(dataset, { character: 1, ...request }))).toBe("0 0 0 0 1 1 1 1 ?");
    }
  });

  test("goes by the character's number, even if it is excluded", () => {
    const dataset = datasetOf(rows, [tree], (position) => ({ number: 4 + position, excluded: true }));
    expect(statesIn(drawTextTree(dataset, { character: 4 }))).toBe("0 0 0 0 1 1 1 1 ?");
    expect(() => drawTextTree(dataset, { character: 1 })).toThrow("character 1 has been dropped");
  });

  test("may be continuous", async () => {
    const taxa = [1, 2, 3].map((value, index) => ({ type: "taxon", name: "ABC"[index], cells: [value] }));
    const figure = await drawFigure(createDataset("sample", [...taxa, { ...tree, newick: "(A,(B,C));" }]), {
      character: 1,
    });
    expect(["A", "C"].map((name) => branchOf(figure, name)[0].colour)).toEqual(["#440154", "#fde725"]);
    expectLegible(figure);
  });
});

describe("a history", () => {
  const records = [
    {
      type: "tree",
      role: "true",
      newick: "(A:1,(B:1,C:1):1);",
      timeNewick: "(A:20,(B:10,C:10):10);",
      ancestors: true,
    },
    { type: "change", character: 1, branch: 1, from: "1", to: "2", position: 0.75 },
    { type: "change", character: 1, branch: 1, from: "0", to: "1", position: 0.25 },
    { type: "change", character: 2, branch: 2, from: "0", to: "1", position: 0.5 },
    { type: "fossil", name: "Old one", branch: 1, age: 10, position: 0.5, cells: ["1", "0"] },
  ];
  const dataset = datasetOf({ A: "2 0", B: "0 1", C: "0 0" }, records);

  test("changes colour where the character does, from a root state that no record gives", async () => {
    const figure = await drawFigure(dataset);
    const segments = branchOf(figure, "A");
    expect(segments.map(({ colour }) => colour)).toEqual([ZERO, ONE, TWO]);
    expect(segments.map((segment) => lengthOf(segment) / segments[2].x2)).toEqual([0.25, 0.5, 0.25]);
    expect(branchOf(figure, "B").map(({ colour }) => colour)).toEqual([ZERO]);
  });

  test("has its fossils and an axis of ages", async () => {
    const figure = await drawFigure(dataset, { character: 2 });
    expect(textsOf(figure)).toEqual(expect.arrayContaining(["Old one", "fossil", "20", "Character 2"]));
    expectLegible(figure);
  });

  test("refuses changes that do not lead to the tips' states", async () => {
    await expect(drawFigure(datasetOf({ A: "1 0", B: "0 1", C: "0 0" }, records))).rejects.toThrow(
      "no longer lead to its states",
    );
  });

  test("carries a state into a clade whose tips are all missing", async () => {
    const figure = await drawFigure(datasetOf({ A: "2 0", B: "? 1", C: "? 0" }, records));
    expect(branchOf(figure, "C").map(({ colour }) => colour)).toEqual([ZERO]);
  });

  test("refuses a change on a branch that the tree lacks", async () => {
    const stray = datasetOf({ A: "2", B: "0", C: "0" }, [records[0], { ...records[1], branch: 9 }]);
    await expect(drawFigure(stray)).rejects.toThrow("node 9, but the tree has 5 nodes");
  });
});

describe("a text tree", () => {
  test("shows polytomies and support", () => {
    expect(treeAsText(parseNewick("(Out,(A_a,B,(C,D)70)95);")).split("\n")).toEqual([
      " ┌──── Out",
      "─┤",
      " │   ┌──── A a",
      " └───┤ 95",
      "     ├──── B",
      "     │   ┌──── C",
      "     └───┤ 70",
      "         └──── D",
      "",
    ]);
  });

  test("keeps within the columns given", () => {
    const random = randomFor(3);
    const root = randomTree(madeUpNames(60, random), random);
    for (const node of preorder(root)) node.length = random();
    for (const layout of ["cladogram", "phylogram"]) {
      const widths = treeAsText(root, { layout, columns: 70 })
        .split("\n")
        .map((row) => row.length);
      expect(Math.max(...widths)).toBeLessThanOrEqual(70);
    }
  });

  test("lets no name drive the terminal", () => {
    expect(treeAsText(parseNewick("('a\u001b[2Jb',c);"))).toContain("a\ufffd[2Jb");
  });
});
