// Tests the figures of a study of disparity, and the style that users give to charts.
import { describe, expect, test } from "vitest";
import { categoryColour } from "../../src/plot/canvas/palette.js";
import { chooseDataset } from "../../src/plot/choose.js";
import { drawClusters, drawFigure, drawSilhouettes, latestFigure } from "../../src/plot/index.js";
import { treeInSpace } from "../../src/plot/morphospace.js";
import { createDataset } from "../../src/stream/dataset.js";
import { elementsOf, expectLegible, recordingReporter, textsOf } from "./inspect.js";

const datasetOf = (...records) => createDataset("sample", records);
const pointsOf = (positions) =>
  Object.entries(positions).map(([name, values]) => ({ type: "coordinates", name, values }));
const membersOf = (groups) =>
  Object.entries(groups).flatMap(([group, names]) =>
    [...names].map((name) => ({ type: "member", name, group })),
  );

describe("an ordination", () => {
  const POINTS = pointsOf({ A: [0, 0], B: [4, 0], C: [0, 4], D: [1, 1], E: [5, 5], F: [6, 2] });
  const hullsOf = (figure) =>
    elementsOf(figure, '[aria-label="hull"] path').map((hull) => hull.getAttribute("d").split("L").length);

  test("outlines each group, and says who has none", async () => {
    const reporter = recordingReporter();
    const dataset = datasetOf(...POINTS, ...membersOf({ "<fish>": "ABCD", lone: "E" }));
    const figure = await drawFigure(dataset, {}, reporter);
    expect(hullsOf(figure)).toEqual([3]);
    expect(textsOf(figure).slice(-3)).toEqual(["<fish>", "lone", "no group"]);
    expect(reporter.messages).toEqual([expect.stringContaining('in no group: "F"')]);
    expect(hullsOf(await drawFigure(dataset, { hulls: false }))).toEqual([]);
    expect(hullsOf(await drawFigure(dataset, { groups: membersOf({ all: "ABCDEF" }) }))).toEqual([5]);
  });

  test("takes ancestors where they were ordinated", () => {
    const rows = ["4", "5"].map((name) => ({ type: "distance", name, node: Number(name), values: [] }));
    const tree = { type: "tree", role: "best", newick: "(A,(B,C));", ancestors: true };
    const dataset = datasetOf(tree, ...rows, ...POINTS, ...pointsOf({ 4: [9, 9], 5: [8, 8] }));
    const { branches } = treeInSpace(dataset, POINTS, {}, recordingReporter());
    expect(branches.map((ends) => ends.join(" ")).sort()).toEqual([
      "8,8 0,4",
      "8,8 4,0",
      "9,9 0,0",
      "9,9 8,8",
    ]);
  });

  test("else puts each where its branches' pulls cancel, on the taxa that are there", () => {
    const tree = { type: "tree", role: "input", newick: "(A:1,((B:2,Gone:1):2,C:1,D:3):2,(E:1,F:5):1);" };
    const { nodes, branches } = treeInSpace(datasetOf(tree), POINTS, {}, recordingReporter());
    const lengths = [1, 2, 1, 4, 1, 3, 1, 5];
    expect([nodes.length, branches.length]).toEqual([3, lengths.length]);
    for (const node of nodes) {
      const pulls = branches.map(
        ([from, to], at) => ((Number(from === node) - Number(to === node)) * (to[0] - from[0])) / lengths[at],
      );
      expect(pulls.reduce((sum, pull) => sum + pull)).toBeCloseTo(0, 10);
    }
  });

  test("sets its panels in the rows asked for", async () => {
    const dataset = datasetOf(...pointsOf({ A: [0, 0, 0], B: [1, 1, 1] }));
    const [flat, tall] = await Promise.all([1, 3].map((rows) => drawFigure(dataset, { rows })));
    expect([flat.width / flat.height, tall.height / tall.width].map(Math.round)).toEqual([3, 3]);
  });
});

