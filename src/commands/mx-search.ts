// mx-search: finds the most parsimonious trees.
import { defineCommand } from "../cli/command.js";
import { COLLAPSE_RULES } from "../parsimony/engine/engine.js";
import { searchDatasetsExactly } from "../parsimony/exact/exact-search.js";
import { reportExactSearch } from "../parsimony/exact/report.js";
import { DEFAULT_MAX_TREES } from "../parsimony/search/job.js";
import { reportSearch, withBestTrees } from "../parsimony/search/outcome.js";
import { ADDITION_SEQUENCES } from "../parsimony/search/plan.js";
import { type SearchRequest, searchDatasets } from "../parsimony/search/search-datasets.js";
import { EXACT_OPTION, EXACT_SECTION, exactRunOptions, HEURISTIC_KEYS } from "./shared/exact-options.js";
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
  name: "mx-search",
  summary: "find the most parsimonious trees",
  description: [
    "Searches each dataset until the best score has been reached independently several times, challenges each group " +
      "of the strict consensus, and gathers the equally short trees. They go into the stream with the role best, in " +
      "place of any earlier ones.",
    "Inapplicable data is scored exactly for every rearrangement. Ordering, weights, step matrices and exclusions " +
      "come from the matrix; mx-score(1) defines the criteria. Continuous characters need --continuous.",
    "Ctrl-C or SIGTERM writes the best trees so far, marked incomplete.",
  ],
  sections: {
    Techniques: TECHNIQUES_SECTION,
    "When a search ends": [
      "A replicate owes nothing to any other, and a hit is a replicate that reaches the best score. With neither " +
        "--replicates nor --hits, the effort sets a number of hits and a ceiling on replicates, and replicates grow " +
        "while hits are lacking. It ends with two hits or more, or at the ceiling with a warning. With either flag, those " +
        "alone apply. Up to 8 taxa, every tree is checked.",
      "--target without those two tries ten times as long as the effort would, or until --max-seconds if that is " +
        "given. --max-seconds keeps its last tenth for gathering trees.",
      "With --addseq none, each of the stream's best trees, or else of its latest, is one replicate, and is only " +
        "swapped unless --effort or a technique is named. Polytomies are first resolved at random.",
    ],
    "The challenge": [
      "Patrols are further short searches, from new trees and from shortest ones, which look for other islands and so " +
        "challenge all the groups at once. There are more once a second island is known, and more again while groups " +
        "go on falling. Then each group that still stands is attacked by a search that is forbidden to have it. An " +
        "equally short tree without a group joins the others, and a shorter tree starts it all again. --effort scales " +
        "the numbers, and mx-bremer attacks much harder.",
      "If groups were still falling when the patrols reached their limit, or there are several islands that patrols " +
        "could seldom find by themselves, the search and mx-consensus warn, and the run record has unsettled.",
      "The summary, and challenged in the run record, say whether this was done. It is not under --no-challenge, a " +
        "limit on swaps, or --addseq none or a named technique without --effort, nor after --target, the time limit or a " +
        "signal. mx-consensus then warns. Each shard challenges its own consensus, which covers that of the merged shards.",
    ],
    Demands: [
      "--force and --forbid take a group as all its taxa, and may be repeated and used with --constraint. Trees are " +
        "unrooted, so a group and the rest of the taxa are the same demand. Demands that cannot all be met are an " +
        "error that names them. mx-boot and mx-bremer inherit them.",
    ],
    "The trees": [
      "With --collapse min, a branch is collapsed if no character needs a change on it; with max, only if none can " +
        "have one. Trees that are alike once collapsed count once. A collapsed tree also carries one binary " +
        "resolution of the same score. A constraint's groups are never collapsed.",
      "When there are more trees than --max-trees, the search goes on looking for those that contradict the strict " +
        "consensus, and keeps them by preference. The trees kept are then no fair sample for a majority rule.",
    ],
    "Exact search": EXACT_SECTION,
    Checkpoints: CHECKPOINT_SECTION,
  },
  options: {
    ...EFFORT_OPTION,
    ...EXACT_OPTION,
    ...PROBLEM_OPTIONS,
    replicates: { kind: "integer", min: 1, describe: "Run N replicates." },
    hits: { kind: "integer", min: 1, describe: "Stop once N replicates have reached the best score." },
    target: {
      kind: "number",
      min: 0,
      value: "LENGTH",
      describe: "Stop on reaching this score, and write at once.",
    },
    maxSeconds: {
      kind: "number",
      above: 0,
      value: "S",
      describe: "Stop each dataset's search after S seconds.",
    },
    challenge: {
      kind: "flag",
      default: true,
      describe:
        "Do not challenge the groups of the consensus. It is quicker, but the consensus may have false groups.",
    },
    maxTrees: {
      kind: "integer",
      min: 1,
      max: 1_000_000,
      default: DEFAULT_MAX_TREES,
      describe: "Keep at most N trees.",
    },
    collapse: {
      kind: "choice",
      choices: COLLAPSE_RULES,
      default: "min",
      describe: "Which branches of length zero to collapse.",
    },
    addseq: {
      kind: "choice",
      choices: ADDITION_SEQUENCES,
      default: "random",
      describe: "The order in which taxa are added to the outgroup; none swaps the trees in the stream.",
    },
    ...STRATEGY_OPTIONS,
    ...EXECUTION_OPTIONS,
  },
  examples: [
    {
      command: "mx-read fish.nex | mx-search --seed 1 | mx-consensus | mx-write --to newick",
      describe: "The strict consensus of the shortest trees.",
    },
    {
      command: "mx-read fish.nex | mx-search --criterion implied --concavity 6 --gap missing",
      describe: "Search under implied weights.",
    },
    {
      command: "mx-read fish.nex | mx-search --replicates 100 --ratchet 0",
      describe: "A traditional search: 100 random additions, each with TBR.",
    },
    {
      command: "mx-read fish.nex | mx-search --forbid Larvaspis_nuda,Larvaspis_ornata",
      describe: "The shortest trees in which these two are not sisters.",
    },
    {
      command: "mx-read fish.nex published.tre | mx-search --addseq none",
      describe: "See whether swapping shortens published trees.",
    },
  ],
  async run(context) {
    const { options, reporter } = context;
    if (options.exact) context.refuse(HEURISTIC_KEYS, "with --exact, which accounts for every tree");
    if (options.addseq === "none") context.refuse(["hold"], "with --addseq none, which adds no taxa");
    checkStrategy(context);
    await inSearchSession(context, { inheritsDemands: false }, async (session) => {
      async function* requests(): AsyncGenerator<SearchRequest> {
        for await (const { dataset, options: settled } of session.requests)
          yield { dataset, options: { ...options, ...settled } };
      }
      const [search, report] = options.exact
        ? [searchDatasetsExactly, reportExactSearch]
        : [searchDatasets, reportSearch];
      for await (const outcome of search(requests(), session.execution)) {
        const run = session.runRecord(outcome, {
          options: exactRunOptions(options.exact),
          result: { ...outcome.result, trees: outcome.result.trees.length },
        });
        context.emit(withBestTrees(outcome.dataset, outcome.result), run);
        report(outcome, reporter);
      }
    });
  },
});
