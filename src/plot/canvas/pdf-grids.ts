// Puts a CellGrid's markup into a PDF by short cuts: converted shape by shape, a large one takes minutes and gigabytes.
import type { Point } from "./box.js";
import { letterFill } from "./cell-grid.js";
import { BASELINE_DROP, element, rounded } from "./drawing.js";
import { advanceOf } from "./font.js";
import { escapeXml } from "./text.js";

const MOST_LETTERS_IN_TEXT = 100;
const GROUP_OR_CELLS = /<g\b([^>]*)>|<\/g>|<path fill="([^"]+)" shape-rendering="crispEdges" d="([^"]*)"\/>/g;
const CELL = /M(\S+) (\S+?)H(\S+?)V(\S+?)H\S+?z/g;

/** Turns the outlined letters of any grid in `svg` into lines of real text, which a PDF holds in far less time and space. */
export function withLettersAsText(svg: string): string {
  const uses = new RegExp(
    `(?:<use xlink:href="#letter-(\\d+)-([\\d.]+)"[^>]*>){1,${MOST_LETTERS_IN_TEXT}}`,
    "g",
  );
  return svg.replace(uses, (run, code: string, points: string) => {
    const [letter, size] = [String.fromCodePoint(Number(code)), Number(points)];
    const places = [...run.matchAll(/x="([^"]+)" y="([^"]+)"/g)];
    const listOf = (axis: 1 | 2, shift: number): string =>
      places.map((place) => rounded(Number(place[axis]) + shift)).join(" ");
    const [x, y] = [listOf(1, (-size * advanceOf(letter, "regular")) / 2), listOf(2, size * BASELINE_DROP)];
    return element(
      "text",
      { x, y, "font-size": size, fill: letterFill(letter) },
      escapeXml(letter.repeat(places.length)),
    );
  });
}

/** Fills the grids' cells, beneath all else, and returns the rest of `svg`. The document's units must be the drawing's. */
export function drawCells(document: PDFKit.PDFDocument, svg: string): string {
  const origins: Point[] = [{ x: 0, y: 0 }];
  return svg.replace(GROUP_OR_CELLS, (tag, attributes?: string, fill?: string, cells?: string) => {
    const { x, y } = origins[origins.length - 1];
    if (cells !== undefined) {
      const rectangles = cells.replace(
        CELL,
        (_, left, top, right, bottom) =>
          `${left} ${top} ${rounded(right - left)} ${rounded(bottom - top)} re\n`,
      );
      document
        .save()
        .translate(x, y)
        .fillColor(fill as string)
        .addContent(`${rectangles}f`)
        .restore();
      return "";
    }
    const [, across = 0, down = 0] = /translate\(([-\d.]+) ([-\d.]+)\)/.exec(attributes ?? "") ?? [];
    if (attributes === undefined) origins.pop();
    else if (!attributes.endsWith("/")) origins.push({ x: x + Number(across), y: y + Number(down) });
    return tag;
  });
}
