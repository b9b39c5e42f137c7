// mx-consensus: merges shards, and sums trees up with their support.
import { defineCommand } from "../cli/command.js";
import { CONSENSUS_RULES, SUPPORT_MEASURES, thresholdPercentage } from "../consensus/consensus.js";
import { addConsensus, describeConsensus } from "../consensus/dataset-consensus.js";
import { mergeShards } from "../consensus/merge-shards.js";
import { checkBurnin } from "../consensus/sample.js";
import { TREE_ROLES } from "../stream/records/index.js";
import { BURNIN_OPTION } from "./shared/burnin-option.js";

export default defineCommand({
  name: "mx-consensus",
  summary: "make consensus trees, give them support values, and merge shards",
  description: [
    "Adds the consensus of each dataset's best trees. If mx-boot has made replicates, each group is labelled with its support. With no best trees, it makes the majority-rule consensus of the replicates, or failing those the strict consensus of the input trees. The shards of an mx-search, mx-boot or mx-bremer analysis are merged first.",
    "Trees are compared without their roots, and must all have the same taxa. The groups depend neither on their order nor on how they are written. The consensus is rooted on the outgroup, as (outgroup,(the rest)), with each node's children in the order of their earliest taxa in the matrix; where there is no matrix, the taxa are sorted by name. It has no branch lengths.",
    "When mx-search meets more equally short trees than --max-trees lets it keep, it records what they had in common. The strict consensus takes that into account, for as long as the best trees carry the score of that search.",
  ],
  sections: {
    Support: [
      "A group's frequency is the percentage of replicates whose tree has it. Its GC (Goloboff et al. 2003) is that frequency less the frequency of the commonest group that contradicts it, and runs from -100 to 100. Labels are rounded to whole percentages. The branch to the outgroup is in every tree, and has no label.",
      "Without replicates, a strict consensus has no labels, and a majority-rule consensus is labelled with each group's frequency among the trees that it summarises. For bootstrap trees from another program, that is their support; for equally short trees, it is not a measure of evidence.",
    ],
    Root: [
      "The outgroup is that of --outgroup, or else of an earlier stage. Failing those, if every tree has a root of two branches that parts the taxa in the same way, the consensus has that root too. Otherwise the first taxon is the outgroup.",
      "An outgroup of several taxa is one side of the root, and the other side bears that branch's label. If it is not a group of the consensus, there is a warning, and the root goes by the largest part that holds outgroup taxa alone, or into the polytomy where such parts meet.",
    ],
    "Reduced consensus": [
      "After mx-rogue, the rogue taxa are pruned from every tree and every replicate before groups are counted, and --role, --rule and --burnin default to those of mx-rogue. The matrix and the trees in the stream stay whole. --keep-rogues gives the consensus of all the taxa.",
      "Bremer records pass on unchanged, and speak of all the taxa. A group of a reduced consensus shows a Bremer value only if the witness, pruned alike, still lacks the group; the support of the others is at least that of the whole group, but is not known.",
    ],
    Warnings: [
      "There is a warning if the search was interrupted or hit its best score only once; if the groups of a strict consensus of best trees were not challenged, which mx-bremer does; if the tree buffer was full, and the consensus is reduced or by majority, so that it may claim false groups; if most replicates have a rogue in a polytomy, so that support on a reduced consensus may be too low; and if replicates or shards are lacking.",
    ],
    Shards: [
      "Give the files of all the shards, in any order, as arguments or through cat. Each may hold several datasets. The shards of mx-boot merge into the very stream that one run would have written. Those of mx-search merge into the shortest trees of them all, each once, with the hits on that length added up; the consensus counts as challenged if a shard that reached that length challenged its own. Those of mx-bremer give each group its best witness.",
      "A shard that is given twice counts once, and a whole copy takes the place of one that is cut short. A shard that is missing, cut short or interrupted is an error that names it, unless --allow-partial is given. Shards of the same data with different seeds, options or earlier results are never merged: if each shard runs its own mx-search before mx-boot, give that search a --seed too.",
      "Merged datasets are held until the input ends, and are written last. Other datasets, those of mx-sim --shard included, pass one at a time.",
    ],
    Output: [
      "All the input is passed on, except that an earlier consensus tree and its groups are replaced. Then comes a tree record with the role consensus, marked incomplete if the search was interrupted.",
      "With replicates, or with --support, a group record follows for each labelled node, in the order in which their brackets open. It has the taxa on the side away from the outgroup, the label as support, the unrounded frequency and, with --support gc, the unrounded gc.",
      "The result in the run record has the numbers of trees, groups and replicates, as rogues the taxa that were pruned, and as lackingShards any that --allow-partial did without.",
    ],
  },
  options: {
    rule: {
      kind: "choice",
      choices: CONSENSUS_RULES,
      describe:
        "Keep the groups that are in every tree, or in more than half. Default: majority for replicates or with --threshold, else strict.",
    },
    threshold: {
      kind: "number",
      value: "PERCENT",
      describe:
        "Under the majority rule, keep only the groups in at least this share of the trees: 50 to 100, or as a proportion, 0.5 to 1. Default: 50.",
    },
    support: {
      kind: "choice",
      choices: SUPPORT_MEASURES,
      describe: "The measure of support that labels each group. Default: frequency.",
    },
    role: {
      kind: "choice",
      choices: TREE_ROLES,
      value: "ROLE",
      describe:
        "Make the consensus of these trees, and not of the first there are of best, replicate and input.",
    },
    outgroup: {
      kind: "text",
      value: "TAXA",
      describe:
        "Root the consensus on this taxon, or on several: A,B. Default: as in an earlier stage, else as all the trees are rooted, else the first taxon.",
    },
    ...BURNIN_OPTION,
    keepRogues: {
      kind: "flag",
      describe: "After mx-rogue, make the consensus of all the taxa, and not the reduced one.",
    },
    allowPartial: {
      kind: "flag",
      // What was lacking is recorded, and where nothing was, the flag changes nothing.
      unrecorded: true,
      describe:
        "Where shards are missing, or a shard or an mx-boot run is cut short, warn and go on with the trees that there are.",
    },
  },
  examples: [
    {
      command: "mx-read fish.nex | mx-search | mx-consensus | mx-write --to newick",
      describe: "The strict consensus of the most parsimonious trees.",
    },
    {
      command: "mx-read fish.nex | mx-search | mx-boot --method symmetric | mx-consensus --support gc",
      describe: "The same, labelled with GC values from symmetric resampling.",
    },
    {
      command: "mx-read trees.tre | mx-consensus --threshold 70 --outgroup Amia_calva",
      describe: "The groups in at least 70% of another program's trees.",
    },
    {
      command: "mx-read fish.run1.t fish.run2.t | mx-consensus --rule majority --burnin 0.25",
      describe: "The majority rule of two MrBayes runs, without the first quarter of each.",
    },
    {
      command: "mx-consensus shard*.ndjson -o support.ndjson",
      describe: "Merge the shards of a job array.",
    },
  ],
  async run(context) {
    const { options, reporter } = context;
    if (options.rule === "strict") context.refuse(["threshold"], "with --rule strict");
    const threshold = options.threshold === undefined ? undefined : thresholdPercentage(options.threshold);
    checkBurnin(options.burnin);
    const merged = mergeShards(context.datasets({ keepCutOff: true }), { ...options, reporter });
    let count = 0;
    let summary = "";
    for await (const { dataset, lackingShards } of merged) {
      const made = addConsensus(dataset, { ...options, threshold }, reporter);
      const result = { ...made.result, lackingShards };
      context.emit(made.dataset, context.runRecord({ options: { ...made.options }, result }));
      summary = describeConsensus(made);
      reporter.progress({ text: `${++count} datasets` });
    }
    reporter.notice(count === 1 ? summary : `made the consensus of each of ${count} datasets`);
  },
});
