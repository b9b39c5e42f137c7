// Tests what a tree figure shows beyond its branches: support, marks, clades, ages and pies.
import { describe, expect, test } from "vitest";
import { parseNewick } from "../../src/model/newick.js";
import { numberNodes } from "../../src/model/tree.js";
import { categoryColour } from "../../src/plot/canvas/palette.js";
import { drawFigure, drawTextTree } from "../../src/plot/index.js";
import { createDataset, matrixRecords } from "../../src/stream/dataset.js";
import { matrixFromRows } from "../support/samples.js";
import { branchOf, elementsOf, expectLegible, recordingReporter, textsOf } from "./inspect.js";

const tree = (role, newick, more = {}) => ({ type: "tree", role, newick, ...more });
const datasetOf = (...records) => createDataset("sample", records);
const bremer = (taxa, value, more = {}) => ({
  type: "bremer",
  taxa: [...taxa],
  value,
  relative: 0.25,
  ...more,
});

/** What the text drawing says at each inner node that has a caption, and beside each tip. */
function captions(dataset, request = {}, reporter = undefined) {
  const [drawing] = drawTextTree(dataset, request, reporter).split("\n\n");
  return drawing
    .split("\n")
    .map((row) => row.replace(/^[ ─│┌├└┐┤┘◄]+/, ""))
    .filter(Boolean);
}

describe("support", () => {
  const BOOT = { type: "run", tool: "mx-boot", options: { method: "jackknife" } };
  const both = datasetOf(
    BOOT,
    tree("consensus", "(A,(B,(C,(D,E)40)90));"),
    bremer("CDE", 3),
    bremer("DE", 1),
  );

  test("of both kinds stands at each node, with a key", async () => {
    expect(captions(both)).toEqual(["A", "B", "C", "90/3", "D", "40/1", "E"]);
    const figure = await drawFigure(both);
    expect(textsOf(figure).slice(5)).toEqual([
      "90/3",
      "40/1",
      "At nodes: jackknife frequency (%) / Bremer support",
    ]);
    expectLegible(figure);
  });

  test("can be chosen, ordered and thinned", () => {
    const values = (request) => captions(both, request).filter((text) => /\d/.test(text));
    expect(values({ showSupport: ["bremer"] })).toEqual(["3", "1"]);
    expect(values({ showSupport: ["relative", "resampling"] })).toEqual(["0.25/90", "0.25/40"]);
    expect(values({ minSupport: 50 })).toEqual(["90/3", "–/1"]);
    expect(values({ support: false })).toEqual([]);
    expect(() => captions(datasetOf(tree("input", "(A,(B,C));")), { showSupport: ["bremer"] })).toThrow(
      "mx-bremer",
    );
  });

  test("follows its branch to a new root", () => {
    expect(captions(both, { outgroup: "E" })).toEqual(["E", "D", "C", "40/1", "B", "90/3", "A"]);
  });

  test("from an interrupted search, or of a required group, is marked", () => {
    const reporter = recordingReporter();
    const dataset = datasetOf(
      tree("consensus", "(A,(B,(C,(D,E))));"),
      bremer("CDE", null),
      bremer("DE", 7, { incomplete: true }),
    );
    expect(captions(dataset, {}, reporter)).toEqual(expect.arrayContaining(["*", "≤7"]));
    expect(reporter.messages).toEqual([expect.stringContaining("may be far too high")]);
  });

  test("goes on the consensus, though no stage has made one", () => {
    const dataset = datasetOf(
      tree("best", "(A,(B,(C,(D,E))));"),
      tree("best", "(A,(C,(B,(D,E))));"),
      bremer("DE", 2),
    );
    expect(drawTextTree(dataset)).toBe(
      drawTextTree(datasetOf(tree("consensus", "(A,(B,C,(D,E)));"), bremer("DE", 2))),
    );
  });

  test("of several values is hidden only if all are low", () => {
    const dataset = datasetOf(tree("input", "((Cc,Dd)10/11,(Aa,(Bb,Xx)30.5/95)80/20,Ee);"));
    expect(captions(dataset, { minSupport: 50 }).filter((text) => text.includes("/"))).toEqual([
      "80/20",
      "30.5/95",
    ]);
  });
});

