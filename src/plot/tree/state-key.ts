// How a character's states look on a tree.
import { extent } from "d3-array";
import { arc, pie } from "d3-shape";
import { type Cell, type CellStates, GAP, MISSING, parseCell } from "../../model/cells.js";
import { DataError } from "../../model/errors.js";
import { type Character, symbolsOf } from "../../model/matrix.js";
import { boxAround } from "../canvas/box.js";
import { Drawing, element, type Stroke } from "../canvas/drawing.js";
import { colourBar, columnLegend, type LegendEntry, lineSample } from "../canvas/legend.js";
import { categoryColour, drawMarker, GREY, rampColour } from "../canvas/palette.js";
import { formatNumber, HEADING } from "../canvas/text.js";
import { type CharacterMap, characterTitle } from "./character-map.js";

export interface StateKey {
  stroke(cell: Cell | undefined): Stroke;
  /** The cell's markers in a row, centred on the origin. */
  badge(cell: Cell): Drawing;
  legend(width: number): Drawing;
}

const ORIGIN = { x: 0, y: 0 };
const BRANCH_WIDTH = 1.6;
const UNKNOWN: Stroke = { colour: GREY, width: 0.8 };
const AMBIGUOUS: Stroke = { colour: "#b3b3b3", width: BRANCH_WIDTH };
const INAPPLICABLE: Stroke = { colour: "#333", width: 0.8, dashes: "1.2 1.6" };

function drawSign(badge: Drawing, cell: Cell, x: number, size: number): void {
  badge.rectangle(boxAround({ x, y: 0 }, size), { fill: "#fff" });
  badge.text(
    cell === GAP ? "–" : MISSING,
    { x, y: 0 },
    { size, face: "bold", anchor: "middle", colour: "#333" },
  );
}

function signSample(cell: Cell, size: number): Drawing {
  const sample = new Drawing();
  drawSign(sample, cell, 0, size);
  return sample;
}

/** The ring that marks a fossil, around its state's badge. */
export function fossilRing(size: number): Drawing {
  const ring = new Drawing();
  const attributes = { r: size * 0.75, fill: "#fff", stroke: "#000", "stroke-width": 0.7 };
  ring.add(element("circle", attributes), boxAround(ORIGIN, size * 1.5));
  return ring;
}

// A thinner slice would not show in print.
const LEAST_SLICE = 0.002;

/** Centred on the origin. `slices` are colours and their shares. */
function drawPie(slices: readonly (readonly [string, number])[], size: number): Drawing {
  const drawing = new Drawing();
  const radius = size * 0.68;
  const box = boxAround(ORIGIN, 2 * radius);
  const shown = slices.filter(([, share]) => share >= LEAST_SLICE);
  const angles = pie().sortValues(null)(shown.map(([, share]) => share));
  for (const [index, angle] of angles.entries()) {
    const d = arc().digits(2)({ ...angle, innerRadius: 0, outerRadius: radius }) ?? "";
    drawing.add(element("path", { d, fill: shown[index][0] }), box);
  }
  drawing.add(element("circle", { r: radius, fill: "none", stroke: "#222", "stroke-width": 0.4 }), box);
  return drawing;
}

/** The probabilities of a character's states, by their symbols, in the colours of its key. */
export function statePie(key: StateKey, probabilities: ReadonlyMap<string, number>, size: number): Drawing {
  return drawPie(
    [...probabilities].map(([symbol, share]) => [key.stroke(symbol).colour, share] as const),
    size,
  );
}

function onLine(stroke: Stroke, badge: Drawing): Drawing {
  const sample = lineSample(stroke);
  sample.place(badge, ORIGIN);
  return sample;
}

function titled(character: Character, body: Drawing, width: number): Drawing {
  const legend = new Drawing();
  legend.paragraph(characterTitle(character), ORIGIN, HEADING, width);
  legend.placeBelow(body, 5);
  return legend;
}

function unknownEntries(cells: readonly Cell[], size: number): LegendEntry[] {
  const entries: LegendEntry[] = [];
  if (cells.some((cell) => typeof cell === "string" && cell.includes(GAP))) {
    entries.push({ sample: onLine(INAPPLICABLE, signSample(GAP, size)), label: "inapplicable" });
  }
  if (cells.includes(MISSING))
    entries.push({ sample: onLine(UNKNOWN, signSample(MISSING, size)), label: "missing" });
  return entries;
}

