import { describe, expect, test } from "vitest";
import { randomFor } from "../../src/model/random.js";
import { TINTS } from "../../src/plot/canvas/palette.js";
import {
  drawClusters,
  drawHeatMap,
  drawMatrix,
  drawOrdination,
  drawSilhouettes,
} from "../../src/plot/index.js";
import { matrixFromRows } from "../support/samples.js";
import {
  cellColours,
  elementsOf,
  expectLegible,
  madeUpNames,
  recordingReporter,
  textsOf,
} from "./inspect.js";

const [DARKEST, LIGHTEST] = ["#440154", "#fde725"];
const numbersTo = (count) => Array.from({ length: count }, (_, index) => `${index + 1}`);

function markersOf(figure) {
  return elementsOf(figure, "path[transform][fill]").map((path) => {
    const [x, y] = path
      .getAttribute("transform")
      .match(/-?[\d.]+/g)
      .map(Number);
    return { x, y, shape: path.getAttribute("d"), colour: path.getAttribute("fill") };
  });
}

describe("a heat map", () => {
  const rows = [
    { name: "A", values: [0, null, 2] },
    { name: "B", values: [null, 0, 0] },
    { name: "C", values: [2, 0, 0] },
  ];
  const evenRows = (names, by) =>
    names.map((name, row) => ({ name, by, values: names.map((_, column) => Math.abs(row - column)) }));

  test("colours each pair, and crosses and counts the incomparable", () => {
    const figure = drawHeatMap(rows);
    expect(cellColours(figure, 18)).toEqual([
      [DARKEST, undefined, LIGHTEST],
      [undefined, DARKEST, DARKEST],
      [LIGHTEST, DARKEST, DARKEST],
    ]);
    expect(elementsOf(figure, 'svg > path[stroke="#d55e00"]')[0].getAttribute("d").match(/M/g)).toHaveLength(
      4,
    );
    expect(textsOf(figure)).toContain("incomparable (1 pair)");
  });

  test("moves rows and columns alike to group clusters", () => {
    const figure = drawHeatMap(rows, {
      clusters: new Map([
        ["A", 1],
        ["B", 2],
        ["C", 1],
      ]),
    });
    expect(
      textsOf(figure)
        .filter((text) => /^[A-C]$/.test(text))
        .join(""),
    ).toBe("AACCBB");
    expect(cellColours(figure, 18)[0]).toEqual([DARKEST, LIGHTEST]);
    expectLegible(figure);
  });

  test("keeps the labels of many rows apart", () => {
    expectLegible(drawHeatMap(evenRows(madeUpNames(80, randomFor(1)))));
    expectLegible(drawHeatMap(evenRows(numbersTo(300), "character")));
  });

  test("refuses 5,000 rows, and rows that a filter has left unsquare", () => {
    expect(() => drawHeatMap(new Array(5000).fill(rows[0]))).toThrow("5000 × 5000 cells is too large");
    expect(() => drawHeatMap(rows.slice(1))).toThrow('"B" has 3 values, but there are 2 rows');
  });
});

describe("a matrix", () => {
  test("tells states, missing and inapplicable apart", () => {
    const figure = drawMatrix(matrixFromRows({ A: "0 ? 1", B: "- 1 0" }));
    expect(cellColours(figure, 7, 9).slice(0, 2)).toEqual([
      [TINTS[0], undefined, TINTS[1]],
      ["#444", TINTS[1], TINTS[0]],
    ]);
    expect(textsOf(figure)).toEqual(expect.arrayContaining(["missing", "inapplicable"]));
  });

  test("puts each cell's symbol in it, from an outline that the file holds", () => {
    const figure = drawMatrix(matrixFromRows({ A: "7 ? 0&7 0/7" }));
    const ids = elementsOf(figure, "defs > path").map((path) => `#${path.id}`);
    const uses = elementsOf(figure, "svg > g > use").sort(
      (a, b) => a.getAttribute("x") - b.getAttribute("x"),
    );
    const links = uses.map((use) => use.getAttribute("xlink:href"));
    expect(links.map((link) => String.fromCodePoint(link.split("-")[1])).join("")).toBe("7?&/");
    expect(ids).toEqual(expect.arrayContaining(links));
  });

  test("is cut into blocks when long, and keeps the characters' own numbers", () => {
    const row = "0 1 ".repeat(150);
    const figure = drawMatrix(
      matrixFromRows({ First: row, Second: row }, (position) => ({
        number: position + (position < 7 ? 1 : 1001),
      })),
    );
    expect(textsOf(figure).filter((text) => text === "First").length).toBeGreaterThan(2);
    expect(textsOf(figure)).toEqual(expect.arrayContaining(["5", "1008", "1300"]));
    expectLegible(figure);
  });
});