describe("a new root", () => {
  const named = datasetOf(tree("input", "(((Cc,Dd)Cidae,Ee)Ciformes,(Aa,(Bb,Xx)Bidae)Aiformes)Root;"));

  test("drops the names of the clades that it breaks", () => {
    const reporter = recordingReporter();
    expect(captions(named, { outgroup: "Xx" }, reporter).filter((text) => /ae$|es$/.test(text))).toEqual([
      "Ciformes",
      "Cidae",
    ]);
    expect(reporter.messages.join()).toMatch(/dropped: .*Bidae/);
  });

  test("may be several taxa, with a warning if they are no group", () => {
    const reporter = recordingReporter();
    expect(captions(named, { outgroup: "Cc,Dd" }, reporter).slice(0, 3)).toEqual(["Cc", "Cidae", "Dd"]);
    expect(reporter.messages.join()).not.toContain("not a group");
    captions(named, { outgroup: "Cc,Aa" }, reporter);
    expect(reporter.messages.join()).toContain("not a group");
  });
});

describe("marks on branches", () => {
  const change = (taxa, character, more = {}) => ({
    type: "synapomorphy",
    taxa: [...taxa],
    character,
    from: "0",
    to: "1",
    trees: "all",
    homoplastic: false,
    ...more,
  });
  const CONSENSUS = tree("consensus", "(A,(B,(C,D)));");
  const changes = datasetOf(
    CONSENSUS,
    change("CD", 7),
    change("CD", 8, { homoplastic: true }),
    change("CD", 9, { trees: "some" }),
    change("B", 4),
  );

  test("are filled, or open if homoplastic", async () => {
    const marks = elementsOf(await drawFigure(changes), "circle").filter((dot) => dot.nextElementSibling);
    const fills = marks.map((dot) => [dot.nextElementSibling.textContent, dot.getAttribute("fill")]);
    expect(Object.fromEntries(fills)).toEqual({ 4: "#000", 7: "#000", 8: "#fff" });
  });

  test("can be chosen", () => {
    const marked = (synapomorphies) =>
      captions(changes, { synapomorphies }).filter((text) => text.includes("{"));
    expect(marked(undefined)).toEqual(["B {●4:1}", "{●7:1 ○8:1}"]);
    expect(marked("groups")).toEqual(["{●7:1 ○8:1}"]);
    expect(marked("any")).toEqual(["B {●4:1}", "{●7:1 ○8:1 ●9:1?}"]);
    expect(marked("none")).toEqual([]);
  });

  test("are left out, with a warning, where a new root would reverse them", () => {
    const reporter = recordingReporter();
    expect(captions(changes, { outgroup: "D" }, reporter).join()).not.toContain("7:1");
    expect(reporter.messages.join()).toContain("lacks the groups of 2 synapomorphies");
  });

  test("stay legible by the dozen", async () => {
    const many = ["B", "C", "CD"].flatMap((taxa) =>
      Array.from({ length: 12 }, (_, index) => change(taxa, 95 + index)),
    );
    const figure = await drawFigure(datasetOf(CONSENSUS, ...many));
    expect(textsOf(figure).filter((text) => text === "106")).toHaveLength(3);
    expectLegible(figure);
  });

  const places = [
    { taxa: ["B"], share: 0.5 },
    { taxa: ["C"], share: 0.3 },
    { taxa: [..."CDE"], within: true, share: 0.2 },
  ];
  const rogues = datasetOf({ type: "rogue", name: "R_x", places }, tree("consensus", "(A,(B,(C,D,E)));"));

  test("show where a rogue goes, with its name in the key", async () => {
    expect(captions(rogues)).toEqual(["A", "B {a:50%}", "C {a:30%}", "{+a:20%}", "D", "E"]);
    expect(textsOf(await drawFigure(rogues)).at(-1)).toBe("R x");
    expect(captions(rogues, { rogues: false })).toEqual([..."ABCDE"]);
  });

  test("add up within a folded clade", () => {
    expect(captions(rogues, { fold: ["Crown=C,E"] })).toContain("Crown (3 taxa) {+a:50%}");
  });
});

