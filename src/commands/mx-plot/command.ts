// mx-plot: draws a stream's results.
import { defineCommand } from "../../cli/command.js";
import type { Context } from "../../cli/context.js";
import { readInputFile } from "../../cli/input.js";
import type { OptionSpecs } from "../../cli/options.js";
import { UsageError } from "../../model/errors.js";
import { chooseDataset, latestFigure, treeFigure } from "../../plot/choose.js";
import { FIGURES, type FigureKind, POINT_LABELS, TREE_LAYOUTS } from "../../plot/kinds.js";
import type { Dataset } from "../../stream/dataset.js";
import { TREE_ROLES } from "../../stream/records/index.js";
import { CRITERION_OPTIONS, criterionOf } from "../shared/criterion-options.js";
import { FIGURE_FORMATS, type FigureFormat, figureFormat, parseAxes, terminalColumns } from "./options.js";

const OPTIONS = {
  what: {
    kind: "choice",
    choices: FIGURES,
    value: "FIGURE",
    describe: "The figure. Default: the latest result, or the tree if a flag for trees is given.",
  },
  to: {
    kind: "choice",
    choices: FIGURE_FORMATS,
    describe:
      "The format; text is for trees. Default: by the extension of -o (.svg, .png, .txt), else text on a terminal and SVG elsewhere.",
  },
  dataset: {
    kind: "text",
    value: "N|NAME",
    describe: "The dataset, by its place in the stream or its name. Default: the first.",
  },
  title: { kind: "text", value: "TEXT", describe: "A heading above the figure." },
  width: {
    kind: "number",
    min: 10,
    max: 10_000,
    value: "MM",
    describe:
      "Scale the figure, text and all, to this width in millimetres. Default: a size that follows the data.",
  },
  dpi: {
    kind: "integer",
    min: 10,
    max: 4800,
    describe: "The resolution of a PNG. Default: 300, or less for a very large figure.",
  },
  fallbackFont: {
    kind: "text",
    value: "FILE",
    describe:
      "A TrueType or OpenType font for those letters in a PNG that the built-in font lacks, such as Chinese.",
  },
  role: {
    kind: "choice",
    choices: TREE_ROLES,
    describe: "Draw a tree of this role. Default: that of the latest trees.",
  },
  tree: {
    kind: "integer",
    min: 1,
    describe: "Draw the Nth tree of that role. Default: the one that mx-anc took, else the first.",
  },
  layout: {
    kind: "choice",
    choices: TREE_LAYOUTS,
    describe: "Default: a phylogram if every branch has a length and no --character is given.",
  },
  outgroup: {
    kind: "text",
    value: "TAXON",
    describe: "Root the drawing on this taxon. Default: the tree's own root.",
  },
  ladderize: {
    kind: "flag",
    default: true,
    describe: "Keep the tree's own order of branches, in place of smaller clades first.",
  },
  support: {
    kind: "flag",
    default: true,
    describe: "Leave out support values and other labels of inner nodes.",
  },
  minSupport: { kind: "number", describe: "Leave out support values below N." },
  character: {
    kind: "integer",
    min: 1,
    describe: "Colour the tree by the states of character N, or draw that character's history.",
  },
  gap: {
    ...CRITERION_OPTIONS.gap,
    describe:
      'With --character, reconstruct the ancestors anew, with this meaning of "-". Default: as in an earlier search or scoring, else inapplicable.',
  },
  axes: {
    kind: "text",
    value: "LIST",
    describe: "The two or three axes of an ordination to draw, such as 1,2. Default: the first three.",
  },
  labels: {
    kind: "choice",
    choices: POINT_LABELS,
    describe:
      "How to label an ordination's points; numbers come with a key. Default: names if they fit, else numbers.",
  },
} as const satisfies OptionSpecs;

type PlotContext = Context<typeof OPTIONS>;

const TREE_ONLY = ["role", "tree", "layout", "outgroup", "support", "minSupport", "gap"] as const;
const TREE_OR_HISTORY = ["character", "ladderize"] as const;

function figureWanted(context: PlotContext, dataset: Dataset, format: FigureFormat): FigureKind {
  const { what, to, output } = context.options;
  if (what !== undefined) return what;
  const askedForText = format === "text" && (to !== undefined || output !== undefined);
  if (askedForText || TREE_ONLY.some((key) => context.given(key))) return "tree";
  const latest = TREE_OR_HISTORY.some((key) => context.given(key))
    ? treeFigure(dataset)
    : latestFigure(dataset);
  return format === "text" && latest === "history" ? "tree" : latest;
}

function refuseForFormat(context: PlotContext, format: FigureFormat): void {
  if (format !== "png") context.refuse(["dpi"], "except to a PNG");
  if (format !== "png" && format !== "pdf") context.refuse(["fallbackFont"], "except to a PNG or a PDF");
  if (format === "text") context.refuse(["title", "width"], "to a text drawing (add -o FILE.svg)");
}

function refuseForFigure(context: PlotContext, what: FigureKind, format: FigureFormat): void {
  const when = `to --what ${what}`;
  if (what !== "tree")
    context.refuse(what === "history" ? TREE_ONLY : [...TREE_ONLY, ...TREE_OR_HISTORY], when);
  if (what !== "ordination") context.refuse(["axes", "labels"], when);
  if (!context.given("character")) context.refuse(["gap"], "without --character");
  if (!context.options.support) context.refuse(["minSupport"], "with --no-support");
  if (format === "text" && what !== "tree") {
    throw new UsageError(
      `only a tree can be drawn as text; to draw the ${what}, give -o FILE.svg or -o FILE.png`,
    );
  }
}

