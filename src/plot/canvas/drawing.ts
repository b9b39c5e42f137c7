// Collects the shapes and text of a figure, and knows their extent.
import { type Box, boxBetween, type Point, padded, shifted, union } from "./box.js";
import { escapeXml, type TextStyle, textMarkup, textWidth, wrapText } from "./text.js";

export type Attributes = Record<string, string | number | undefined>;

export interface Stroke {
  colour: string;
  width: number;
  dashes?: string;
}

export const HAIRLINE: Stroke = { colour: "#000", width: 0.5 };
export const LINE_SPACING = 1.3;

// From the middle of a line of text to its baseline, in ems. Not every editor honours dominant-baseline.
export const BASELINE_DROP = 0.34;
const ANCHOR_SHARE = { start: 0, middle: 0.5, end: 1 };

/** A hundredth of a point is finer than any printer. */
export function rounded(value: number): number {
  return Math.round(value * 100) / 100;
}

export function element(name: string, attributes: Attributes, content?: string): string {
  let tag = name;
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined)
      tag += ` ${key}="${typeof value === "number" ? rounded(value) : escapeXml(value)}"`;
  }
  return content === undefined ? `<${tag}/>` : `<${tag}>${content}</${name}>`;
}

export function strokeAttributes({ colour, width, dashes }: Stroke): Attributes {
  return {
    fill: "none",
    stroke: colour,
    "stroke-width": width,
    "stroke-dasharray": dashes,
    "stroke-linecap": dashes === undefined ? "square" : undefined,
  };
}

export function textBox(text: string, { x, y }: Point, style: TextStyle): Box {
  const width = textWidth(text, style);
  const before = width * ANCHOR_SHARE[style.anchor ?? "start"];
  const half = style.size / 2;
  return style.vertical
    ? { left: x - half, top: y + before - width, right: x + half, bottom: y + before }
    : { left: x - before, top: y - half, right: x - before + width, bottom: y + half };
}

/** SVG elements and the box that holds them. The page is cut to that box at the end, so nothing falls off it. */
export class Drawing {
  /** Shapes that the elements use by their ids. */
  readonly definitions = new Set<string>();
  private readonly elements: string[] = [];
  private extent: Box | undefined;

  get bounds(): Box {
    return this.extent ?? { left: 0, top: 0, right: 0, bottom: 0 };
  }

  get width(): number {
    return this.bounds.right - this.bounds.left;
  }

  get height(): number {
    return this.bounds.bottom - this.bounds.top;
  }

  get markup(): string {
    return this.elements.join("\n");
  }

  add(markup: string, box: Box): Box {
    this.elements.push(markup);
    this.extent = this.extent === undefined ? box : union(this.extent, box);
    return box;
  }

  /** `at.y` is the middle of the line, or `at.x` if the text is vertical. */
  text(text: string, at: Point, style: TextStyle, extra?: Attributes): Box {
    const drop = style.size * BASELINE_DROP;
    const position = style.vertical
      ? { transform: `translate(${rounded(at.x + drop)} ${rounded(at.y)}) rotate(-90)` }
      : { x: at.x, y: at.y + drop };
    const attributes = {
      ...position,
      "font-size": style.size,
      "font-style": style.face === "taxon" ? "italic" : undefined,
      "font-weight": style.face === "bold" ? "bold" : undefined,
      "text-anchor": style.anchor,
      fill: style.colour,
      ...extra,
    };
    return this.add(element("text", attributes, textMarkup(text, style)), textBox(text, at, style));
  }

  /** Wrapped text whose first line is at `at`. Returns the y of the line that would come next. */
  paragraph(text: string, at: Point, style: TextStyle, width: number): number {
    let y = at.y;
    for (const line of wrapText(text, style, width)) {
      this.text(line, { x: at.x, y }, style);
      y += style.size * LINE_SPACING;
    }
    return y;
  }

  line(from: Point, to: Point, stroke: Stroke, extra?: Attributes): Box {
    const d = `M${rounded(from.x)} ${rounded(from.y)}L${rounded(to.x)} ${rounded(to.y)}`;
    return this.add(
      element("path", { d, ...strokeAttributes(stroke), ...extra }),
      padded(boxBetween(from, to), stroke.width / 2),
    );
  }

  polygon(corners: readonly Point[], attributes: Attributes): Box {
    const points = corners.map(({ x, y }) => `${rounded(x)},${rounded(y)}`).join(" ");
    const box = corners.map((corner) => boxBetween(corner, corner)).reduce(union);
    return this.add(element("polygon", { points, "stroke-linejoin": "round", ...attributes }), box);
  }

  rectangle(box: Box, attributes: Attributes): Box {
    const shape = { x: box.left, y: box.top, width: box.right - box.left, height: box.bottom - box.top };
    return this.add(element("rect", { ...shape, ...attributes }), box);
  }

  /** Adds another drawing with its origin at `at`. */
  place(other: Drawing, { x, y }: Point): Box {
    for (const definition of other.definitions) this.definitions.add(definition);
    const transform = `translate(${rounded(x)} ${rounded(y)})`;
    return this.add(element("g", { transform }, other.markup), shifted(other.bounds, x, y));
  }

  /** Adds another drawing with its top left corner at `at`. */
  placeCorner(other: Drawing, { x, y }: Point): Box {
    return this.place(other, { x: x - other.bounds.left, y: y - other.bounds.top });
  }

  placeBelow(other: Drawing, gap: number, left = this.bounds.left): Box {
    return this.placeCorner(other, { x: left, y: this.bounds.bottom + gap });
  }

  placeAbove(other: Drawing, gap: number, left = this.bounds.left): Box {
    return this.placeCorner(other, { x: left, y: this.bounds.top - gap - other.height });
  }
}
