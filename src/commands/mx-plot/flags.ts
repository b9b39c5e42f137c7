// The flags of mx-plot.
import type { OptionSpecs } from "../../cli/options.js";
import { FIGURES, POINT_LABELS, SYNAPOMORPHY_CHOICES, TREE_LAYOUTS } from "../../plot/kinds.js";
import { TREE_ROLES } from "../../stream/records/index.js";
import { CRITERION_OPTIONS } from "../shared/criterion-options.js";
import { FIGURE_FORMATS } from "./options.js";

export const OPTIONS = {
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
      "The format; text is for trees. Default: by the extension of -o (.svg, .pdf, .png, .txt), else text on a terminal and SVG elsewhere.",
  },
  dataset: {
    kind: "text",
    value: "N|NAME",
    describe:
      "The dataset, by its place in the stream or its name. Default: the first; for disparity, its replicates pooled.",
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
  height: {
    kind: "number",
    min: 10,
    max: 10_000,
    value: "MM",
    describe: "Scale the figure to this height. With --width, it is made as large as fits within both.",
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
      "A TrueType or OpenType font for those letters in a PNG or PDF that the built-in font lacks, such as Chinese.",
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
    describe:
      "Default: a phylogram if every branch has a length, unless its branches carry marks, or --character is given for a tree without ages.",
  },
  outgroup: {
    kind: "text",
    value: "TAXA",
    describe: "Root the drawing on this taxon, or on several between commas. Default: the tree's own root.",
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
  minSupport: {
    kind: "number",
    describe:
      "Leave out the tree's own support values below N. A label such as 10/11 goes if all its values are below. Bremer values stay.",
  },
  showSupport: {
    kind: "text",
    value: "LIST",
    describe:
      "The values at each node, in order and with a key: any of resampling (the tree's own labels), bremer and relative (relative Bremer support). both is the first two. Default: those two, where the stream has them.",
  },
  synapomorphies: {
    kind: "choice",
    choices: SYNAPOMORPHY_CHOICES,
    describe:
      "The changes from mx-anc --common to mark: those common to all the shortest trees, the same without each taxon's own, those in any of the trees, or none. Default: common, on a consensus without --character.",
  },
  rogues: { kind: "flag", default: true, describe: "Leave out the marks of where rogue taxa may go." },
  clade: {
    kind: "repeatable",
    value: "CLADES",
    describe:
      "Label clades with bars. NAME=TAXON,TAXON is the smallest clade that holds those taxa. Otherwise give names between commas, from the tree's own labels or from --groups, or all.",
  },
  fold: {
    kind: "repeatable",
    value: "CLADES",
    describe:
      "Fold clades into triangles. They are given as for --clade; all folds each named clade that holds no other.",
  },
  groups: {
    kind: "text",
    value: "FILE",
    describe:
      "A table of taxa and their groups, which colour an ordination, or get bars on a tree. Default: the groups that mx-disparity was given, which on a tree wait for --clade or --fold.",
  },
  groupColumn: {
    kind: "text",
    value: "HEADING",
    describe: 'The column of --groups to use. Default: "group", or the only one beside the names.',
  },
  periods: {
    kind: "flag",
    default: true,
    describe: "Leave out the geological periods, as when ages are not in millions of years.",
  },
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
  continuous: {
    ...CRITERION_OPTIONS.continuous,
    describe:
      "With --character, reconstruct the ancestors anew; raw and rescale alike reconstruct a continuous character. Default: as in an earlier search or scoring, else exclude, which colours its tips alone.",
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
      "How to label an ordination's points; numbers come with a key. Default: names if they fit, else numbers, or none with groups or a tree.",
  },
  hulls: { kind: "flag", default: true, describe: "Leave out the convex hulls of an ordination's groups." },
  withTree: { kind: "flag", describe: "Draw a tree through the ordination; --role and --tree choose it." },
  colour: {
    kind: "text",
    value: "LIST",
    describe:
      "Colours for the clusters or groups in turn, or for the silhouette curve and its chosen point: CSS names or #rrggbb, between commas.",
  },
  size: {
    kind: "number",
    min: 1,
    max: 30,
    value: "PT",
    describe: "The size in points of a chart's markers, or of the text that lists clusters.",
  },
  rows: {
    kind: "integer",
    min: 1,
    describe: "Set the panels of clusters, an ordination or disparity in N rows.",
  },
} as const satisfies OptionSpecs;
