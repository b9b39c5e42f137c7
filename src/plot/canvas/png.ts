// Renders a drawing as PNG.
import { DataError } from "../../model/errors.js";
import { type Reporter, silentReporter } from "../../model/reporter.js";
import type { Drawing } from "./drawing.js";
import { fallbackFonts, fontFiles, packageFile, warnOfLackingLetters } from "./font.js";
import { MILLIMETRES_PER_POINT, type PageOptions, POINTS_PER_INCH, pageSize, toSvg } from "./svg.js";

const PRINT_DPI = 300;
const LEAST_LEGIBLE_DPI = 100;
const MOST_PIXELS = 100e6;
// Many viewers cannot open a longer side.
const LONGEST_SIDE = 32_000;

export interface PngOptions extends PageOptions {
  /** Default: 300, or less if the picture would be too large. */
  dpi?: number;
  /** A TrueType or OpenType file, for letters that Arimo lacks. */
  fallbackFont?: Uint8Array;
}

function resolutionFor(drawing: Drawing, options: PngOptions, reporter: Reporter): number {
  const { width, height } = pageSize(drawing, options);
  const mostPerPoint = Math.min(
    Math.sqrt(MOST_PIXELS / (width * height)),
    LONGEST_SIDE / Math.max(width, height),
  );
  const most = Math.floor(mostPerPoint * POINTS_PER_INCH);
  const wanted = options.dpi ?? PRINT_DPI;
  if (wanted <= most) return wanted;
  const size = `${[width, height].map((side) => Math.round(side * MILLIMETRES_PER_POINT)).join(" × ")} mm`;
  if (options.dpi === undefined && most >= LEAST_LEGIBLE_DPI) {
    reporter.notice(`the figure measures ${size}, so the PNG has ${most} dpi and not ${PRINT_DPI}`);
    return most;
  }
  const lower = most >= LEAST_LEGIBLE_DPI ? `use --dpi ${most} or less, or ` : "";
  throw new DataError(
    `the figure measures ${size}, too large for a PNG at ${wanted} dpi: ${lower}write it as SVG`,
  );
}

function fontsFor(svg: string, fallback: Uint8Array | undefined, reporter: Reporter): Uint8Array[] {
  warnOfLackingLetters(svg, fallbackFonts(fallback), "PNG", reporter);
  return fallback === undefined ? fontFiles() : [...fontFiles(), fallback];
}

// The signature and the IHDR chunk.
const HEADER_LENGTH = 33;

/** Adds a pHYs chunk, from which journals' checks and page layout programs read the printed size. */
async function withResolution(png: Uint8Array, dpi: number): Promise<Uint8Array> {
  const { crc32 } = await import("node:zlib");
  const pixelsPerMetre = Math.round(dpi / 0.0254);
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9, 0);
  chunk.write("pHYs", 4);
  chunk.writeUInt32BE(pixelsPerMetre, 8);
  chunk.writeUInt32BE(pixelsPerMetre, 12);
  chunk.writeUInt8(1, 16);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17);
  return Buffer.concat([png.subarray(0, HEADER_LENGTH), chunk, png.subarray(HEADER_LENGTH)]);
}

let rendererReady: Promise<void> | undefined;

async function loadRenderer(): Promise<typeof import("@resvg/resvg-wasm")> {
  const resvg = await import("@resvg/resvg-wasm");
  rendererReady ??= resvg.initWasm(packageFile("@resvg/resvg-wasm/index_bg.wasm")).catch((error: Error) => {
    // It may be started only once, and a program that uses our library may have done so.
    if (!error.message.startsWith("Already initialized")) throw error;
  });
  await rendererReady;
  return resvg;
}

export async function toPng(
  drawing: Drawing,
  options: PngOptions = {},
  reporter = silentReporter,
): Promise<Uint8Array> {
  const dpi = resolutionFor(drawing, options, reporter);
  const svg = toSvg(drawing);
  const fontBuffers = fontsFor(svg, options.fallbackFont, reporter);
  const { Resvg } = await loadRenderer();
  const pixels = Math.round((pageSize(drawing, options).width * dpi) / POINTS_PER_INCH);
  const renderer = new Resvg(svg, {
    font: { fontBuffers, defaultFontFamily: "Arimo" },
    fitTo: { mode: "width", value: Math.max(1, pixels) },
    background: "#fff",
  });
  const image = renderer.render();
  const png = image.asPng();
  image.free();
  renderer.free();
  return withResolution(png, dpi);
}
