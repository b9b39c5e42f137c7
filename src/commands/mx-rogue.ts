// mx-rogue: finds the unstable taxa that blur a consensus.

import { defineCommand } from "../cli/command.js";
import { CONSENSUS_RULES } from "../consensus/consensus.js";
import { checkBurnin } from "../consensus/sample.js";
import { addRogues, describeRogues } from "../rogue/add-rogues.js";
import { treesOf } from "../stream/dataset.js";
import { TREE_ROLES } from "../stream/records/index.js";
import { BURNIN_OPTION } from "./shared/burnin-option.js";
import { joinedLists } from "./shared/list-files.js";

export default defineCommand({
  name: "mx-rogue",
  summary: "find the unstable taxa whose pruning makes the consensus most informative",
  description: [
    "Finds the taxa whose removal from every tree leaves the most informative consensus, and adds a rogue record for each. mx-consensus then gives the reduced consensus, and mx-plot can mark where each rogue may go. The matrix and the trees stay whole: the rogues' characters have still had their say in the search.",
    "A consensus holds the sum of its groups' phylogenetic information, in bits (Smith 2022). A group holds more the fewer of all possible trees have it, and the more of the given trees do. Pruning a taxon costs bits, so only taxa that hide more than they add are rogues. Of two sets that leave the same bits, the smaller is taken.",
    "Taxa are tried singly, in exchanges, and in sets that keep a group out of the consensus, which finds rogues that travel as a clade or hide each other. Where the sets that could do better are few enough, all are tried, and the summary says that no other does better. The same input always gives the same output.",
  ],
  sections: {
    "The trees": [
      "These are the best trees; failing those, the replicates; failing those, the input trees. They must all have the same taxa, and their roots do not count. Replicates and Bayesian samples seldom all agree on anything, so use --rule majority for them. Merge shards with mx-consensus first.",
      "If the search's tree buffer was full, the trees that it kept are no fair sample. They give the right strict consensus of all the taxa, but a reduced consensus of them may claim groups that other equally short trees lack. mx-rogue and mx-consensus then warn. Raise mx-search --max-trees until the buffer is not full, or judge the replicates instead.",
    ],
    Output: [
      "All the input is passed on, except earlier rogue records and a consensus that was reduced by them. A rogue record has the taxon's name; the role of the trees; as gain, the bits that are lost if it alone is put back; and its places, the commonest first.",
      "A place has the taxa of a branch of the reduced consensus, on the side away from the outgroup's first taxon, and the share of the trees in which the rogue joins that branch. With within, the rogue lies inside the group, on no branch that the consensus has.",
      "The result in the run record has the number of trees; the rogues; bits and groups for the consensus of all the taxa, and bitsAfter and groupsAfter for the reduced one; optimal, if no other set does better; and bufferFull, if the trees are no fair sample.",
    ],
  },
  options: {
    rule: {
      kind: "choice",
      choices: CONSENSUS_RULES,
      default: "strict",
      describe: "The consensus to improve: of the groups in every tree, or in more than half.",
    },
    role: {
      kind: "choice",
      choices: TREE_ROLES,
      value: "ROLE",
      describe: "Judge these trees, and not the first there are of best, replicate and input.",
    },
    ...BURNIN_OPTION,
    keep: {
      kind: "repeatable",
      value: "TAXA",
      describe: "Never prune these taxa: names between commas, or @FILE.",
    },
  },
  examples: [
    {
      command: "mx-read fish.nex | mx-search | mx-rogue | mx-boot | mx-consensus | mx-plot -o fish.svg",
      describe: "The reduced strict consensus, with support counted on the pruned replicates.",
    },
    {
      command:
        "mx-read fish.run1.t fish.run2.t | mx-rogue --rule majority --burnin 0.25 --keep Amia_calva | mx-consensus",
      describe: "The same for two MrBayes runs, with one taxon protected.",
    },
  ],
  async run(context) {
    const { options, reporter } = context;
    checkBurnin(options.burnin);
    const keep = await joinedLists(options.keep);
    for await (const dataset of context.datasets()) {
      const found = addRogues(dataset, { ...options, keep }, reporter);
      const { role } = found.options;
      context.emit(found.dataset, context.runRecord({ options: { role }, result: found.result }));
      if (!context.given("rule") && (role === "replicate" || options.burnin)) {
        reporter.notice("the strict consensus was judged; for trees such as these, --rule majority is usual");
      }
      reporter.notice(describeRogues(found));
      if (found.result.rogues.length > 0 && treesOf(found.dataset, "consensus").length > 0)
        reporter.warn(
          "the stream's consensus still has the rogues; pipe it through mx-consensus again for the reduced one",
        );
    }
  },
});
