// The flags of mx-plot that take more than a look-up.
import { extname } from "node:path";
import { color } from "d3-color";
import type { Output } from "../../cli/output.js";
import { UsageError } from "../../model/errors.js";
import { suggestion } from "../../model/wording.js";
import { SUPPORT_KINDS, type SupportKind } from "../../plot/kinds.js";

export const FIGURE_FORMATS = ["svg", "png", "pdf", "text"] as const;
export type FigureFormat = (typeof FIGURE_FORMATS)[number];

const EXTENSIONS = new Map<string, FigureFormat>([
  [".svg", "svg"],
  [".png", "png"],
  [".pdf", "pdf"],
  [".txt", "text"],
]);

/** --to; failing that, the output file's extension; failing that, text on a terminal and SVG elsewhere. */
export function figureFormat(
  asked: FigureFormat | undefined,
  output: Pick<Output, "path" | "isTerminal">,
): FigureFormat {
  const extension = extname(output.path ?? "").toLowerCase();
  const implied = EXTENSIONS.get(extension);
  if (asked === undefined && implied === undefined && extension !== "") {
    throw new UsageError(
      `cannot write a ${extension} file: name it .svg, .pdf, .png or .txt (pdftops -eps turns a PDF into EPS)`,
    );
  }
  if (asked !== undefined && implied !== undefined && asked !== implied) {
    throw new UsageError(`--to ${asked} contradicts the name ${output.path}; drop --to or change the name`);
  }
  if ((asked === "png" || asked === "pdf") && output.isTerminal)
    throw new UsageError(`a terminal cannot show a ${asked.toUpperCase()}: add -o FILE.${asked}`);
  return asked ?? implied ?? (output.isTerminal ? "text" : "svg");
}

/** The width of the terminal, if that is where the output goes. */
export function terminalColumns(output: Output): number | undefined {
  return (output.isTerminal && process.stdout.columns) || undefined;
}

export function parseAxes(list: string | undefined): number[] | undefined {
  if (list === undefined) return undefined;
  const axes = list
    .trim()
    .split(/[\s,]+/)
    .map(Number);
  const areDistinct = new Set(axes).size === axes.length;
  if (
    axes.length >= 2 &&
    axes.length <= 3 &&
    areDistinct &&
    axes.every((axis) => Number.isInteger(axis) && axis >= 1)
  )
    return axes;
  throw new UsageError(
    `--axes takes two or three different axes, counted from 1, such as 1,2 or 1,2,4, not "${list}"`,
  );
}

export function parseSupportKinds(list: string | undefined): SupportKind[] | undefined {
  const kinds = list
    ?.trim()
    .split(/[\s,]+/)
    .flatMap((word): SupportKind | SupportKind[] => {
      if (word.toLowerCase() === "both") return ["resampling", "bremer"];
      const kind = SUPPORT_KINDS.find((known) => known === word.toLowerCase());
      if (kind !== undefined) return kind;
      throw new UsageError(
        `--show-support takes any of ${SUPPORT_KINDS.join(", ")}, not "${word}"${suggestion(word, SUPPORT_KINDS)}`,
      );
    });
  return kinds && [...new Set(kinds)];
}

/** As #rrggbb, which every format takes. */
export function parseColours(list: string | undefined): string[] | undefined {
  return list
    ?.trim()
    .split(/[\s,]+/)
    .map((word) => {
      const colour = color(word);
      if (colour?.opacity === 1) return colour.formatHex();
      throw new UsageError(
        `--colour takes CSS names or #rrggbb between commas, such as navy,#e69f00, not "${word}"`,
      );
    });
}
