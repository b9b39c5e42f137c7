// mx-anc: adds ancestral states to a tree, or synapomorphies to a consensus.

import { addAncestors } from "../ancestors/add-ancestors.js";
import { addSynapomorphies } from "../ancestors/common/add-synapomorphies.js";
import { OPTIMISATIONS } from "../ancestors/history.js";
import { addLikelihoodAncestors } from "../ancestors/likelihood/add-estimates.js";
import { defineCommand } from "../cli/command.js";
import type { Context } from "../cli/context.js";
import type { OptionSpecs } from "../cli/options.js";
import { NameIndex } from "../model/names.js";
import { recordedOutgroup } from "../model/outgroup.js";
import { counted } from "../model/wording.js";
import { type Dataset, recordsOf } from "../stream/dataset.js";
import { TREE_ROLES } from "../stream/records/index.js";
import { withCharacterSettings } from "../stream/stale.js";
import { CRITERION_OPTIONS, criterionOf, recordedCriterion } from "./shared/criterion-options.js";
import { ORDERING_OPTIONS, WEIGHT_OPTION } from "./shared/options.js";

const OPTIONS = {
  method: {
    kind: "choice",
    choices: ["parsimony", "likelihood"],
    default: "parsimony",
    describe: "How to reconstruct ancestors. Likelihood needs a tree with branch lengths.",
  },
  common: {
    kind: "flag",
    describe: "List the synapomorphies that the shortest trees give to each group of their consensus.",
  },
  optimise: {
    kind: "choice",
    choices: OPTIMISATIONS,
    default: "deltran",
    describe: "Put a change that could lie on several branches as near the root as it can go, or as far.",
  },
  allNodes: {
    kind: "flag",
    describe: "By likelihood, estimate also the nodes that do not join taxa scored for the character.",
  },
  role: {
    kind: "choice",
    choices: TREE_ROLES,
    value: "ROLE",
    describe:
      "Use the trees of this role. Default: the latest stage's; by likelihood, a dated tree if there is one; " +
      "with --common, the best trees, else those that were read.",
  },
  tree: { kind: "integer", min: 1, default: 1, describe: "Use the Nth of those trees." },
  ...CRITERION_OPTIONS,
  outgroup: {
    ...CRITERION_OPTIONS.outgroup,
    describe:
      "Root the tree on this taxon, or on several given as A,B. Default: keep its root, unless a step matrix is asymmetric.",
  },
  ...ORDERING_OPTIONS,
  ...WEIGHT_OPTION,
} as const satisfies OptionSpecs;

type AncContext = Context<typeof OPTIONS>;

function refuseInapplicable(context: AncContext): void {
  const { method, common } = context.options;
  if (method === "likelihood") {
    const scoring = Object.keys(CRITERION_OPTIONS).filter(
      (key) => key !== "outgroup",
    ) as (keyof typeof OPTIONS)[];
    context.refuse(["common", "optimise", "weight", ...scoring], "with --method likelihood");
  } else context.refuse(["allNodes"], "without --method likelihood");
  if (common)
    context.refuse(
      ["tree", "optimise"],
      "with --common, which lists the unambiguous changes of all the trees",
    );
}

function taxaOf(dataset: Dataset): string[] {
  return recordsOf(dataset, "taxon").map(({ name }) => name);
}

function parsimonySettings(context: AncContext, dataset: Dataset) {
  const { options, reporter } = context;
  const criterion = criterionOf(options, dataset);
  const shared = {
    role: options.role,
    reroot: context.given("outgroup"),
    scoredUnder: criterionOf({}, dataset),
    reporter,
  };
  const recorded = () => ({ ...recordedCriterion(criterion, taxaOf(dataset)), allNodes: undefined });
  return { criterion, shared, recorded };
}

function byParsimony(context: AncContext, dataset: Dataset): string {
  const { tree, optimise } = context.options;
  const { criterion, shared, recorded } = parsimonySettings(context, dataset);
  const { role, length, dataset: added } = addAncestors(dataset, criterion, { ...shared, tree, optimise });
  context.emit(
    added,
    context.runRecord({ options: { ...recorded(), role, common: undefined }, result: { length } }),
  );
  return `${counted(recordsOf(added, "change").length, "change")} on ${role} tree ${tree}, of length ${length}`;
}