export default defineCommand({
  name: "mx-plot",
  summary: "draw a tree, a matrix, distances, clusters or an ordination",
  description: [
    "Draws the latest result in the stream, or the one that --what names, as SVG or PNG. On a terminal, with no -o, it draws a tree as text.",
    "A figure's size follows its data, and its page is cut to fit its labels. The colours are safe for colour-blind readers, and marker shapes or symbols repeat what they say. No browser and no system font is needed.",
    "One run draws one figure. Where the stream holds several datasets, or several trees of the latest role, it draws the first and says so; --dataset, --role and --tree choose another.",
  ],
  sections: {
    Figures: [
      "tree: a cladogram, or a phylogram with a scale bar. Taxon names are italic, apart from qualifiers such as sp. and cf., and underscores become spaces. The labels of inner nodes, which on a consensus tree are its support values, stand by their nodes, with numbers rounded to three digits.",
      "tree, with --character N: each branch has the colour of the node that it leads to. Markers give the states of the tips, of the root, and of each node that differs from its parent. A grey branch has more than one state, or is missing; a dotted one is inapplicable. The states are those that mx-anc or mx-sim left in the stream, on the tree that they belong to. For any other tree, or with --gap or --outgroup, they are the most parsimonious states on the tree as drawn.",
      "distances: a heat map, with incomparable pairs white and crossed. After mx-cluster, the rows are grouped by cluster.",
      "matrix: the cells, coloured by state. Missing cells are white, inapplicable ones are dark with a dash, and a cell with several states is striped. Each cell shows its symbol, & or /. A continuous character runs from dark at its least value to light at its greatest.",
      "silhouette: the average silhouette width against the number of clusters, with the chosen number marked.",
      "clusters: each cluster's characters by number, or its taxa by name, with its medoid boxed. This is the latest result after mx-cluster.",
      "ordination: PCoA or t-SNE, with a panel for each pair of three axes, all at one scale. Markers follow the clusters, if the stream has any. PCoA axes give their shares of the variance. The panels grow until the labels fit. Points that hide each other share a label; in a dense crowd, so do near neighbours, which thin lines then join. A warning names any point that is left without one.",
      "history: one character from mx-sim --history, by default the first. A branch changes colour where the character changes, at a marker of the new state. A continuous character, which needs no --history, colours each branch by the value at its end. Fossils are ringed and named. A tree in time gets an axis of ages.",
    ],
    Fonts: [
      "Text is measured in Arimo, which comes with mx and covers the Latin, Greek, Cyrillic and Hebrew scripts. An SVG keeps its text as text; where Arimo is not installed it opens in Arial, Liberation Sans or Helvetica, whose letters are as wide. A PNG records its resolution, so it is placed at the right size.",
    ],
    Limits: [
      "A heat map or a matrix may have up to 1,000,000 cells. A matrix of more than 200,000 cells shows no symbols. A heat map of more than 400 rows names one row in five. An ordination of more than 600 points has no labels. A text drawing may be up to 2,000 columns wide.",
      "A PNG may have up to 100 million pixels, and 32,000 on a side. Without --dpi, the resolution drops as far as 100 dpi to keep within that, which is enough for a tree of 2,000 tips. SVG has no such limit.",
    ],
  },
  options: OPTIONS,
  examples: [
    {
      command: "mx-read fish.nex | mx-search | mx-plot",
      describe: "Look at a shortest tree in the terminal.",
    },
    {
      command: "mx-read fish.nex | mx-search | mx-boot | mx-consensus | mx-plot --min-support 50 -o fish.svg",
      describe: "The consensus tree, with bootstrap values of 50 and more.",
    },
    {
      command: "mx-read fish.nex | mx-search | mx-plot --character 7 --width 85 --dpi 600 -o seven.png",
      describe: "Character 7 on the tree, as wide as a journal's column.",
    },
    {
      command: "mx-read fish.nex | mx-dist | mx-trim | mx-cluster | mx-ord | mx-plot --axes 1,2 -o space.svg",
      describe: "A morphospace, with markers by cluster.",
    },
    {
      command: "mx-read fish.nex | mx-dist --by character | mx-cluster | mx-plot --what silhouette -o k.svg",
      describe: "How well each number of character partitions fits.",
    },
    {
      command: "mx-sim --tips 20 --characters 10 --history --seed 1 | mx-plot --character 3 -o history.svg",
      describe: "Where a simulated character changed.",
    },
  ],
  async run(context) {
    const { options, output, reporter } = context;
    const format = figureFormat(options.to, output);
    refuseForFormat(context, format);
    if (options.what !== undefined) refuseForFigure(context, options.what, format);
    const axes = parseAxes(options.axes);
    const fallbackFont =
      options.fallbackFont === undefined ? undefined : (await readInputFile(options.fallbackFont)).bytes;
    const dataset = await chooseDataset(context.datasets(), options.dataset, reporter);
    const what = figureWanted(context, dataset, format);
    refuseForFigure(context, what, format);

    const criterion = criterionOf({ gap: options.gap }, dataset);
    const request = { ...options, what, axes, criterion, reconstruct: context.given("gap") };
    const { drawFigure, drawTextTree, toPdf, toPng, toSvg } = await import("../../plot/index.js");
    if (format === "text")
      return output.write(drawTextTree(dataset, { ...request, columns: terminalColumns(output) }, reporter));
    const figure = await drawFigure(dataset, request, reporter);
    const render = { svg: toSvg, png: toPng, pdf: toPdf }[format];
    output.write(await render(figure, { ...options, fallbackFont }, reporter));
    if (output.path !== undefined) reporter.notice(`drew the ${what} in ${output.path}`);
  },
});