describe("named clades", () => {
  const named = datasetOf(tree("input", "(O:1,((A:1,B:4)Aidae:1,((C:1,D:1):1,E:1)Cidae:1)Order:1);"));
  const groups = Object.entries({ A: "x", B: "x", C: "y", E: "y" }).map(([name, group]) => ({ name, group }));

  test("fold by the tree's labels, by their taxa or by a table", () => {
    expect(captions(named, { fold: ["all"] })).toEqual(["O", "Aidae (2 taxa)", "Order", "Cidae (3 taxa)"]);
    expect(captions(named, { fold: ["<b>=A,E"] })).toEqual(["O", "Order <b> (5 taxa)"]);
    expect(captions(named, { fold: ["x"], groups })).toContain("Aidae x (2 taxa)");
    expect(() => captions(named, { fold: ["Aide"] })).toThrow('did you mean "Aidae"');
    expect(() => captions(named, { fold: ["N=A,Z"] })).toThrow('not in the tree: "Z"');
  });

  test("make a triangle that reaches the furthest tip", async () => {
    const figure = await drawFigure(named, { fold: ["Aidae"] });
    const unit = branchOf(figure, "O")[0].x2;
    const corners = elementsOf(figure, "polygon")[0].getAttribute("points").split(" ");
    expect(corners.map((corner) => Math.round(Number.parseFloat(corner) / unit))).toEqual([2, 6, 6]);
  });

  const barsOf = (figure) =>
    elementsOf(figure, 'rect[fill="#444"]').map((bar) => {
      const [x, top, height] = ["x", "y", "height"].map((name) => Number(bar.getAttribute(name)));
      const isBeside = (tip) =>
        branchOf(figure, tip)[0].y1 > top && branchOf(figure, tip)[0].y1 < top + height;
      return { x, name: bar.nextElementSibling.textContent, tips: [..."OABCDE"].filter(isBeside).join("") };
    });

  test("get bars beside their tips, outer clades further out", async () => {
    const figure = await drawFigure(named, { clade: ["all"] });
    const bars = barsOf(figure);
    expect(bars.map(({ name, tips }) => `${name} ${tips}`)).toEqual(["Aidae AB", "Cidae CDE", "Order ABCDE"]);
    expect(bars[2].x).toBeGreaterThan(bars[1].x);
    expectLegible(figure);
  });

  test("that are not clades say so, and take in no stranger", async () => {
    const reporter = recordingReporter();
    const table = groups.map(({ name, group }) => ({ name: name === "C" ? "D" : name, group }));
    const bars = barsOf(await drawFigure(named, { groups: table }, reporter));
    expect(bars.map(({ name, tips }) => `${name} ${tips}`).sort()).toEqual(["x AB", "y D", "y E"]);
    expect(reporter.messages).toEqual(["these groups are not clades of the tree: y"]);
  });
});

