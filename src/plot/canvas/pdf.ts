// Renders a drawing as PDF.
import { buffer } from "node:stream/consumers";
import { DataError } from "../../model/errors.js";
import { type Reporter, silentReporter } from "../../model/reporter.js";
import { listed } from "../../model/wording.js";
import type { Drawing } from "./drawing.js";
import { type Face, faceFile, fallbackFonts, lettersLacking, warnOfLackingLetters } from "./font.js";
import { drawCells, withLettersAsText } from "./pdf-grids.js";
import { MILLIMETRES_PER_POINT, type PageOptions, pageBox, pageSize, toSvg } from "./svg.js";

// Acrobat cuts off a longer page: 200 inches.
const LONGEST_SIDE = 14_400;
const FALLBACK = "Fallback";

export interface PdfOptions extends PageOptions {
  /** A TrueType or OpenType file, for letters that Arimo lacks. */
  fallbackFont?: Uint8Array;
  /** For the document's properties. */
  title?: string;
}

function fittingPage(drawing: Drawing, options: PageOptions, reporter: Reporter): [number, number] {
  const { width, height } = pageSize(drawing, options);
  const scale = Math.min(1, LONGEST_SIDE / Math.max(width, height));
  if (scale < 1) {
    const most = Math.round(LONGEST_SIDE * MILLIMETRES_PER_POINT);
    reporter.notice(
      `a PDF page is at most ${most} mm long, so the figure is scaled to ${(100 * scale).toPrecision(2)}%`,
    );
  }
  return [width * scale, height * scale];
}

/** A PDF viewer looks for no other font, so each run of letters that Arimo lacks must name the fallback. */
function withFallbackRuns(svg: string): string {
  const foreign = lettersLacking(svg, []);
  if (foreign.length === 0) return svg;
  const runs = new RegExp(`[${foreign.join("")}]+`, "gu");
  return svg.replace(/(<(?:\/?tspan|text)\b[^>]*>)([^<]+)/g, (_, tag: string, text: string) => {
    return tag + text.replace(runs, `<tspan font-family="${FALLBACK}">$&</tspan>`);
  });
}

/** One page of vectors and real text, with the letters used embedded. The same drawing gives the same bytes. */
export async function toPdf(
  drawing: Drawing,
  options: PdfOptions = {},
  reporter = silentReporter,
): Promise<Uint8Array> {
  const [{ default: Document }, { default: drawSvg }] = await Promise.all([
    import("pdfkit"),
    import("svg-to-pdfkit"),
  ]);
  const [width, height] = fittingPage(drawing, options, reporter);
  const svg = withLettersAsText(toSvg(drawing))
    // svg-to-pdfkit takes a "pt" for 4/3 of the page's points. Without a size, the figure fills the page.
    .replace(/ width="[^"]*" height="[^"]*"/, "")
    // The white ground would hide the grids.
    .replace(/<rect [^>]*>/, "");
  const [fallback] = fallbackFonts(options.fallbackFont);
  warnOfLackingLetters(svg, fallback ? [fallback] : [], "PDF", reporter);

  // The file's identifier is a hash of these, so the date must not be today's.
  const info = { Creator: "mx", CreationDate: new Date(0), ...(options.title && { Title: options.title }) };
  const document = new Document({ size: [width, height], margin: 0, pdfVersion: "1.4", info });
  for (const face of ["regular", "italic", "bold"] as const) document.registerFont(face, faceFile(face));
  if (fallback) {
    const file = Buffer.from(options.fallbackFont as Uint8Array);
    const isCollection = file.toString("latin1", 0, 4) === "ttcf";
    document.registerFont(FALLBACK, file, (isCollection && fallback.postscriptName) || undefined);
  }
  const { left, top, right } = pageBox(drawing);
  document
    .save()
    .scale(width / (right - left))
    .translate(-left, -top);
  const rest = drawCells(document, svg);
  document.restore();
  const faults = new Set<string>();
  drawSvg(document, fallback ? withFallbackRuns(rest) : rest, 0, 0, {
    width,
    height,
    assumePt: true,
    fontCallback: (family, isBold, isItalic): Face | typeof FALLBACK =>
      family === FALLBACK ? FALLBACK : isBold ? "bold" : isItalic ? "italic" : "regular",
    warningCallback: (fault) => faults.add(fault),
  });
  if (faults.size > 0)
    throw new DataError(`the PDF would be incomplete (${listed([...faults], 2)}): write SVG`);
  document.end();
  return buffer(document);
}
