// Puts one of mx-plot's figures on the page.
import { type Reporter, silentReporter } from "../../model/reporter.js";
import { pageSize, toSvg } from "../../plot/canvas/svg.js";
import { drawFigure, type FigureRequest } from "../../plot/figure.js";
import type { Dataset } from "../../stream/dataset.js";
import { type Content, dataUrl, Html, html, note } from "../html.js";
import { fileStem } from "../repeat/script.js";
import { refusalOf } from "../study.js";
import { sentence } from "../wording.js";

export interface FigureSpec {
  /** For its file, and for those who cannot see it. */
  name: string;
  caption: Content;
  request: FigureRequest;
}

/** Type that suits paper is too small on a screen. */
const PIXELS_PER_POINT = 1.6;
const LEAST_PIXELS_PER_POINT = 1;
const MOST_BYTES = 700_000;
/** The link to save a figure holds a second copy. */
const MOST_BYTES_TO_SAVE = 250_000;
/** A taller figure runs over several pages, and is not shrunk to one. */
const MOST_POINTS_ON_A_PAGE = 1100;

/** Adds what the figure or the file warns of to `warnings`. */
export function collecting(warnings: string[]): Reporter {
  return { ...silentReporter, warn: (message) => void warnings.push(message) };
}

export async function figure(dataset: Dataset, { name, caption, request }: FigureSpec): Promise<Html> {
  const warnings: string[] = [];
  const drawing = await drawFigure(dataset, request, collecting(warnings)).catch(refusalOf);
  if (typeof drawing === "string") return note(`The ${name} could not be drawn: ${drawing}.`);
  const svg = toSvg(drawing);
  if (svg.length > MOST_BYTES && !request.dataAttributes)
    return note(
      html`The ${name} is too large for this page; <code>mx-plot --what ${request.what}</code> draws it.`,
    );
  const { width, height } = pageSize(drawing);
  const size = `width:${Math.round(width * PIXELS_PER_POINT)}px;min-width:${Math.round(width * LEAST_PIXELS_PER_POINT)}px`;
  // Figures of cells define shapes by id, which two of them on one page would share.
  const isImage = drawing.definitions.size > 0;
  const body = isImage
    ? html`<img alt="${name}" src="${dataUrl(svg, "image/svg+xml")}">`
    : new Html(svg.slice(svg.indexOf("<svg")));
  const file = `${fileStem(dataset.header.name)}-${fileStem(name)}.svg`;
  const save =
    svg.length <= MOST_BYTES_TO_SAVE &&
    html` <a class="save" download="${file}" href="${dataUrl(svg, "image/svg+xml")}">Save as SVG</a>`;
  return html`<figure><div class="frame" role="group" tabindex="0" aria-label="${name}"><div
class="drawing${height > MOST_POINTS_ON_A_PAGE && " tall"}" style="${size}">${body}</div></div>
<figcaption>${caption}${save}${[...new Set(warnings)].map((warning) => note(sentence(warning)))}</figcaption></figure>`;
}