describe("disparity", () => {
  const subset = (group, value, more = {}) => ({
    type: "disparity",
    group,
    metric: "sum-of-variances",
    value,
    size: 5,
    ...more,
  });
  const slice = (age, value) =>
    subset(
      `${age}`,
      value,
      value === null ? { age } : { age, median: value, lower: value - 1, upper: value + 1 },
    );
  const curveOf = (figure) =>
    elementsOf(figure, `path[stroke="${categoryColour(0)}"]`).map((line) =>
      line.getAttribute("d").split(/[ML ]/).slice(1).map(Number),
    );

  test("through time runs from old to young, in a band, and breaks where it is unknown", async () => {
    const dataset = datasetOf(slice(80, 2), slice(70, 4), slice(60, null), slice(50, 3), slice(40, 2));
    expect(latestFigure(dataset)).toBe("disparity");
    const figure = await drawFigure(dataset);
    const [[x80, y80, x70, y70], [x50, y50, , y40], ...more] = curveOf(figure);
    expect(more).toEqual([]);
    expect([x80 < x70, y70 < y80, y40]).toEqual([true, true, y80]);
    expect((x50 - x70) / (x70 - x80)).toBeCloseTo(2, 2);
    expect(y50).toBeCloseTo((y80 + y70) / 2, 1);
    const bands = elementsOf(figure, "polygon").map((band) =>
      band.getAttribute("points").split(/[ ,]/).map(Number),
    );
    expect(bands).toHaveLength(2);
    expect(bands[0][1]).toBeCloseTo(y50, 1);
    expectLegible(figure);
  });

  test("by group has a row each, a panel a metric, and the test between them", async () => {
    const groups = [subset("Fish", 2, { lower: 1, upper: 3 }), subset("Frogs", null, { size: 1 })];
    const permanova = {
      type: "permanova",
      groups: ["Fish", "Frogs"],
      f: 3.2,
      r2: 0.25,
      p: 0.004,
      permutations: 999,
    };
    const figure = await drawFigure(
      datasetOf(...groups, ...groups.map((one) => ({ ...one, metric: "sum-of-ranges" })), permanova),
    );
    expect(textsOf(figure)).toEqual(
      expect.arrayContaining(["Sum of variances", "Sum of ranges", "Frogs", "n = 1", "too few to measure"]),
    );
    expect(textsOf(figure).join(" ")).toContain("F = 3.2, R² = 0.25, p = 0.004");
    expectLegible(figure);
    await expect(drawFigure(datasetOf(groups[1]))).rejects.toThrow("no subset is large enough");
  });

  test("is pooled over the replicates of one dataset, unless one is picked", async () => {
    const replicateOf = (name, replicate, value) => {
      const { header, records } = datasetOf(subset("all", value));
      return { header: { ...header, name, replicate }, records };
    };
    const stream = [
      replicateOf("a", 1, 10),
      replicateOf("b", 1, 900),
      replicateOf("a", 2, 20),
      replicateOf("a", 3, 30),
    ];
    const { dataset, replicates: pool } = await chooseDataset(stream, undefined);
    expect(pool.map(([{ value }]) => value)).toEqual([10, 20, 30]);
    expect((await chooseDataset(stream, "3")).replicates).toEqual([]);
    const texts = textsOf(await drawFigure(dataset, { pool }));
    expect(texts).toContain("30");
    expect(texts.join(" ")).toContain("Pooled over 3 replicates");
  });
});

test("charts take colours, a size and rows", async () => {
  const widths = [2, 3].map((k) => ({ k, width: 1 / k, chosen: k === 2 }));
  const curve = await drawSilhouettes(widths, { colours: ["#123456", "#654321"], size: 10 });
  expect(elementsOf(curve, '[fill="#123456"] circle').map((dot) => dot.getAttribute("r"))).toEqual([
    "5",
    "5",
  ]);
  expect(elementsOf(curve, 'path[fill="#654321"]')).toHaveLength(1);

  const members = [1, 2, 3, 4].map((cluster) => ({ name: `${cluster}0`, cluster }));
  const panels = drawClusters(members, "character", { colours: ["#123456"], size: 12, rows: 2 });
  const corners = elementsOf(panels, "svg > g").map((panel) =>
    panel.getAttribute("transform").match(/[\d.]+/g),
  );
  expect([0, 1].map((axis) => new Set(corners.map((corner) => corner[axis])).size)).toEqual([2, 2]);
  expect(elementsOf(panels, "rect[stroke]").map((frame) => frame.getAttribute("fill"))).toEqual([
    "#123456",
    ...[1, 2, 3].map(categoryColour),
  ]);
  expect(elementsOf(panels, 'text[font-size="12"]')).toHaveLength(4);
  expectLegible(panels);
});
