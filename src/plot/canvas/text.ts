// Makes users' text safe and fit to show.
import { advanceOf } from "./font.js";

export interface TextStyle {
  /** In points. */
  size: number;
  /** A `taxon` is italic, apart from qualifiers such as "sp." and "cf.". */
  face?: "regular" | "bold" | "taxon";
  colour?: string;
  /** Which end of the text stands at the point given. */
  anchor?: "start" | "middle" | "end";
  /** Reads from the bottom of the page to the top. */
  vertical?: boolean;
}

export const BODY: TextStyle = { size: 8 };
export const HEADING: TextStyle = { size: 9, face: "bold" };

/** One line of text that XML can hold and that cannot drive a terminal. */
export function visible(text: string): string {
  return text
    .normalize("NFC")
    .replace(/[\t\n\r\u2028\u2029]/g, " ")
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, "\ufffd");
}

/** An underscore in a taxon's name stands for a space. */
export function displayName(name: string): string {
  return visible(name).replaceAll("_", " ");
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

export function escapeXml(text: string): string {
  return text.replace(/[&<>"]/g, (mark) => ENTITIES[mark]);
}

const QUALIFIER = /(?<=^| )(?:spp?|ssp|subsp|var|[Cc]f|aff|nr|indet|gen|nov|n|et)\.?(?= |$)/g;

/** What goes inside a `text` element. */
export function textMarkup(text: string, { face }: TextStyle): string {
  if (face !== "taxon") return escapeXml(visible(text));
  return escapeXml(displayName(text)).replace(QUALIFIER, '<tspan font-style="normal">$&</tspan>');
}

export function textWidth(text: string, { size, face = "regular" }: TextStyle): number {
  return size * (face === "taxon" ? advanceOf(displayName(text), "italic") : advanceOf(visible(text), face));
}

export function widestText(texts: readonly string[], style: TextStyle): number {
  return texts.reduce((widest, text) => Math.max(widest, textWidth(text, style)), 0);
}

/** Breaks at spaces. A word longer than `width` has a line of its own. */
export function wrapText(text: string, style: TextStyle, width: number): string[] {
  const lines: string[] = [];
  for (const word of visible(text).trim().split(/ +/)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, style) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** At most `digits` significant digits, with a true minus sign. */
export function formatNumber(value: number, digits = 3): string {
  const rounded = Math.abs(value) >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits));
  return String(rounded).replace(/^-/, "−");
}

/** Evenly spaced values, all with as many decimals as their step has. */
export function formatTicks(values: readonly number[]): string[] {
  const step = values.length > 1 ? Math.abs(values[1] - values[0]) : 0;
  if (step < 1e-6 || step > 1e9) return values.map((value) => formatNumber(value, 6));
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-6));
  return values.map((value) => value.toFixed(decimals).replace(/^-/, "−"));
}