function inCommon(context: AncContext, dataset: Dataset): string {
  const { criterion, shared, recorded } = parsimonySettings(context, dataset);
  const { role, trees, partial, dataset: added } = addSynapomorphies(dataset, criterion, shared);
  const found = recordsOf(added, "synapomorphy");
  const inAll = found.filter((change) => change.trees === "all").length;
  const inSome = found.length - inAll;
  const options = { ...recorded(), role, tree: undefined, optimise: undefined };
  context.emit(added, context.runRecord({ options, result: { trees, inAll, inSome, partial } }));
  const changes = counted(inAll, "unambiguous change");
  return trees === 1
    ? `${changes} in the one ${role} tree`
    : `${changes} in all ${trees} ${role} trees, and ${inSome} in some`;
}

function byLikelihood(context: AncContext, dataset: Dataset): string {
  const { options, reporter } = context;
  const { dataset: added, role, ...result } = addLikelihoodAncestors(dataset, { ...options, reporter });
  const outgroup = options.outgroup && recordedOutgroup(options.outgroup, new NameIndex(taxaOf(dataset)));
  context.emit(
    added,
    context.runRecord({ options: { role, outgroup, common: undefined, optimise: undefined }, result }),
  );
  const nodes = counted(recordsOf(added, "node").length, "ancestor");
  return `${nodes} on ${role} tree ${options.tree}, with log likelihood ${Number(result.logLikelihood.toFixed(3))}`;
}

