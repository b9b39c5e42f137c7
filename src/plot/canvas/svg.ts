// Puts a drawing on an SVG page.
import { type Box, padded } from "./box.js";
import { type Drawing, element, rounded } from "./drawing.js";
import { FONT_FAMILY } from "./font.js";

const MARGIN = 8;
export const POINTS_PER_INCH = 72;
export const MILLIMETRES_PER_POINT = 25.4 / POINTS_PER_INCH;

export interface PageOptions {
  /** In millimetres: scales the whole figure, text and all. */
  width?: number;
  /** Likewise. With both, the figure is as large as fits within them. */
  height?: number;
}

/** The page, in the drawing's own units. */
export function pageBox(drawing: Drawing): Box {
  return padded(drawing.bounds, MARGIN);
}

/** In points. */
export function pageSize(drawing: Drawing, options: PageOptions = {}): { width: number; height: number } {
  const [across, down] = [drawing.width + 2 * MARGIN, drawing.height + 2 * MARGIN];
  const allowed = Math.min(options.width ?? Infinity, ((options.height ?? Infinity) * across) / down);
  const width = allowed === Infinity ? across : allowed / MILLIMETRES_PER_POINT;
  return { width, height: (down * width) / across };
}

/** A whole SVG file, with no style sheet, script or outside link: its text stays text in any editor. */
export function toSvg(drawing: Drawing, options: PageOptions = {}): string {
  const { left, top, right, bottom } = pageBox(drawing);
  const view = { x: left, y: top, width: right - left, height: bottom - top };
  const { width, height } = pageSize(drawing, options);
  const page = {
    xmlns: "http://www.w3.org/2000/svg",
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
    width: `${rounded(width)}pt`,
    height: `${rounded(height)}pt`,
    viewBox: Object.values(view).map(rounded).join(" "),
    "font-family": FONT_FAMILY,
    "xml:space": "preserve",
  };
  const background = element("rect", { ...view, fill: "#fff" });
  const definitions =
    drawing.definitions.size > 0 ? [element("defs", {}, [...drawing.definitions].join("\n"))] : [];
  const content = ["", ...definitions, background, drawing.markup, ""].join("\n");
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element("svg", page, content)}\n`;
}
