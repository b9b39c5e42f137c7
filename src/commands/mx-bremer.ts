// mx-bremer: measures the Bremer support of each group of the strict consensus.

import { defineCommand } from "../cli/command.js";
import { BremerRunner } from "../parsimony/bremer/bremer.js";
import { reportBremer, withBremer } from "../parsimony/bremer/outcome.js";
import { BREMER_PATIENCE } from "../parsimony/search/consensus/siege.js";
import {
  CHECKPOINT_SECTION,
  EFFORT_OPTION,
  EXECUTION_OPTIONS,
  PROBLEM_OPTIONS,
} from "./shared/search-options.js";
import { inSearchSession } from "./shared/search-session.js";

export default defineCommand({
  name: "mx-bremer",
  summary: "measure Bremer support, and challenge the consensus",
  description: [
    "For each group in the strict consensus of the best trees, searches for the shortest tree without it, and adds " +
      "a bremer record: how much worse that tree scores, the relative support, and the tree itself. The criterion, " +
      "gap treatment, outgroup and demands are those of the search in the stream, unless given.",
    "A value is an upper bound, and its witness proves it: give the witness to mx-score. If an equally short or " +
      "shorter tree turns up, the stream's best trees are corrected, with a warning. A stream with input trees and " +
      "no best ones is taken too.",
    "Ctrl-C or SIGTERM writes the values so far, marked incomplete.",
  ],
  sections: {
    Method: [
      "An attack forbids one group, and searches from a best tree, from the group's witness so far, or from a new " +
        `tree. Every tree met bounds all the groups that it lacks. A group is left alone once ${BREMER_PATIENCE} attacks in a row ` +
        "have not bettered its witness, or twice that up to 30 taxa. Up to 9 taxa, every tree is scored. --effort quick makes that a quarter as many, and thorough four times.",
      "Relative support (Goloboff and Farris 2001) is (F - C) / F. Going from the first best tree to the witness, F " +
        "sums the rises in the characters' costs and C their falls. Another witness of the same score can give " +
        "another figure. A group that every allowed tree has, as under --force, gets null for both values.",
    ],
    Shards: [
      "Each shard attacks its share of the groups in full, and every other group once. mx-consensus merges them, " +
        "taking each group's best witness, and corrects the best trees if any shard must. The values can differ from " +
        "those of one run as those of two seeds can.",
    ],
    Checkpoints: CHECKPOINT_SECTION,
  },
  options: {
    ...EFFORT_OPTION,
    ...PROBLEM_OPTIONS,
    ...EXECUTION_OPTIONS,
    shard: {
      ...EXECUTION_OPTIONS.shard,
      describe:
        "Attack share I (from 1) of N of the groups; auto takes both from a Slurm job array. Needs --seed.",
    },
  },
  examples: [
    {
      command: "mx-read fish.nex | mx-search | mx-bremer | mx-boot | mx-consensus | mx-plot -o fish.svg",
      describe: "The strict consensus, with both kinds of support.",
    },
    {
      command: "mx-bremer searched.ndjson | mx-write --what groups --to csv",
      describe: "A table of the groups and their support.",
    },
    {
      command: "mx-bremer --effort thorough --seed 1 --shard 3/20 searched.ndjson -o bremer3.ndjson",
      describe: "One of twenty shares, for mx-consensus to merge.",
    },
  ],
  async run(context) {
    const { options, reporter } = context;
    await inSearchSession(context, { inheritsDemands: true }, async (session) => {
      const runner = new BremerRunner(session.execution);
      try {
        for await (const request of session.requests) {
          const measured = await runner.measure(request.dataset, {
            ...request.options,
            effort: options.effort,
          });
          const isShard = request.options.shard !== undefined;
          const { dataset, result } = withBremer(request.dataset, measured, isShard);
          context.emit(dataset, session.runRecord(request, { result }));
          reportBremer(dataset.header.name, measured, isShard, reporter);
          if (measured.stopped !== undefined) return;
        }
        session.execution.journal?.expectNoMore();
      } finally {
        await runner.close();
      }
    });
  },
});
