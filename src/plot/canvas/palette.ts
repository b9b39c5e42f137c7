// Chooses colours and markers that stay distinct to colour-blind readers.
import { interpolateViridis } from "d3-scale-chromatic";
import {
  symbol,
  symbolCircle,
  symbolCross,
  symbolDiamond,
  symbolSquare,
  symbolStar,
  symbolTriangle,
  symbolWye,
} from "d3-shape";
import { type Box, boxAround, type Point } from "./box.js";
import { type Drawing, element, rounded } from "./drawing.js";

// Okabe and Ito's colours for colour-blind readers, less the yellow that is lost on white, then three of Paul Tol's.
const COLOURS = [
  "#0072b2",
  "#e69f00",
  "#009e73",
  "#d55e00",
  "#cc79a7",
  "#56b4e9",
  "#332288",
  "#999933",
  "#882255",
];

/** Paul Tol's "light" scheme, made to lie behind black text, with a grey and a lilac to reach ten. */
export const TINTS = [
  "#77aadd",
  "#eedd88",
  "#ee8866",
  "#44bb99",
  "#ffaabb",
  "#99ddff",
  "#bbcc33",
  "#aaaa00",
  "#cccccc",
  "#ccaaee",
];

export const GREY = "#999";

// Each with the area, as a share of its box, at which it looks as heavy as the others.
const SHAPES = [
  { type: symbolCircle, area: 0.62 },
  { type: symbolTriangle, area: 0.46 },
  { type: symbolSquare, area: 0.6 },
  { type: symbolDiamond, area: 0.42 },
  { type: symbolCross, area: 0.52 },
  { type: symbolStar, area: 0.38 },
  { type: symbolWye, area: 0.46 },
];

/** The user's colours for the first categories. */
export type Colours = readonly string[];

/** How the user wants a chart to look. */
export interface ChartStyle {
  /** As SVG takes them, in the order of the clusters or groups. */
  colours?: Colours;
  /** Of markers, in points; in a list of clusters, of the text. */
  size?: number;
  /** Of panels. */
  rows?: number;
}

/** Of a point that is in none of the groups. */
export const NO_CATEGORY = -1;

export function categoryColour(category: number): string {
  if (category === NO_CATEGORY) return "#ddd";
  return COLOURS[category % COLOURS.length];
}

export function chosenColour(category: number, colours: Colours | undefined): string {
  return colours?.[category] ?? categoryColour(category);
}

/** Shape says what colour says. Seven shapes against nine colours make 63 distinct markers, one for every state. */
export function drawMarker(
  drawing: Drawing,
  category: number,
  at: Point,
  size: number,
  colours?: Colours,
): Box {
  const { type, area } = SHAPES[Math.max(0, category) % SHAPES.length];
  const attributes = {
    d: symbol(type, area * size * size).digits(2)() ?? "",
    transform: `translate(${rounded(at.x)} ${rounded(at.y)})`,
    fill: chosenColour(category, colours),
    stroke: "#222",
    "stroke-width": 0.35,
  };
  return drawing.add(element("path", attributes), boxAround(at, size));
}

export const RAMP_STEPS = 128;

/** Viridis, whose lightness alone gives the order. Equal steps share a colour, so that cells can share a path. */
export function rampColour(value: number, [least, most]: readonly [number, number]): string {
  const share = most > least ? (value - least) / (most - least) : 0;
  return interpolateViridis(Math.round(share * (RAMP_STEPS - 1)) / (RAMP_STEPS - 1));
}
