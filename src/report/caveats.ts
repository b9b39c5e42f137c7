// Gathers all that a reader should know before trusting a dataset's results.
import { taxonNames } from "../model/matrix.js";
import { NameIndex } from "../model/names.js";
import { parseNewick } from "../model/newick.js";
import { tipNames } from "../model/tree.js";
import { counted } from "../model/wording.js";
import { caveatsOf } from "../stream/caveats.js";
import { latestRun, recordsOf, treesOf } from "../stream/dataset.js";
import { ancestorRun, parsimonyRun, type Study } from "./study.js";
import { listIn, numberRanges, percent, series, taxonSeries, was } from "./wording.js";

/** Below this, Kaufman and Rousseeuw (1990) find no substantial structure. */
const WEAK_SILHOUETTE = 0.25;
const FEW_REPLICATES = 100;

function characters(numbers: readonly number[], kind = "character"): string {
  return `${counted(numbers.length, kind)} (${numberRanges(numbers)}) ${was(numbers.length)}`;
}

function taxa(names: readonly unknown[]): string {
  return `${counted(names.length, "taxon", "taxa")} (${taxonSeries(names)}) ${was(names.length)}`;
}

function* ofSearch({ dataset, search }: Study): Generator<string> {
  const known = caveatsOf(dataset);
  // Whatever the consensus is of, the page gives the search's results too.
  const ofBest = caveatsOf(dataset, { role: "best", isStrict: true, isReduced: false });
  const all = [...known, ...ofBest.filter(({ kind }) => kind === "one-hit" || kind === "interrupted")];
  yield* all.map(({ message }) => message);
  if (search === undefined) return;
  const { options, result = {} } = search.run;
  if (search.bufferFull && !known.some(({ kind }) => kind === "full-buffer"))
    yield `the tree buffer was full: there are more equally short trees than the ${search.trees} that were kept`;
  if (result.stopped !== undefined && result.stopped !== "signal")
    yield `the search was stopped at its ${result.stopped === "time" ? "time limit" : "target score"}, so shorter or further trees may exist`;
  if (search.correction?.result?.corrected === "shorter")
    yield "mx-bremer found shorter trees than the search had, so that search was too light for this matrix";
  if (search.isOutdated)
    yield "the matrix was changed after the search, so the trees may not be the shortest for the matrix shown here";
  if (options.constraint ?? options.force ?? options.forbid)
    yield "the search was constrained, so the trees are the shortest only among those that the constraint allows";
}

function* ofSupport({ dataset, tree }: Study): Generator<string> {
  const replicates = treesOf(dataset, "replicate").length;
  if (replicates > 0 && replicates < FEW_REPLICATES)
    yield `support rests on only ${counted(replicates, "replicate")}, so the percentages are rough`;
  if (replicates > 0 && latestRun(dataset, "mx-boot")?.options.start === "input")
    yield "each resampling replicate began from the same tree, which favours that tree's groups";
  const { role, rule } = latestRun(dataset, "mx-consensus")?.options ?? {};
  if (tree?.role === "consensus" && role === "best" && rule === "majority" && replicates === 0)
    yield "the values on the tree are frequencies among equally short trees, which are no measure of evidence";
  if (recordsOf(dataset, "synapomorphy").length > 0 && ancestorRun(dataset, true)?.result?.partial)
    yield "the synapomorphies come from only some of the shortest trees, so the others may lack some of them";
  const bounded = listIn(ancestorRun(dataset, false)?.result?.ratesAtBound) as number[];
  if (bounded.length > 0 && recordsOf(dataset, "node").length > 0)
    yield `${characters(bounded)} fitted with a rate at its upper bound, so the ancestral states there say nothing`;
}