test("silhouettes mark the chosen k on its own point, though another is wider", async () => {
  const figure = await drawSilhouettes([
    { k: 2, width: 0.4 },
    { k: 3, width: 0.2, chosen: true },
    { k: 4, width: -0.1 },
  ]);
  const dots = elementsOf(figure, "circle").map((dot) =>
    ["cx", "cy"].map((name) => Number(dot.getAttribute(name))),
  );
  expect((dots[1][1] - dots[0][1]) / (dots[2][1] - dots[1][1])).toBeCloseTo(2 / 3);
  expect(markersOf(figure)).toMatchObject([
    { x: expect.closeTo(dots[1][0], 1), y: expect.closeTo(dots[1][1], 1) },
  ]);
  expect(textsOf(figure)).toContain("chosen: k = 3, width 0.2");
  expectLegible(figure);
});

test("clusters list each member in its own panel", () => {
  const records = numbersTo(90).map((name, index) => ({
    name,
    cluster: index % 30 === 0 ? 2 : 1,
    medoid: index < 2,
  }));
  const figure = drawClusters(records, "character");
  expect(elementsOf(figure, "svg > g:nth-of-type(2) text").map((text) => text.textContent)).toEqual([
    "Cluster 2",
    "3 characters",
    "1",
    "31",
    "61",
  ]);
  expectLegible(figure);
  expectLegible(
    drawClusters(
      madeUpNames(20, randomFor(2)).map((name) => ({ name, cluster: 1 })),
      "taxon",
    ),
  );
});

describe("an ordination", () => {
  const ordination = { method: "pcoa", shares: [0.5, 0.3125, 0.1] };
  const cloud = (count, dimensions) => {
    const random = randomFor(count);
    return madeUpNames(count, random).map((name) => ({
      name,
      values: Array.from({ length: dimensions }, () => random() - random()),
    }));
  };

  test("has a panel for each pair of axes, with shares and every name", async () => {
    const points = cloud(20, 4);
    const figure = await drawOrdination(points, { ordination });
    const [first, second, third] = ["PCo 1 (50.0%)", "PCo 2 (31.3%)", "PCo 3 (10.0%)"];
    const texts = textsOf(figure);
    expect(texts.filter((text) => text.startsWith("PCo"))).toEqual([
      first,
      second,
      first,
      third,
      second,
      third,
    ]);
    for (const { name } of points) expect(texts.filter((text) => text === name)).toHaveLength(3);
    expectLegible(figure);
  });

  test("keeps distances true, and gives clusters their own shapes and colours", async () => {
    const points = [
      [0, 9, 0],
      [4, 9, 0],
      [0, 9, 3],
    ].map((values, index) => ({ name: "ABC"[index], values }));
    const clusters = new Map([
      ["A", 1],
      ["B", 1],
      ["C", 2],
    ]);
    const figure = await drawOrdination(points, { ordination: { method: "tsne" }, clusters, axes: [1, 3] });
    const [a, b, c] = markersOf(figure);
    expect((b.x - a.x) / (a.y - c.y)).toBeCloseTo(4 / 3, 3);
    expect([a.shape === b.shape, a.shape === c.shape, a.colour === c.colour]).toEqual([true, false, false]);
    expect(textsOf(figure)).toEqual(expect.arrayContaining(["t-SNE 1", "t-SNE 3", "Cluster 2"]));
  });

  test("numbers a crowd, with a key", async () => {
    const [points, reporter] = [cloud(120, 2), recordingReporter()];
    const figure = await drawOrdination(points, {}, reporter);
    expect(reporter.messages).toEqual([expect.stringContaining("the points are numbered")]);
    expect(textsOf(figure).slice(-2)).toEqual(["120", points[119].name]);
    expect(textsOf(figure).filter((text) => text === "77")).toHaveLength(2);
    expectLegible(figure);
  });

  test("copes with points that coincide, and with one axis", async () => {
    const figure = await drawOrdination(
      numbersTo(12).map((name) => ({ name, values: [0] })),
      { by: "character" },
    );
    expect(textsOf(figure).join(" ")).toContain(numbersTo(12).join(", "));
    expectLegible(figure);
  });

  test.each([
    [70, true],
    [150, false],
  ])("labels each of %i points in a dense clump once, or counts it in a warning", async (count, allFit) => {
    const [random, reporter] = [randomFor(5), recordingReporter()];
    const points = numbersTo(count).map((name, index) => ({
      name,
      values: index === 0 ? [12, 12] : [random(), random()],
    }));
    const figure = await drawOrdination(points, { by: "character" }, reporter);
    const labelled = elementsOf(figure, 'text[font-size="6"]').flatMap((text) =>
      text.textContent.match(/\d+/g),
    );
    expect(new Set(labelled).size).toBe(labelled.length);
    const lacking = count - labelled.length;
    expect(lacking === 0).toBe(allFit);
    expect(reporter.messages).toEqual(
      allFit ? [] : [expect.stringContaining(`no room to label ${lacking} points`)],
    );
    expectLegible(figure);
  });

  test("leaves very many points unlabelled, and refuses to label them", async () => {
    const points = cloud(601, 2);
    expect(textsOf(await drawOrdination(points))).not.toContain("601");
    await expect(drawOrdination(points, { labels: "names" })).rejects.toThrow("too many to label");
  });

  test("refuses an axis that it lacks", async () => {
    await expect(drawOrdination(cloud(3, 2), { axes: [1, 3] })).rejects.toThrow("there is no axis 3");
  });
});
