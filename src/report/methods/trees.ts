// The sentences of the methods on finding trees, summing them up and measuring their support.
import { holds } from "../../formats/write/subjects.js";
import { GroupFinder } from "../../model/group-finder.js";
import { parseNewick } from "../../model/newick.js";
import { namesInList } from "../../model/taxon-list.js";
import type { TreeNode } from "../../model/tree.js";
import { counted } from "../../model/wording.js";
import { scoringTerms } from "../../parsimony/criterion.js";
import { latestRun, recordsOf, treesOf } from "../../stream/dataset.js";
import type { RunRecord, TreeRecord, TreeRole } from "../../stream/records/index.js";
import {
  ancestorRun,
  criterionIn,
  isPrunedSince,
  parsimonyRun,
  runsAfter,
  type Search,
  type Study,
} from "../study.js";
import { aside, decimal, index, listIn, named, series, taxonSeries, was } from "../wording.js";
import { criterionPhrase, scoringSentences, seedOf } from "./data.js";
import type { Cite } from "./references.js";

const TECHNIQUES = ["sectors", "ratchet", "drift", "fuse"] as const;

/** To follow "the": "28 most parsimonious trees", "single input tree". */
export function treesCounted(count: unknown, role: unknown): string {
  const kind = role === "best" ? "most parsimonious" : role;
  return count === 1 ? `single ${kind} tree` : `${count} ${kind} trees`;
}

/** Naming one technique turns off the others, unless an effort is named too. Given trees are only swapped, unasked. */
function techniquesOf({ options }: RunRecord, cite: Cite): string {
  const isAnyNamed = TECHNIQUES.some((key) => options[key] !== undefined);
  const restRun = options.effort !== undefined || (!isAnyNamed && options.addseq !== "none");
  const uses = (key: (typeof TECHNIQUES)[number]): boolean =>
    options[key] === undefined ? restRun : options[key] !== 0;
  const amount = (key: string, unit: string): string =>
    options[key] ? counted(options[key] as number, unit) : "";
  const ofGoloboff = series([
    uses("sectors") && `sectorial searches${aside(amount("sectors", "sector"))}`,
    uses("drift") && `tree drifting${aside(amount("drift", "cycle"))}`,
    uses("fuse") && `tree fusing${aside(amount("fuse", "further tree"))}`,
  ]);
  const ratchet =
    uses("ratchet") && `the parsimony ratchet${aside(amount("ratchet", "iteration"), cite("Nixon 1999"))}`;
  return [ratchet, ofGoloboff && `${ofGoloboff} (${cite("Goloboff 1999")})`].filter(Boolean).join(", ");
}

function* strategy({ run }: Search, cite: Cite): Generator<string> {
  const { options, result = {} } = run;
  if (options.exact) {
    const ending = result.proved
      ? "which proves the trees to be the shortest"
      : "but was stopped before its proof was complete";
    yield `the search was by branch and bound (${cite("Hendy and Penny 1982")}), ${ending}`;
  } else if (result.exhaustive) yield "every possible tree was scored";
  else {
    const start = named(
      {
        random: "random addition of taxa",
        asis: "addition of taxa in the order of the matrix",
        none: "a given tree",
      },
      options.addseq ?? "random",
    );
    const techniques = techniquesOf(run, cite);
    const swapping = `${String(options.swap ?? "tbr").toUpperCase()} branch swapping`;
    const settings = aside(options.effort && `${options.effort} effort`, seedOf(run));
    yield `the heuristic search ran ${counted(result.replicates as number, "replicate")}${settings}, each from ${start}, with ${swapping}${techniques && `, ${techniques}`}`;
    if (result.replicates !== 1)
      yield `the best score was reached in ${result.hits === result.replicates ? "all" : result.hits} of them`;
    if (result.stopped !== undefined) yield "the search was stopped before its planned end";
  }
  const groups = (lists: unknown): string =>
    series(listIn(lists).map((list) => `(${String(list).split(/[,\n]/).join(", ")})`));
  const demands = series([
    options.constraint && "to have the groups of a constraint tree",
    options.force && `to have the group ${groups(options.force)}`,
    options.forbid && `to lack the group ${groups(options.forbid)}`,
  ]);
  if (demands) yield `trees were required ${demands}`;
  if (options.collapse === "min") yield "branches were collapsed if their minimum length was zero";
  if (options.collapse === "max") yield "branches were collapsed if their maximum length was zero";
}

