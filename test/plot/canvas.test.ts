import { crc32 } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { BoxIndex, overlap } from "../../src/plot/canvas/box.js";
import { Drawing } from "../../src/plot/canvas/drawing.js";
import { LabelPlacer } from "../../src/plot/canvas/labels.js";
import { markerSample } from "../../src/plot/canvas/legend.js";
import { formatNumber, formatTicks, textWidth } from "../../src/plot/canvas/text.js";
import { toPng, toSvg } from "../../src/plot/index.js";
import { recordingReporter, textsOf } from "./inspect.js";

const ORIGIN = { x: 0, y: 0 };

function written(text, style = {}) {
  const drawing = new Drawing();
  drawing.text(text, ORIGIN, { size: 10, ...style });
  return drawing;
}

/** With its margins, the page is `width` × `height` points. */
function page(width, height) {
  const drawing = new Drawing();
  drawing.rectangle({ left: 0, top: 0, right: width - 16, bottom: height - 16 }, { fill: "#000" });
  return drawing;
}

test("the index of boxes answers as a scan of them all does", () => {
  const [place, size] = [fc.integer({ min: -60, max: 60 }), fc.nat(40)];
  const box = fc
    .tuple(place, place, size, size)
    .map(([x, y, w, h]) => ({ left: x, top: y, right: x + w, bottom: y + h }));
  fc.assert(
    fc.property(fc.array(box), box, (boxes, query) => {
      const index = new BoxIndex();
      for (const other of boxes) index.add(other);
      expect(index.overlaps(query)).toBe(boxes.some((other) => overlap(other, query)));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("text is as wide as in Helvetica", () => {
  // Adobe's metrics, in thousandths of an em: W 944, i 222, 0 556.
  expect(textWidth("Wi0", { size: 1000 })).toBeCloseTo(944 + 222 + 556, 0);
});

test("markup in a name stays text, and what XML forbids is replaced", () => {
  expect(textsOf(written('<b>&"x" &amp; ]]>', { face: "taxon" }))).toEqual(['<b>&"x" &amp; ]]>']);
  expect(textsOf(written("a\u0001b\ud800\nc"))).toEqual(["a\ufffdb\ufffd c"]);
});

test("a taxon is italic but for its qualifiers, with spaces for underscores", () => {
  expect(toSvg(written("Aus_cf._spinosus", { face: "taxon" }))).toContain(
    'font-style="italic">Aus <tspan font-style="normal">cf.</tspan> spinosus</text>',
  );
});

test("numbers are short, and ticks have equal decimals", () => {
  expect([0.1 + 0.2, -1.23456, 12345.6].map((value) => formatNumber(value))).toEqual([
    "0.3",
    "−1.23",
    "12346",
  ]);
  expect(formatTicks([-0.05, 0, 0.05, 0.1])).toEqual(["−0.05", "0.00", "0.05", "0.10"]);
  expect(formatTicks([0.2, 0.3])).toEqual(["0.2", "0.3"]);
});

test("each of 62 states has a marker of its own, and the first seven differ in shape", () => {
  const markers = Array.from({ length: 62 }, (_, state) => markerSample(state).markup);
  expect(new Set(markers).size).toBe(62);
  expect(new Set(markers.slice(0, 7).map((marker) => /d="([^"]*)"/.exec(marker)[1])).size).toBe(7);
});

test("a label with no room is handed back, not drawn over another", () => {
  const drawing = new Drawing();
  const placer = new LabelPlacer(drawing, { left: -40, top: -12, right: 40, bottom: 12 });
  const labels = Array.from({ length: 30 }, (_, index) => ({
    lines: [`label ${index}`],
    style: { size: 7 },
    at: ORIGIN,
    radius: 2,
    sides: [[1, 0]],
  }));
  const plan = placer.plan(labels);
  plan.draw();
  const left = plan.unplaced.map(({ lines }) => lines[0]);
  expect(left.length).toBeGreaterThan(20);
  expect([...textsOf(drawing), ...left].sort()).toEqual(labels.map(({ lines }) => lines[0]).sort());
});

test("a width in millimetres scales the page", () => {
  expect(toSvg(page(72, 144), { width: 50.8 })).toContain(
    'width="144pt" height="288pt" viewBox="-8 -8 72 144"',
  );
});

test("a PNG has the pixels of its resolution, and records it", async () => {
  const png = Buffer.from(await toPng(page(72, 144), { dpi: 254 }));
  expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([254, 508]);
  const chunk = png.indexOf("pHYs");
  expect([png.readUInt32BE(chunk + 4), png.readUInt32BE(chunk + 8)]).toEqual([10_000, 10_000]);
  expect(png.readUInt32BE(chunk + 13)).toBe(crc32(png.subarray(chunk, chunk + 13)));
});

test("a PNG's text is drawn, and italic differs from upright", async () => {
  const pictures = await Promise.all(
    [written("   "), written("III"), written("III", { face: "taxon" })].map((figure) => toPng(figure)),
  );
  expect(new Set(pictures.map((png) => Buffer.from(png).toString("hex"))).size).toBe(3);
});

test("a very tall PNG loses resolution, then is refused", async () => {
  const reporter = recordingReporter();
  await toPng(page(18, 14_400), {}, reporter);
  expect(reporter.messages).toEqual([expect.stringContaining("160 dpi and not 300")]);
  await expect(toPng(page(18, 14_400), { dpi: 300 })).rejects.toThrow("use --dpi 160 or less");
  await expect(toPng(page(18, 144_000))).rejects.toThrow("write it as SVG");
});

test("letters that the font lacks are named, and a file that is no font is refused", async () => {
  const reporter = recordingReporter();
  await toPng(written("†Ægir αж 龙"), {}, reporter);
  expect(reporter.messages).toEqual([expect.stringContaining("the font has no 龙, so")]);
  await expect(toPng(written("x"), { fallbackFont: Buffer.from("not a font") })).rejects.toThrow("TrueType");
});