function* ofOmissions({ dataset, matrix, criterion, tree }: Study): Generator<string> {
  const selections = recordsOf(dataset, "run").filter(({ tool }) => tool === "mx-select");
  const droppedTaxa = selections.flatMap(({ result }) => listIn(result?.droppedTaxa));
  const dropped = selections.flatMap(({ result }) => listIn(result?.droppedCharacters)) as number[];
  if (droppedTaxa.length > 0) yield `${taxa(droppedTaxa)} left out by mx-select`;
  if (dropped.length > 0) yield `${characters(dropped)} left out by mx-select`;
  if (matrix && tree) {
    const [tips, rogues] = [new NameIndex(tipNames(parseNewick(tree.newick))), recordsOf(dataset, "rogue")];
    const absent = taxonNames(matrix).filter((name) => !tips.has(name));
    const pruned = absent.filter((name) => rogues.some((rogue) => rogue.name === name));
    const lacking = absent.filter((name) => !pruned.includes(name));
    if (pruned.length > 0)
      yield `${taxa(pruned)} pruned from the consensus by mx-rogue; the groups and their support are of the rest`;
    if (lacking.length > 0) yield `${taxa(lacking)} in the matrix but not in the tree`;
  }
  const [excluded, weightless, continuous]: number[][] = [[], [], []];
  const ignoresContinuous = parsimonyRun(dataset) && (criterion.continuous ?? "exclude") === "exclude";
  for (const { number, kind, weight, excluded: isExcluded } of matrix?.characters ?? []) {
    if (isExcluded) excluded.push(number);
    else if (weight === 0) weightless.push(number);
    else if (kind === "continuous" && ignoresContinuous) continuous.push(number);
  }
  if (excluded.length > 0) yield `${characters(excluded)} left out, being marked as excluded`;
  if (weightless.length > 0) yield `${characters(weightless)} left out, having weight 0`;
  if (continuous.length > 0)
    yield `${characters(continuous, "continuous character")} left out of the parsimony analysis; --continuous includes them`;
}

function* ofDistances({ dataset }: Study): Generator<string> {
  const removed = recordsOf(dataset, "trim").flatMap((trim) => trim.removed);
  if (removed.length > 0)
    yield `${counted(removed.length, "row")} (${taxonSeries(removed)}) ${was(removed.length)} trimmed from the distances, to leave no incomparable pair`;
  const hasGaps = recordsOf(dataset, "distance").some(({ values }) => values.includes(null));
  for (const [tool, type, use] of [
    ["mx-ord", "ordination", "ordination"],
    ["mx-cluster", "cluster", "clustering"],
  ] as const) {
    const filler = latestRun(dataset, tool)?.options.incomparable;
    if (hasGaps && filler !== undefined && recordsOf(dataset, type).length > 0)
      yield `for the ${use}, incomparable pairs were given the ${filler === "max" ? "greatest" : "mean"} distance`;
  }
  const { eigenvalues = [], correction = "none" } = recordsOf(dataset, "ordination").at(-1) ?? {};
  const negative = -(eigenvalues.at(-1) ?? 0) / eigenvalues[0];
  if (correction === "none" && negative >= 0.001)
    yield `the distances are not Euclidean: negative eigenvalues reach ${percent(negative)} of the first, and were not corrected`;
  const width = recordsOf(dataset, "silhouette").find(({ chosen }) => chosen)?.width;
  if (width !== undefined && width <= WEAK_SILHOUETTE)
    yield `the clusters are weak: their average silhouette width is only ${width.toFixed(3)}`;
  const unmeasured = recordsOf(dataset, "disparity").filter(({ value }) => value === null).length;
  if (unmeasured > 0) yield `disparity has no value in ${counted(unmeasured, "case")}, for want of points`;
}

/** Sentences in lower case with no full stop, those on the trees first. */
export function allCaveats(study: Study): string[] {
  const { versions } = study;
  const mixed =
    versions.length > 1 ? [`the stages were run by different versions of mx: ${series(versions)}`] : [];
  const found = [ofSearch, ofSupport, ofOmissions, ofDistances].flatMap((find) => [...find(study)]);
  return [...new Set([...found, ...mixed, ...study.problems])];
}
