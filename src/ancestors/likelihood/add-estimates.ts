// Chooses a dataset's tree and adds its ancestors by likelihood as records.
import { taxonNames } from "../../model/matrix.js";
import { NameIndex } from "../../model/names.js";
import { formatNewick } from "../../model/newick.js";
import { type Reporter, silentReporter } from "../../model/reporter.js";
import { numberNodes, tipNames } from "../../model/tree.js";
import { counted, listed } from "../../model/wording.js";
import { parseTree, treeSource } from "../../parsimony/score/score-trees.js";
import { chosenTree } from "../../stream/choose-trees.js";
import { type Dataset, matrixOf, treesOf } from "../../stream/dataset.js";
import type { NodeRecord, TreeRecord, TreeRole } from "../../stream/records/index.js";
import { withMarkedTree } from "../mark-tree.js";
import { refuseToRerootDated, rootedOn } from "../rooting.js";
import { estimateAncestors } from "./estimate.js";

export interface LikelihoodOptions {
  /** Default: dated; failing that, that of the latest stage's trees. */
  role?: TreeRole;
  /** Counts from 1 among the trees of that role. Default: 1. */
  tree?: number;
  /** Default: the tree keeps its root. */
  outgroup?: string;
  /** Estimate also the nodes that do not join taxa scored for the character. */
  allNodes?: boolean;
  reporter?: Reporter;
}

export interface LikelihoodResult {
  dataset: Dataset;
  /** Of the tree that was chosen. */
  role: TreeRole;
  /** The sum over the discrete characters, each counted once. */
  logLikelihood: number;
  /** The numbers of the characters whose rates ran to the upper bound. */
  ratesAtBound: number[];
}

/** The search finds a rate to about six digits. */
const RATE_DIGITS = 7;
const LIKELIHOOD_DIGITS = 10;

function rounded(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

/** The dataset with one tree marked `ancestors`, its branch lengths untouched, and with its `node` records. */
export function addLikelihoodAncestors(dataset: Dataset, options: LikelihoodOptions = {}): LikelihoodResult {
  const { reporter = silentReporter, outgroup, allNodes } = options;
  const matrix = matrixOf(dataset);
  const names = new NameIndex(taxonNames(matrix));
  const role = options.role ?? treesOf(dataset, "dated")[0]?.role;
  const chosen = chosenTree(dataset, role, options.tree ?? 1);
  const source = treeSource(chosen, treesOf(dataset).indexOf(chosen) + 1);
  const given = parseTree(chosen.newick, source);
  const root = outgroup === undefined ? given : rootedOn(given, outgroup, names, source, reporter);
  refuseToRerootDated(chosen, given, root, source);
  const { nodes, fits } = estimateAncestors(matrix, root, { allNodes, source, reporter });

  const present = new Set(tipNames(root).map((name) => names.find(name)));
  const absent = names.names.filter((_, row) => !present.has(row));
  if (absent.length > 0) {
    reporter.notice(
      `${source} lacks ${counted(absent.length, "taxon", "taxa")} of the matrix, left out here: ${listed(absent)}`,
    );
  }
  const numbers = numberNodes(root);
  const records = [...nodes].map(
    ([node, estimate]): NodeRecord => ({ type: "node", number: numbers.get(node) as number, ...estimate }),
  );
  const complete = (base: TreeRecord): TreeRecord => ({
    ...base,
    newick: root === given ? base.newick : formatNewick(root),
    states: fits.map((fit) => fit?.symbols ?? null),
    rates: fits.map((fit) => fit && rounded(fit.rate, RATE_DIGITS)),
    logLikelihoods: fits.map((fit) => fit && rounded(fit.logLikelihood, LIKELIHOOD_DIGITS)),
  });
  const total = fits.reduce((sum, fit) => sum + (fit?.logLikelihood ?? 0), 0);
  return {
    dataset: withMarkedTree(dataset, { chosen, complete, records, rerooted: root !== given }, reporter),
    role: chosen.role,
    logLikelihood: rounded(total, LIKELIHOOD_DIGITS),
    ratesAtBound: matrix.characters
      .filter((_, position) => fits[position]?.atBound)
      .map(({ number }) => number),
  };
}