function indices({ fit }: Study, cite: Cite): string {
  return series([
    typeof fit?.ci === "number" &&
      `a consistency index of ${index(fit.ci)} (uninformative characters included; ${cite("Kluge and Farris 1969")})`,
    typeof fit?.ri === "number" && `a retention index of ${index(fit.ri)} (${cite("Farris 1989")})`,
  ]);
}

function* outcome(study: Study, search: Search, cite: Cite): Generator<string> {
  const isLength = study.criterion.criterion === "equal";
  const score = isLength ? `${decimal(search.score, 5)} steps` : `score ${decimal(search.score, 5)}`;
  const { corrected } = search.correction?.result ?? {};
  if (corrected === "shorter" || corrected === "equal")
    yield `the searches for Bremer support found ${corrected === "shorter" ? "shorter" : "further equally short"} trees, which are included here`;
  const found = `${search.bufferFull ? "we kept" : "the analysis found"} ${search.trees === 1 ? "a " : ""}${treesCounted(search.trees, "best")} of ${score}`;
  const limit = search.bufferFull ? " (the limit set; more exist)" : "";
  const fit = search.isOutdated ? "" : indices(study, cite);
  if (isLength || !fit) yield `${found}${limit}${fit && `, with ${fit}`}`;
  else
    yield `${found}${limit}; ${search.trees === 1 ? "it" : "the first"} has ${decimal(study.length)} steps, ${fit}`;
  if (search.isOutdated)
    yield "that score is of the matrix as it was searched, before it was changed to the one described here";
}

export function* searchSentences(study: Study, cite: Cite): Generator<string> {
  const { dataset, search, fit, criterion } = study;
  if (parsimonyRun(dataset) === undefined || treesOf(dataset).length === 0) return;
  const verb = search || treesOf(dataset, "replicate").length > 0 ? "inferred" : "evaluated";
  yield `trees were ${verb} by ${criterionPhrase(study, criterion, cite)}`;
  yield* scoringSentences(study, cite);
  if (search) {
    yield* strategy(search, cite);
    yield* outcome(study, search, cite);
  } else if (fit?.score !== undefined) {
    const which = treesOf(dataset, fit.role).length > 1 ? "first " : "";
    const fits = indices(study, cite);
    const measure = criterion.criterion === "equal" ? "length" : "score";
    yield `the ${which}${fit.role} tree has a ${measure} of ${decimal(fit.score, 5)}${fits && `, with ${fits}`}`;
  }
}

/** Says so where a later stage scored by other terms than the search. */
function otherTerms(study: Study, run: RunRecord | undefined, cite: Cite): string {
  const own = criterionIn(run);
  if (
    run === undefined ||
    JSON.stringify(scoringTerms(own)) === JSON.stringify(scoringTerms(study.criterion))
  )
    return "";
  return `, under ${criterionPhrase(study, own, cite)} and with gaps as ${own.gap === "state" ? "a state" : own.gap}`;
}

/** "strict consensus", "reduced 70% majority-rule consensus". */
export function consensusName({ options, result }: Pick<RunRecord, "options" | "result">): string {
  const rule = options.rule === "majority" ? `${options.threshold ?? 50}% majority-rule` : "strict";
  return `${result?.rogues ? "reduced " : ""}${rule} consensus`;
}

/** A later stage may have moved the root, so the tree decides among the outgroups that the runs name. */
function outgroupOf(tree: TreeRecord, runs: readonly RunRecord[]): string | undefined {
  const root = parseNewick(tree.newick);
  const finder = new GroupFinder(root);
  const outgroups = runs.flatMap(({ options }) =>
    typeof options.outgroup === "string" ? options.outgroup : [],
  );
  return outgroups.findLast((outgroup) =>
    root.children.includes(finder.find(namesInList(outgroup, finder.tips))?.node as TreeNode),
  );
}

