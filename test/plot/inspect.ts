// Reads a figure back as a viewer would: an XML parser for its content, and resvg for where its ink falls.
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import { DOMParser } from "linkedom";
import { expect } from "vitest";
import { fontFiles, packageFile } from "../../src/plot/canvas/font.js";
import { toSvg } from "../../src/plot/index.js";

await initWasm(packageFile("@resvg/resvg-wasm/index_bg.wasm"));
const font = { fontBuffers: fontFiles(), defaultFontFamily: "Arimo" };

/** From a drawing, or from SVG. */
export function parseFigure(figure) {
  return new DOMParser().parseFromString(
    typeof figure === "string" ? figure : toSvg(figure),
    "image/svg+xml",
  );
}

export function elementsOf(figure, selector) {
  return [...parseFigure(figure).querySelectorAll(selector)];
}

export function textsOf(figure) {
  return elementsOf(figure, "text").map((text) => text.textContent);
}

function attributesOf(element) {
  return [...element.attributes].map(({ name, value }) => `${name}="${value}"`).join(" ");
}

function inkOf(text) {
  let markup = text.outerHTML;
  for (let parent = text.parentElement; parent.localName === "g"; parent = parent.parentElement) {
    markup = `<g ${attributesOf(parent)}>${markup}</g>`;
  }
  const renderer = new Resvg(
    `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9" xml:space="preserve">${markup}</svg>`,
    { font },
  );
  const { x, y, width, height } = renderer.getBBox();
  renderer.free();
  return { text: text.textContent, left: x, top: y, right: x + width, bottom: y + height };
}

/** No text touches another or leaves the page. */
export function expectLegible(figure) {
  const page = parseFigure(figure);
  const [left, top, width, height] = page.documentElement.getAttribute("viewBox").split(" ").map(Number);
  const inks = [...page.querySelectorAll("text")].map(inkOf);
  expect(inks.length).toBeGreaterThan(0);
  expect(
    inks.filter(
      (ink) => ink.left < left || ink.top < top || ink.right > left + width || ink.bottom > top + height,
    ),
  ).toEqual([]);
  const clashes = inks.flatMap((a, index) =>
    inks
      .slice(0, index)
      .filter((b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)
      .map((b) => [a, b]),
  );
  expect(clashes).toEqual([]);
}

/** The straight lines, in the order drawn. */
export function linesOf(figure) {
  return elementsOf(figure, "svg > path").flatMap((path) => {
    const ends = /^M(\S+) (\S+)L(\S+) (\S+)$/.exec(path.getAttribute("d"));
    if (ends === null) return [];
    const [x1, y1, x2, y2] = ends.slice(1).map(Number);
    return [
      { x1, y1, x2, y2, colour: path.getAttribute("stroke"), dashed: path.hasAttribute("stroke-dasharray") },
    ];
  });
}

/** The level lines in the row of a tip, from left to right. */
export function branchOf(figure, name) {
  const label = elementsOf(figure, "svg > text").find((text) => text.textContent === name);
  const middle = label.getAttribute("y") - 0.34 * label.getAttribute("font-size");
  return linesOf(figure).filter(({ y1, y2 }) => y1 === y2 && Math.abs(y1 - middle) < 0.02);
}

/** The colour of each cell of a grid, by row and column; undefined where there is none. */
export function cellColours(figure, width, height = width) {
  const rows = [];
  for (const path of elementsOf(figure, "path[shape-rendering]")) {
    for (const [, x, y] of path.getAttribute("d").matchAll(/M([\d.]+) ([\d.]+)H/g)) {
      rows[Math.round(y / height)] ??= [];
      rows[Math.round(y / height)][Math.round(x / width)] = path.getAttribute("fill");
    }
  }
  return rows;
}

export function recordingReporter() {
  const messages = [];
  const keep = (message) => messages.push(message);
  return { messages, warn: keep, notice: keep, detail() {}, progress() {} };
}

const SYLLABLES = ["Wo", "lli", "my", "gja", "pus", "Åé", "thy", "ceras", " ", " sp. "];

/** Distinct names of uneven lengths, with tall, deep and wide letters. */
export function madeUpNames(count, random) {
  const syllable = () => SYLLABLES[Math.floor(random() * SYLLABLES.length)];
  return Array.from(
    { length: count },
    (_, index) => `T${Array.from({ length: 1 + random() * 6 }, syllable).join("")}${index}`,
  );
}
