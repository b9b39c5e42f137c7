// mx-anc: adds ancestral states to a tree.

import { addAncestors } from "../ancestors/add-ancestors.js";
import { defineCommand } from "../cli/command.js";
import { counted } from "../model/wording.js";
import { recordsOf } from "../stream/dataset.js";
import { TREE_ROLES } from "../stream/records/index.js";
import { withCharacterSettings } from "../stream/stale.js";
import { CRITERION_OPTIONS, criterionOf, recordedCriterion } from "./shared/criterion-options.js";
import { ORDERING_OPTIONS, WEIGHT_OPTION } from "./shared/options.js";

export default defineCommand({
  name: "mx-anc",
  summary: "reconstruct ancestral states and the changes on each branch",
  description: [
    "Reconstructs every character on one tree of each dataset, by parsimony. It adds a node record for each inner " +
      "node and a change record for each change, in place of any earlier ones. The tree is marked ancestors, is " +
      "scored as by mx-score, and gets branch lengths that sum to its length in weighted steps.",
    "Nodes are numbered as R's ape numbers them on reading the tree's newick: tips from 1 as they are written, then " +
      "inner nodes in preorder. A branch has the number of the node that it leads to.",
  ],
  sections: {
    States: [
      "A node record has one cell for each character, holding all the states that the node has in any most " +
        'parsimonious reconstruction: 1, or 0/1. It is "-" where the character is inapplicable, and "?" where it is ' +
        "excluded, continuous or unknown in every taxon. A node that could equally be applicable or not is applicable.",
    ],
    Changes: [
      "Branch lengths and change records follow one most parsimonious reconstruction. The root takes a state of the " +
        "first tip where it can, and each change is put as far from the root as it can go (DELTRAN). A record gives " +
        "the character, the branch, from, to, and its steps before weighting. It is marked ambiguous if some " +
        "equally short reconstruction has no step on that branch.",
      "Under --gap inapplicable, each region where a character applies, after the first, costs a step. That step " +
        'is a change from "-" on the branch that leads to the region. Becoming inapplicable costs nothing and has ' +
        "no record.",
      "Implied weights change the score, but not the reconstruction or the branch lengths. If the options change " +
        "the criterion that the stream was scored under, the other trees lose their scores.",
    ],
    "The tree": [
      "The tree keeps its root and its polytomies, and may omit taxa. It is rerooted on the outgroup if --outgroup " +
        "is given or a step matrix is asymmetric. A step matrix that allows no reconstruction is an error.",
      "A collapsed tree from mx-search can be longer, as it stands, than its score. Its resolved form then takes " +
        "its place, with a warning, so make any consensus before mx-anc and not after.",
      "A simulation's true tree keeps its own branch lengths: the reconstruction goes on a copy with the role input.",
    ],
  },
  options: {
    role: {
      kind: "choice",
      choices: TREE_ROLES,
      value: "ROLE",
      describe: "Choose among the trees of this role, in place of the latest stage's.",
    },
    tree: { kind: "integer", min: 1, default: 1, describe: "Use the Nth of those trees." },
    ...CRITERION_OPTIONS,
    outgroup: {
      ...CRITERION_OPTIONS.outgroup,
      describe: "Root the tree on this taxon. Default: keep its root, unless a step matrix is asymmetric.",
    },
    ...ORDERING_OPTIONS,
    ...WEIGHT_OPTION,
  },
  examples: [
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
    for await (const given of context.datasets()) {
      const dataset = withCharacterSettings(given, options);
      const criterion = criterionOf(options, dataset);
      const added = addAncestors(dataset, criterion, {
        role: options.role,
        tree: options.tree,
        reroot: context.given("outgroup"),
        scoredUnder: criterionOf({}, dataset),
        reporter,
      });
      const { role, length } = added;
      const names = recordsOf(dataset, "taxon").map(({ name }) => name);
      const settled = { ...recordedCriterion(criterion, names), role };
      context.emit(added.dataset, context.runRecord({ options: settled, result: { length } }));
      const changes = counted(recordsOf(added.dataset, "change").length, "change");
      reporter.notice(
        `${dataset.header.name}: ${changes} on ${role} tree ${options.tree}, of length ${length}`,
      );
    }
  },
});