export function* consensusSentences({ dataset, tree }: Study, cite: Cite): Generator<string> {
  const rogues = recordsOf(dataset, "rogue").map(({ name }) => name);
  const judged = latestRun(dataset, "mx-rogue");
  if (judged && holds(dataset, "rogues")) {
    const { bits, bitsAfter } = judged.result ?? {};
    const method = `rogue taxa were sought by the information content of the ${consensusName({ options: judged.options })} (${cite("Smith 2022")})`;
    yield rogues.length === 0
      ? `${method}, and none was found`
      : `${method}: pruning ${taxonSeries(rogues)} raises it from ${decimal(bits, 1)} to ${decimal(bitsAfter, 1)} bits`;
  }
  const run = latestRun(dataset, "mx-consensus");
  if (tree?.role !== "consensus" || run?.result === undefined) return;
  const { role, burnin } = run.options;
  const outgroup = outgroupOf(tree, [run, ...runsAfter(dataset, run)]);
  const skipped =
    typeof burnin === "number" &&
    burnin > 0 &&
    `after a burn-in of ${burnin < 1 ? `${decimal(100 * burnin)}%` : counted(burnin, "tree")}`;
  const root = outgroup ? `, rooted on ${taxonSeries(String(outgroup).split(/[,\n]/))},` : "";
  yield `the ${consensusName(run)} of the ${treesCounted(run.result.trees, role)}${aside(skipped)}${root} has ${counted(run.result.groups as number, "group")}${isPrunedSince(dataset, run) ? " before the removal of taxa" : ""}`;
}

function resampling({ options }: RunRecord, count: number, cite: Cite): string {
  if (options.method === "symmetric")
    return `${counted(count, "replicate")} of symmetric resampling (change probability 0.33; ${cite("Goloboff et al. 2003")})`;
  if (options.method !== "jackknife")
    return `${counted(count, "bootstrap replicate")} (${cite("Felsenstein 1985")})`;
  const rule = options.keepShare
    ? `each keeping ${decimal(100 * Number(options.keepShare))}% of the characters`
    : "deletion probability 0.36";
  return `${counted(count, "jackknife replicate")} (${rule}; ${cite("Farris et al. 1996")})`;
}

export function* supportSentences(study: Study, cite: Cite): Generator<string> {
  const { dataset } = study;
  const [boot, replicates] = [latestRun(dataset, "mx-boot"), treesOf(dataset, "replicate").length];
  if (boot && replicates > 0) {
    const isGc = latestRun(dataset, "mx-consensus")?.options.support === "gc";
    const measure = isGc ? `GC values (${cite("Goloboff et al. 2003")})` : "group frequencies";
    const start = boot.options.start === "input" ? "swapped from one starting tree" : "searched anew";
    yield `support was measured as ${measure} in ${resampling(boot, replicates, cite)}, each ${start}${aside(seedOf(boot))}${otherTerms(study, boot, cite)}`;
  }
  if (recordsOf(dataset, "bremer").length > 0) {
    const run = latestRun(dataset, "mx-bremer");
    yield `Bremer support (${cite("Bremer 1994")}) and relative Bremer support (${cite("Goloboff and Farris 2001")}) were estimated by searching for the best tree without each group${aside(seedOf(run))}${otherTerms(study, run, cite)}; the Bremer values are upper bounds`;
  }
  const common = ancestorRun(dataset, true);
  if (common?.result && recordsOf(dataset, "synapomorphy").length > 0) {
    const { trees, inAll } = common.result;
    const where = `${trees === 1 ? "in the" : "common to all"} ${treesCounted(trees, common.options.role)}`;
    yield `synapomorphies are the unambiguous changes ${where}${otherTerms(study, common, cite)}; ${inAll} ${was(inAll as number)} found, autapomorphies included`;
  }
}

export function* ancestorSentences(study: Study, cite: Cite): Generator<string> {
  const run = ancestorRun(study.dataset, false);
  if (run === undefined || recordsOf(study.dataset, "node").length === 0) return;
  const { method, role, tree = 1, optimise = "deltran" } = run.options;
  const count = treesOf(study.dataset, role as TreeRole).length;
  const which =
    count > 1
      ? `tree ${tree} of the ${treesCounted(count, role)}`
      : `the ${treesCounted(1, role).replace("single ", "")}`;
  const where = `ancestral states were reconstructed on ${which}`;
  if (method !== "likelihood") {
    yield `${where} by parsimony${otherTerms(study, run, cite)}, with ambiguous changes placed by ${String(optimise).toUpperCase()} (${cite("Swofford and Maddison 1987")})`;
    return;
  }
  const has = (wanted: string): boolean =>
    study.matrix?.characters.some(({ kind }) => kind === wanted) ?? false;
  yield `${where} by maximum likelihood, ${series([
    has("discrete") && `under the Mk model (${cite("Lewis 2001")}) with a rate fitted to each character`,
    has("continuous") && `under Brownian motion for continuous characters (${cite("Schluter et al. 1997")})`,
  ])}`;
}