export default defineCommand({
  name: "mx-anc",
  summary: "reconstruct ancestral states, the changes on each branch, and synapomorphies",
  description: [
    "Reconstructs every character on one tree of each dataset, by parsimony. It adds a node record for each inner " +
      "node and a change record for each change, in place of any earlier ones. The tree is marked ancestors, is " +
      "scored as by mx-score, and gets branch lengths that sum to its length in weighted steps. With --common it " +
      "lists instead the synapomorphies of all the shortest trees, and with --method likelihood it estimates " +
      "ancestors from the tree's branch lengths.",
    "Nodes are numbered as R's ape numbers them on reading the tree's newick: tips from 1 as they are written, then " +
      "inner nodes in preorder. A branch has the number of the node that it leads to.",
  ],
  sections: {
    States: [
      "A node record has one cell for each character, holding all the states that the node has in any most " +
        'parsimonious reconstruction: 1, or 0/1. It is "-" where the character is inapplicable, and "?" where it is ' +
        "left out or unknown in every taxon. A node that could equally be applicable or not is applicable.",
      "Under --continuous raw or rescale, a continuous character's cell is the middle of the node's most " +
        "parsimonious interval, and the ends are in ranges, by character number. Values are in the matrix's units; " +
        "only steps are rescaled.",
    ],
    Changes: [
      "Branch lengths and change records follow one most parsimonious reconstruction. The root takes a state of the " +
        "first tip where it can, and each change is put as far from the root as it can go (deltran), or " +
        "as near (acctran). A record gives " +
        "the character, the branch, from, to, and its steps before weighting. It is marked ambiguous if some " +
        "equally short reconstruction has no step on that branch.",
      "Under --gap inapplicable, each region where a character applies, after the first, costs a step. That step " +
        'is a change from "-" on the branch that leads to the region. Becoming inapplicable costs nothing and has ' +
        "no record.",
      "Implied weights change the score, but not the reconstruction or the branch lengths. If the options change " +
        "the criterion that the stream was scored under, the other trees lose their scores.",
    ],
    Synapomorphies: [
      "With --common, each shortest tree is optimised in its resolved form, never the consensus. A change is " +
        "unambiguous if the sets of most parsimonious states at the two ends of its branch are disjoint. Each group " +
        "and taxon of the consensus gets a synapomorphy record for each such change, with trees set to all or some, " +
        "the share of trees, and the names of the character and its states. Sets that differ between trees are " +
        "joined while they stay disjoint: 0 to 1/2. Becoming applicable or inapplicable is not listed: that change " +
        "belongs to the controlling character.",
      "A change is homoplastic if a taxon of the consensus outside the group has the derived state, or one within " +
        "it has the ancestral state. The two branches at the root get no changes, since their direction is unknown, " +
        "except under an asymmetric step matrix.",
      "The stream's consensus is left as it is, unless --outgroup moves its root; if there is none, the strict " +
        "consensus is added. A group of a majority rule that some trees lack has changes in some trees only. For a " +
        "reduced consensus the trees keep their rogues, and a branch's ends are those that it has without them.",
      "If the search kept only some of the shortest trees, or was cut short, there is a warning and the run record " +
        "says partial. A longer tree that is the strict consensus of the others, as at the end of many tree files, " +
        "is left out. Other longer trees count, with a warning.",
    ],
    Likelihood: [
      "Each discrete character has its own rate, fitted by maximum likelihood: one between any two states, or " +
        "between neighbours if it is ordered. Its states are those that the tree's taxa show, and if it is ordered " +
        "those between. The root's states are equally likely. Gaps count as missing, a cell with several states may " +
        "be any of them, and weights and step matrices play no part. Continuous characters get their estimates " +
        "under Brownian motion.",
      "A node record has each character's marginal probabilities, in the order of the tree's states, and as its " +
        'cell all states within 0.01 of the likeliest. As in Claddis, the cell is "?" unless the node joins taxa ' +
        "that are scored for the character, or --all-nodes is given. The tree keeps its branch lengths, and gets " +
        "rates and logLikelihoods.",
      "A branch of length 0 is taken as a billionth of the mean length, with a warning. A character whose states " +
        "show no trace of the tree has no best rate: it gets the upper bound, a warning, and a place in the run " +
        "record's ratesAtBound, and its states come out about equally likely.",
    ],
    "The tree": [
      "The tree keeps its root and its polytomies, and may omit taxa. It is rerooted on the outgroup if --outgroup " +
        "is given or a step matrix is asymmetric; a clade name that the new root breaks is dropped, with a " +
        "warning. A step matrix that allows no reconstruction is an error.",
      "A collapsed tree from mx-search can be longer, as it stands, than its score. Its resolved form then takes " +
        "its place, with a warning, and the collapsed form is kept for a later consensus.",
      "After mx-consensus the consensus is the latest tree. It keeps its groups and their support, but its " +
        "polytomies are optimised as they stand: prefer --common, or --role best.",
      "A dated tree keeps its branch lengths and its root.",
      "A simulation's true tree keeps its own branch lengths: the reconstruction goes on a copy with the role input.",
    ],
  },
  options: OPTIONS,
  examples: [
    {
      command: "mx-read fish.nex | mx-search | mx-consensus | mx-anc --common | mx-plot -o fish.svg",
      describe: "Mark the synapomorphies on the strict consensus.",
    },
    {
      command:
        "mx-read fish.nex | mx-search | mx-date --ages fish-ages.csv | mx-anc --method likelihood | mx-dist --nodes",
      describe: "Estimate ancestors on a dated tree, and measure them together with the taxa.",
    },
    {
      command: "mx-read fish.nex | mx-search | mx-anc | mx-write --to newick",
      describe: "Write the shortest trees, the first with branch lengths in steps.",
    },
    {
      command: `mx-read fish.nex published.tre | mx-anc --tree 2 | jq -c 'select(.type == "change" and (.ambiguous | not))'`,
      describe: "List the unambiguous changes on the second tree of a file.",
    },
  ],
  async run(context) {
    const { options, reporter } = context;
    refuseInapplicable(context);
    const analyse = options.method === "likelihood" ? byLikelihood : options.common ? inCommon : byParsimony;
    for await (const given of context.datasets()) {
      const summary = analyse(context, withCharacterSettings(given, options));
      reporter.notice(`${given.header.name}: ${summary}`);
    }
  },
});