describe("a dated tree", () => {
  const dated = datasetOf(tree("dated", "(A:10,(B:20,C:40):10);", { rootAge: 100 }), {
    type: "range",
    name: "B",
    fad: 70,
    lad: 40,
  });
  const xOf = (figure, text) =>
    Number(
      elementsOf(figure, "text")
        .find((item) => item.textContent === text)
        .getAttribute("x"),
    );

  test("has its tips, ranges and periods at their ages", async () => {
    const figure = await drawFigure(dated);
    const ageAt = (x) => 100 - (40 * x) / xOf(figure, "60");
    const endsOf = (fill) => {
      const [x, width] = ["x", "width"].map((name) =>
        Number(elementsOf(figure, `svg > rect[fill="${fill}"]`)[0].getAttribute(name)),
      );
      return [x, x + width].map((end) => Math.round(ageAt(end)));
    };
    expect([..."ABC"].map((tip) => Math.round(ageAt(branchOf(figure, tip)[0].x2)))).toEqual([90, 70, 50]);
    expect([endsOf("#1d3557"), endsOf("#7fc64e"), endsOf("#fd9a52")]).toEqual([
      [70, 40],
      [100, 66],
      [66, 40],
    ]);
    expect(textsOf(figure)).toEqual(expect.arrayContaining(["Cretaceous", "Paleocene", "Age (Ma)"]));
    expectLegible(figure);
    expect(textsOf(await drawFigure(dated, { periods: false }))).not.toContain("Cretaceous");
  });

  test("loses its ages with its root, and only then", async () => {
    const reporter = recordingReporter();
    expect(textsOf(await drawFigure(dated, { outgroup: "A" }, reporter))).toContain("Age (Ma)");
    expect(textsOf(await drawFigure(dated, { outgroup: "C" }, reporter))).not.toContain("Age (Ma)");
    expect(reporter.messages).toEqual([expect.stringContaining("without its ages")]);
  });
});

test("a continuous character's ancestors are reconstructed, ranges and all, if the criterion counts it", () => {
  const taxa = [
    { type: "taxon", name: "A", cells: [1] },
    { type: "taxon", name: "B", cells: [4], ranges: { 1: [2, 6] } },
    { type: "taxon", name: "C", cells: [2] },
    { type: "taxon", name: "D", cells: [9] },
  ];
  const dataset = datasetOf(...taxa, tree("best", "(A,C,(B,D));"));
  const inner = (continuous) => {
    const criterion = { gap: "missing", criterion: "extended", concavity: 3, continuous };
    return drawTextTree(dataset, { character: 1, criterion }).match(/(?<=\[)[\d.]+(?=\]$)/gm);
  };
  expect(inner("exclude")).toBeNull();
  expect(inner("rescale")).toEqual(["2", "4"]);
  taxa[1].ranges = { 1: [3, 8] };
  expect(inner("raw")).toEqual(["2", "5.5"]);
});

test("a pie gives each state its share, in its own colour", async () => {
  const dataset = datasetOf(
    ...matrixRecords(matrixFromRows({ A: "0", B: "2", C: "2" })),
    tree("input", "(A:1,(B:1,C:1):1);", { ancestors: true, states: ["02"] }),
    { type: "node", number: 4, cells: ["2"], probabilities: [[0.25, 0.75]] },
    { type: "node", number: 5, cells: ["?"], probabilities: [null] },
  );
  const slices = elementsOf(await drawFigure(dataset, { character: 1 }), "svg > g > path").filter(
    (path) => !path.hasAttribute("stroke"),
  );
  expect(slices.map((slice) => slice.getAttribute("fill"))).toEqual([0, 2].map(categoryColour));
  // A quarter runs from twelve o'clock to three.
  expect(slices[0].getAttribute("d")).toMatch(/^M0,-([\d.]+)A\1,\1,0,0,1,\1,0L0,0Z$/);
});

test("data attributes number the nodes as the stream does, and only on request", async () => {
  const newick = "((('a \"b':1,B:0):1,C:1):1,D:1);";
  const dataset = datasetOf(tree("input", newick));
  expect(elementsOf(await drawFigure(dataset), "[data-branch], [data-node], [data-tip]")).toEqual([]);
  const figure = await drawFigure(dataset, { dataAttributes: true });
  const pairs = (key, value) =>
    Object.fromEntries(
      elementsOf(figure, `[${key}]`).map((item) => [item.getAttribute(key), item.getAttribute(value)]),
    );
  const tips = [...numberNodes(parseNewick(newick))].slice(0, 4).map(([{ name }, number]) => [number, name]);
  expect(pairs("data-tip", "data-taxon")).toEqual(Object.fromEntries(tips));
  expect(pairs("data-branch", "data-parent")).toEqual({
    1: "7",
    2: "7",
    3: "6",
    4: "5",
    5: null,
    6: "5",
    7: "6",
  });
  expect(Object.keys(pairs("data-node", "r"))).toEqual(["5", "6", "7"]);
});
