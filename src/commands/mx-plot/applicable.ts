// Which figure mx-plot's flags ask for, and which flags each figure takes.
import type { Context } from "../../cli/context.js";
import { UsageError } from "../../model/errors.js";
import { latestFigure, treeFigure } from "../../plot/choose.js";
import type { FigureKind } from "../../plot/kinds.js";
import { type Dataset, recordsOf, treesOf } from "../../stream/dataset.js";
import type { OPTIONS } from "./flags.js";
import type { FigureFormat } from "./options.js";

export type PlotContext = Context<typeof OPTIONS>;
type Flag = keyof typeof OPTIONS;

const TREE_CHOICE: Flag[] = ["role", "tree"];
const TREE_ONLY: Flag[] = [
  "layout",
  "outgroup",
  "support",
  "minSupport",
  "showSupport",
  "synapomorphies",
  "rogues",
  "clade",
  "fold",
  "gap",
  "continuous",
];
const TREE_OR_HISTORY: Flag[] = ["character", "ladderize"];
const GROUPS: Flag[] = ["groups", "groupColumn"];

/** Beside those that every figure takes. */
const FLAGS_OF: Record<FigureKind, Flag[]> = {
  tree: [...TREE_CHOICE, ...TREE_ONLY, ...TREE_OR_HISTORY, ...GROUPS, "periods"],
  history: TREE_OR_HISTORY,
  distances: [],
  matrix: [],
  silhouette: ["colour", "size"],
  clusters: ["colour", "size", "rows"],
  ordination: [...TREE_CHOICE, ...GROUPS, "axes", "labels", "hulls", "withTree", "colour", "size", "rows"],
  disparity: ["periods", "colour", "size", "rows"],
};

export function figureWanted(context: PlotContext, dataset: Dataset, format: FigureFormat): FigureKind {
  const { what, to, output, withTree } = context.options;
  const isAnyGiven = (flags: Flag[]): boolean => flags.some((flag) => context.given(flag));
  if (what !== undefined) return what;
  if (withTree) return "ordination";
  const askedForText = format === "text" && (to !== undefined || output !== undefined);
  if (askedForText || isAnyGiven([...TREE_CHOICE, ...TREE_ONLY])) return "tree";
  const latest = isAnyGiven(TREE_OR_HISTORY) ? treeFigure(dataset) : latestFigure(dataset);
  if (latest === "history") return format === "text" || isAnyGiven(GROUPS) ? "tree" : latest;
  // Disparity is measured on an ordination, which is what these flags are for.
  const isForPoints =
    isAnyGiven(["axes", "labels", "hulls", "groups"]) && recordsOf(dataset, "coordinates").length > 0;
  return latest === "disparity" && isForPoints ? "ordination" : latest;
}

export function refuseForFormat(context: PlotContext, format: FigureFormat): void {
  if (format !== "png") context.refuse(["dpi"], "except to a PNG");
  if (format !== "png" && format !== "pdf") context.refuse(["fallbackFont"], "except to a PNG or a PDF");
  if (format !== "text") return;
  const when = "to a text drawing (add -o FILE.svg)";
  context.refuse(["title", "width", "height", "clade", "periods"], when);
  if (!context.given("fold")) context.refuse(["groups"], when);
}

export function refuseForFigure(context: PlotContext, what: FigureKind, format: FigureFormat): void {
  const { support, showSupport, withTree, axes } = context.options;
  const foreign = Object.values(FLAGS_OF)
    .flat()
    .filter((flag) => !FLAGS_OF[what].includes(flag));
  context.refuse(foreign, `to --what ${what}`);
  if (what === "ordination" && !withTree)
    context.refuse(TREE_CHOICE, "to --what ordination without --with-tree");
  if (axes?.trim().split(/[\s,]+/).length === 2)
    context.refuse(["rows"], "to two axes, which make one panel");
  if (!context.given("character")) context.refuse(["gap", "continuous"], "without --character");
  if (!context.given("groups")) context.refuse(["groupColumn"], "without --groups");
  if (!support) context.refuse(["minSupport", "showSupport"], "with --no-support");
  if (showSupport !== undefined && !/resampling|both/i.test(showSupport))
    context.refuse(["minSupport"], "to Bremer support");
  if (format === "text" && what !== "tree") {
    throw new UsageError(
      `only a tree can be drawn as text; to draw the ${what}, give -o FILE.svg, FILE.pdf or FILE.png`,
    );
  }
}

export function refuseForData(context: PlotContext, what: FigureKind, dataset: Dataset): void {
  const isTimed =
    what === "tree"
      ? treesOf(dataset).some(({ rootAge }) => rootAge !== undefined)
      : recordsOf(dataset, "disparity").some(({ age }) => age !== undefined);
  const metrics = new Set(recordsOf(dataset, "disparity").map(({ metric }) => metric));
  if (what === "disparity" && metrics.size === 1)
    context.refuse(["rows"], "to one metric, which makes one panel");
  if (!isTimed) context.refuse(["periods"], "to a figure without ages");
  if (!context.given("groups") && recordsOf(dataset, "member").length === 0)
    context.refuse(["hulls"], "without --groups");
}
