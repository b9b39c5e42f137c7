// Draws grids of many cells compactly.
import { MISSING } from "../../model/cells.js";
import { DataError } from "../../model/errors.js";
import type { Box, Point } from "./box.js";
import { type Drawing, element, rounded, type Stroke, strokeAttributes } from "./drawing.js";
import { outlineOf } from "./font.js";

const MOST_CELLS = 1_000_000;
// XML parsers refuse a single attribute of many megabytes.
const MOST_PIECES_IN_PATH = 20_000;

export function checkCellCount(rows: number, columns: number, figure: string, remedy: string): void {
  if (rows * columns <= MOST_CELLS) return;
  const most = MOST_CELLS.toLocaleString("en");
  throw new DataError(
    `a ${figure} of ${rows} × ${columns} cells is too large to draw (the limit is ${most}): ${remedy}`,
  );
}

/** Many small shapes, gathered into one path for each colour, which keeps a large grid's file small and quick. */
export class CellGrid {
  private readonly fills = new Map<string, string[]>();
  private readonly strokes = new Map<Stroke, string[]>();
  private readonly letters = new Map<string, string[]>();

  fill(box: Box, colour: string): void {
    const [left, top, right, bottom] = [box.left, box.top, box.right, box.bottom].map(rounded);
    gather(this.fills, colour, `M${left} ${top}H${right}V${bottom}H${left}z`);
  }

  line(x: number, y: number, across: number, down: number, stroke: Stroke): void {
    gather(this.strokes, stroke, `M${rounded(x)} ${rounded(y)}l${rounded(across)} ${rounded(down)}`);
  }

  /** As an outline, since typesetting each of many thousand cells is slow in any renderer. */
  letter(letter: string, { x, y }: Point): void {
    gather(this.letters, letter, `x="${rounded(x)}" y="${rounded(y)}"`);
  }

  drawOn(drawing: Drawing, bounds: Box, letterSize = 6): void {
    const addPaths = (pieces: string[], attributes: object): void => {
      for (let from = 0; from < pieces.length; from += MOST_PIECES_IN_PATH) {
        const d = pieces.slice(from, from + MOST_PIECES_IN_PATH).join("");
        drawing.add(element("path", { ...attributes, d }), bounds);
      }
    };
    // Smoothed edges would leave pale seams between neighbours.
    for (const [fill, pieces] of this.fills) addPaths(pieces, { fill, "shape-rendering": "crispEdges" });
    for (const [stroke, pieces] of this.strokes) addPaths(pieces, strokeAttributes(stroke));
    for (const [letter, places] of this.letters) {
      const id = `letter-${letter.codePointAt(0)}-${letterSize}`;
      drawing.definitions.add(
        element("path", { id, d: outlineOf(letter, letterSize), fill: letterFill(letter) }),
      );
      drawing.add(places.map((place) => `<use xlink:href="#${id}" ${place}/>`).join(""), bounds);
    }
  }
}

export function letterFill(letter: string): string | undefined {
  return letter === MISSING ? "#888" : undefined;
}

function gather<Key>(groups: Map<Key, string[]>, key: Key, piece: string): void {
  const pieces = groups.get(key);
  if (pieces === undefined) groups.set(key, [piece]);
  else pieces.push(piece);
}
