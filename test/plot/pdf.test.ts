// Tests PDF figures by what Poppler reads from them.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { parseNewick } from "../../src/model/newick.js";
import { CellGrid } from "../../src/plot/canvas/cell-grid.js";
import { Drawing } from "../../src/plot/canvas/drawing.js";
import { drawMatrix, drawTree, toPdf } from "../../src/plot/index.js";
import { needProgram } from "../support/needs.js";
import { matrixFromRows } from "../support/samples.js";
import { recordingReporter } from "./inspect.js";

const TREE = drawTree(parseNewick("(Amia_sp.,('Åé <b>&',Ψαρι)87);"));

function poppler(context, program, input, ...words) {
  needProgram(context, program, "poppler-utils");
  return execFileSync(program, words, { input });
}

test("a PDF has real text in embedded fonts, and the same bytes every time", async (context) => {
  const pdf = await toPdf(TREE);
  expect(Buffer.compare(pdf, await toPdf(TREE))).toBe(0);
  const text = poppler(context, "pdftotext", pdf, "-", "-").toString();
  for (const label of ["Amia sp.", "Åé <b>&", "Ψαρι", "87"]) expect(text).toContain(label);
  const fonts = poppler(context, "pdffonts", pdf, "-").toString().trim().split("\n").slice(2);
  expect(fonts).toEqual(
    ["Italic", "Regular"].map((face) => expect.stringMatching(`Arimo-${face} .* yes yes yes`)),
  );
});

test("a PDF's figure fills its page, less the margin, at the size asked for", async (context) => {
  const square = new Drawing();
  square.rectangle({ left: -5, top: -5, right: 27, bottom: 27 }, { fill: "#000" });
  // A grid takes another way into the PDF.
  const [grid, inner, outer] = [new CellGrid(), new Drawing(), new Drawing()];
  const cell = { left: 2, top: 3, right: 34, bottom: 35 };
  grid.fill(cell, "#000");
  grid.drawOn(inner, cell);
  outer.place(inner, { x: 40, y: -7 });
  square.placeCorner(outer, { x: 27, y: 27 });
  const pdf = await toPdf(square, { width: 200, height: 25.4 });
  const image = poppler(context, "pdftoppm", pdf, "-gray", "-r", "10", "-");
  expect(image.toString("latin1", 0, 9)).toBe("P5\n10 10\n");
  const diagonal = Array.from({ length: 10 }, (_, step) =>
    image.subarray(-100)[step * 11] < 128 ? "#" : ".",
  );
  expect(diagonal.join("")).toMatch(/^\.#{8}[.#]$/);
  expect(image.subarray(-100)[88]).toBe(0);
});

test("a PDF warns of letters that it lacks, and keeps within the longest page", async () => {
  const reporter = recordingReporter();
  const tall = new Drawing();
  tall.text("魚", { x: 0, y: 0 }, { size: 9 });
  tall.text("a", { x: 0, y: 30_000 }, { size: 9 });
  expect(Buffer.from(await toPdf(tall, {}, reporter)).toString("latin1")).toMatch(
    /MediaBox \[0 0 [\d.]+ 14400\]/,
  );
  expect(reporter.messages).toEqual([
    expect.stringContaining("scaled to 48%"),
    expect.stringContaining("no 魚"),
  ]);
});

test("a matrix's cells are text in their places", async (context) => {
  const pdf = await toPdf(drawMatrix(matrixFromRows({ Aa: "0 0 1 2 ?", Bb: "2 1 1 0 0" })));
  const rows = poppler(context, "pdftotext", pdf, "-layout", "-", "-")
    .toString()
    .replaceAll(" ", "")
    .split("\n");
  expect(rows).toEqual(expect.arrayContaining(["Aa0012?", "Bb21100"]));
});
