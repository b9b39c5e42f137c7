// mx-boot: adds bootstrap and jackknife replicates.
import { defineCommand } from "../cli/command.js";
import { counted } from "../model/wording.js";
import { RESAMPLING_METHODS } from "../parsimony/resample/draw.js";
import { Resampler, shardSize } from "../parsimony/resample/resample.js";
import { withoutTrees } from "../stream/replace-trees.js";
import { END_RECORD } from "../stream/write.js";
import {
  CHECKPOINT_SECTION,
  checkStrategy,
  EFFORT_OPTION,
  EXECUTION_OPTIONS,
  PROBLEM_OPTIONS,
  STRATEGY_OPTIONS,
  TECHNIQUES_SECTION,
} from "./shared/search-options.js";
import { inSearchSession } from "./shared/search-session.js";

export default defineCommand({
  name: "mx-boot",
  summary: "search bootstrap or jackknife replicates",
  description: [
    "Resamples the characters, searches each replicate, and adds its tree to the stream with the role replicate. " +
      "mx-consensus turns these into support values.",
    "A replicate's tree is the strict consensus of its shortest trees, with branches that can have length zero " +
      "collapsed, so a group with no evidence gets no support. The criterion, gap treatment, outgroup and " +
      "demands are those of an earlier search in the stream, unless given.",
    "After mx-rogue, each replicate also has a reduced tree: the consensus of its shortest trees with the rogues " +
      "pruned from each. The support of a reduced consensus is counted in those.",
    "Replicates are written as they finish, in order. An interrupted run ends without its last record, so that " +
      "nothing downstream takes it for whole.",
  ],
  sections: {
    Methods: [
      "bootstrap: draw as many characters as there are, with replacement. Uninformative characters are drawn too; " +
        "excluded and continuous ones are not. Each keeps its own weight.",
      "jackknife: delete each character with probability 0.36. With --keep-share, keep exactly that share of " +
        "them, rounded up, as TreeSearch does.",
      "symmetric: double each character with probability 0.33, or delete it with probability 0.33.",
    ],
    Techniques: [
      ...TECHNIQUES_SECTION,
      "--start input only swaps, unless --effort or a technique is named. That is quick, but favours the groups of " +
        "the starting tree, which is the stream's first best tree, or else the first of its latest.",
    ],
    Checkpoints: CHECKPOINT_SECTION,
  },
  options: {
    method: {
      kind: "choice",
      choices: RESAMPLING_METHODS,
      default: "bootstrap",
      describe: "How characters are resampled.",
    },
    keepShare: {
      kind: "number",
      above: 0,
      max: 1,
      value: "P",
      describe: "A jackknife keeps exactly this share of the characters.",
    },
    replicates: { kind: "integer", min: 1, default: 100, describe: "Run exactly N replicates." },
    start: {
      kind: "choice",
      choices: ["fresh", "input"],
      default: "fresh",
      describe: "Search each replicate anew, or swap from the stream's tree.",
    },
    keepWeights: {
      kind: "flag",
      describe: "Give each replicate its weights: how often it counted each character.",
    },
    ...EFFORT_OPTION,
    ...PROBLEM_OPTIONS,
    addseq: {
      kind: "choice",
      choices: ["random", "asis"],
      default: "random",
      describe: "The order in which taxa are added to the outgroup.",
    },
    ...STRATEGY_OPTIONS,
    ...EXECUTION_OPTIONS,
  },
  examples: [
    {
      command: "mx-read fish.nex | mx-search | mx-boot --replicates 1000 --seed 1 | mx-consensus",
      describe: "Bootstrap support on the strict consensus.",
    },
    {
      command: "mx-boot --method symmetric searched.ndjson | mx-consensus --support gc",
      describe: "GC values under symmetric resampling.",
    },
    {
      command: "mx-boot --replicates 10000 --seed 1 --shard 3/20 searched.ndjson -o shard3.ndjson",
      describe: "One of twenty shares, for mx-consensus to merge.",
    },
  ],
  async run(context) {
    const { options, reporter, output } = context;
    if (options.start === "input")
      context.refuse(["hold", "addseq"], "with --start input, which adds no taxa");
    if (options.method !== "jackknife") context.refuse(["keepShare"], `with --method ${options.method}`);
    checkStrategy(context);
    await inSearchSession(context, { inheritsDemands: true }, async (session) => {
      const resampler = new Resampler(session.execution);
      for await (const request of session.requests) {
        const replicates = resampler.begin(request.dataset, { ...options, ...request.options });
        const { header, records } = withoutTrees(request.dataset, ["replicate", "consensus"]);
        // The run record goes first, so that a shard that is cut off can still be named.
        for (const record of [header, ...records, session.runRecord(request, {})])
          context.writeRecord(record);
        for await (const replicate of replicates) {
          context.writeRecord({ type: "tree", role: "replicate", ...replicate });
          output.flush();
        }
        context.writeRecord(END_RECORD);
        const done = counted(
          shardSize(options.replicates, request.options.shard),
          `${options.method} replicate`,
        );
        reporter.notice(`${header.name}: ${done}`);
      }
      session.execution.signal?.throwIfAborted();
      session.execution.journal?.expectNoMore();
    });
  },
});