function discreteKey(
  character: Character,
  cells: readonly Cell[],
  size: number,
  extra: LegendEntry[],
): StateKey {
  const symbols = symbolsOf(character);
  const parse = (cell: Cell): CellStates => {
    const parsed = parseCell(cell, symbols);
    if (parsed !== undefined) return parsed;
    throw new DataError(
      `character ${character.number}: ${JSON.stringify(cell)} on the tree is not one of its states`,
    );
  };
  const isAmbiguous = ({ states, gap }: CellStates): boolean => states.length + Number(gap) > 1;
  const stroke = (cell: Cell | undefined): Stroke => {
    const parsed = parse(cell ?? MISSING);
    if (parsed.missing) return UNKNOWN;
    if (isAmbiguous(parsed)) return AMBIGUOUS;
    return parsed.gap ? INAPPLICABLE : { colour: categoryColour(parsed.states[0]), width: BRANCH_WIDTH };
  };
  const badge = (cell: Cell): Drawing => {
    const { states, gap, missing } = parse(cell);
    const parts = [...(missing ? [MISSING] : []), ...(gap ? [GAP] : []), ...states];
    const row = new Drawing();
    parts.forEach((part, index) => {
      const x = (index - (parts.length - 1) / 2) * size;
      if (typeof part === "number") drawMarker(row, part, { x, y: 0 }, size);
      else drawSign(row, part, x, size);
    });
    return row;
  };
  const shown = [...new Set(cells.flatMap((cell) => parse(cell).states))].sort((a, b) => a - b);
  const entries = shown.map((state): LegendEntry => {
    const symbol = symbols[state];
    const label = character.stateLabels?.[symbol];
    return { sample: onLine(stroke(symbol), badge(symbol)), label: label ? `${symbol}: ${label}` : symbol };
  });
  if (cells.map(parse).some(isAmbiguous))
    entries.push({ sample: lineSample(AMBIGUOUS), label: "more than one state" });
  entries.push(...unknownEntries(cells, size), ...extra);
  return { stroke, badge, legend: (width) => titled(character, columnLegend(entries, width), width) };
}

function continuousKey(
  character: Character,
  cells: readonly Cell[],
  size: number,
  extra: LegendEntry[],
): StateKey {
  const [least, most] = extent(cells.filter((cell) => typeof cell === "number"));
  const range = [least ?? 0, most ?? 0] as const;
  return {
    stroke(cell) {
      if (typeof cell === "number") return { colour: rampColour(cell, range), width: BRANCH_WIDTH };
      return cell === GAP ? INAPPLICABLE : UNKNOWN;
    },
    badge(cell) {
      if (typeof cell !== "number") return signSample(cell, size);
      const disc = new Drawing();
      const attributes = {
        r: size * 0.45,
        fill: rampColour(cell, range),
        stroke: "#222",
        "stroke-width": 0.35,
      };
      disc.add(
        element("circle", attributes, element("title", {}, formatNumber(cell))),
        boxAround(ORIGIN, size),
      );
      return disc;
    },
    legend(width) {
      const body = colourBar(range);
      const entries = [...unknownEntries(cells, size), ...extra];
      if (entries.length > 0) body.placeBelow(columnLegend(entries, width), 5);
      return titled(character, body, width);
    },
  };
}

/** `size` is that of one marker, in points. */
export function stateKey({ character, states, events, probabilities }: CharacterMap, size: number): StateKey {
  const onBranches = [...(events?.values() ?? [])].flat();
  const inPies = [...(probabilities?.values() ?? [])].flatMap((shares) => [...shares.keys()]);
  const cells = [...new Set([...states.values(), ...onBranches.map((event) => event.state), ...inPies])];
  const extra: LegendEntry[] = [];
  if (onBranches.some((event) => event.fossil !== undefined))
    extra.push({ sample: fossilRing(size), label: "fossil" });
  if (inPies.length > 0) {
    const sample = drawPie(
      [
        ["#777", 0.7],
        ["#ddd", 0.3],
      ],
      size,
    );
    extra.push({ sample, label: "the states' probabilities at a node" });
  }
  return (character.kind === "continuous" ? continuousKey : discreteKey)(character, cells, size, extra);
}
