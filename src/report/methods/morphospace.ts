// The sentences of the methods on dating, distances, ordination, clusters and disparity.
import { counted } from "../../model/wording.js";
import { latestRun, recordsOf, treesOf } from "../../stream/dataset.js";
import type { Study } from "../study.js";
import { aside, decimal, index, listIn, named, percent, series, significant, was } from "../wording.js";
import { seedOf } from "./data.js";
import type { Cite, Paper } from "./references.js";

const DISTANCES: Record<string, [name: string, paper?: Paper]> = {
  mord: ["the maximum observable rescaled distance", "Lloyd 2016"],
  gc: ["Gower's coefficient", "Gower 1971"],
  gower: ["Gower's distance", "Gower 1971"],
  red: ["the raw Euclidean distance", "Lloyd 2016"],
  ged: ["the generalised Euclidean distance", "Lloyd 2016"],
  rf: ["the Robinson–Foulds distance", "Robinson and Foulds 1981"],
  hamming: ["the Hamming distance"],
  manhattan: ["the Manhattan distance"],
  euclidean: ["the Euclidean distance"],
  maximum: ["the greatest difference"],
  mean: ["the mean difference"],
  comparable: ["the number of comparable positions"],
};
const FIT_PAPERS: Record<string, Paper> = {
  GER: "Wills 1999",
  "MSM*": "Pol and Norell 2001",
  RCI: "Benton and Storrs 1994",
  SCI: "Huelsenbeck 1994",
};
const SET_RULES = {
  mean: "by their mean difference",
  random: "by a state drawn at random",
  missing: "as missing",
  state: "as states of their own",
};
const SYMBOL_RULES = { any: "as any state", state: "as a state" };

export function* datingSentences({ dataset }: Study, cite: Cite): Generator<string> {
  const [run, [tree]] = [latestRun(dataset, "mx-date"), treesOf(dataset, "dated")];
  if (run === undefined || tree === undefined) return;
  const { method, rootLength, minLength, replicates, permutations } = run.options;
  const how =
    method === undefined
      ? "by its own branch lengths"
      : method === "equal"
        ? `from the taxa's first appearances by the "equal" method (${cite("Brusatte et al. 2008")}), with a root length of ${rootLength}`
        : `from the taxa's first appearances, with ${method === "mbl" ? `a minimum branch length of ${minLength}` : "each node as old as its oldest descendant"}`;
  yield `a tree was dated ${how}, which puts its root at ${decimal(tree.rootAge, 2)}`;
  if (replicates !== undefined)
    yield `dating was repeated ${replicates} times, with ages drawn within the taxa's ranges and polytomies resolved at random${aside(seedOf(run))}`;
  const fit = recordsOf(dataset, "stratigraphy").filter(
    ({ measure, value }) => value !== null && Object.hasOwn(FIT_PAPERS, measure),
  );
  if (fit.length === 0) return;
  const values = fit.map(
    ({ measure, value, p }) =>
      `${measure} = ${significant(value)}${aside(typeof p === "number" && `p = ${significant(p)}`, cite(FIT_PAPERS[measure]))}`,
  );
  const test = permutations
    ? `, with p from ${permutations} permutations of the ages among the tips${aside(seedOf(run))}`
    : "";
  yield `its fit to the fossil record is ${series(values)}${test}`;
}

export function* distanceSentences({ dataset }: Study, cite: Cite): Generator<string> {
  const run = latestRun(dataset, "mx-dist");
  const isUsed = dataset.records.some(({ type }) => ["distance", "coordinates", "cluster"].includes(type));
  if (run === undefined || !isUsed) return;
  const { by, metric, transform, nodes, scaled, dependencies, alpha, ...rules } = run.options;
  const [name, paper] = Object.hasOwn(DISTANCES, String(metric))
    ? DISTANCES[String(metric)]
    : [String(metric)];
  const rows = named(
    {
      taxon: nodes ? "taxa and their reconstructed ancestors" : "taxa",
      character: "characters",
      tree: "trees",
    },
    by ?? "taxon",
  );
  const changes = series([
    transform === "sqrt" && "square-root transformed",
    transform === "arcsine-sqrt" && "arcsine square-root transformed",
    scaled && "scaled by the trees' numbers of splits",
    dependencies &&
      `with dependent characters weighted by α = ${alpha} (${cite("Hopkins and St John 2018")})`,
  ]);
  yield `differences between ${rows} were measured by ${name}${aside(paper && cite(paper), seedOf(run))}${changes && `, ${changes}`}`;
  const treatments = series([
    ...[
      ["polymorphism", "polymorphic"],
      ["uncertainty", "uncertain"],
    ].map(
      ([key, kind]) => (rules[key] ?? "min") !== "min" && `${kind} cells ${named(SET_RULES, rules[key])}`,
    ),
    ...[
      ["missing", "missing"],
      ["gap", "inapplicable"],
    ].map(
      ([key, kind]) =>
        (rules[key] ?? "skip") !== "skip" && `${kind} cells ${named(SYMBOL_RULES, rules[key])}`,
    ),
  ]);
  if (treatments) yield `we compared ${treatments}`;
  const removed = recordsOf(dataset, "trim").flatMap((trim) => trim.removed).length;
  if (removed > 0) yield `to leave no incomparable pair, ${removed} of them ${was(removed)} removed`;
}

export function* ordinationSentences({ dataset }: Study, cite: Cite): Generator<string> {
  const [run, ordination] = [latestRun(dataset, "mx-ord"), recordsOf(dataset, "ordination").at(-1)];
  if (ordination?.method === "tsne") {
    const steps = run && `${run.options.iterations} iterations`;
    yield `the distances were ordinated by t-SNE${aside(cite("van der Maaten and Hinton 2008"), `perplexity ${decimal(ordination.perplexity)}`, steps, seedOf(run))}`;
  } else if (ordination) {
    const { correction = "none", shares = [] } = ordination;
    const corrected =
      correction === "none"
        ? "with no correction for negative eigenvalues"
        : `with a correction for negative eigenvalues (${cite(correction === "cailliez" ? "Cailliez 1983" : "Lingoes 1971")})`;
    const leading = shares.slice(0, 3);
    yield `the distances were ordinated by principal coordinates (${cite("Gower 1966")}), ${corrected}; the first ${leading.length === 1 ? "axis holds" : `${leading.length} axes hold`} ${series(leading.map(percent))} of the variance`;
  }
  const chosen = recordsOf(dataset, "silhouette").find((silhouette) => silhouette.chosen);
  if (chosen === undefined) return;
  const tried = recordsOf(dataset, "silhouette").map(({ k }) => k);
  const isGiven = latestRun(dataset, "mx-cluster")?.options.k !== undefined;
  const choice = isGiven
    ? "set beforehand"
    : `chosen from ${tried[0]} to ${tried.at(-1)} by average silhouette width`;
  yield `partitioning around medoids (${cite("Kaufman and Rousseeuw 1990")}) gave ${chosen.k} clusters, a number ${choice}; their average silhouette width is ${index(chosen.width)}`;
}

export function* disparitySentences({ dataset }: Study, cite: Cite): Generator<string> {
  const [run, records] = [latestRun(dataset, "mx-disparity"), recordsOf(dataset, "disparity")];
  if (run === undefined || records.length === 0) return;
  const { groups, bins, slices, sliceRule, bootstraps } = run.options;
  const metrics = [...new Set(records.map(({ metric }) => `the ${metric.replaceAll("-", " ")}`))];
  const taken = sliceRule === "nearer" ? "nearer of its two ends" : sliceRule;
  const subsets = [
    groups && " for each group",
    bins && ` in ${counted(listIn(bins).length - 1, "time bin")}`,
    slices &&
      ` at ${counted(listIn(slices).length, "time slice")} (${cite("Guillerme and Cooper 2018")}), taking for each branch the ${taken}`,
  ];
  const size = records.find(({ rarefied }) => rarefied !== undefined)?.rarefied;
  const intervals = bootstraps
    ? `, with 95% intervals from ${bootstraps} ${size ? `draws rarefied to ${size} points` : "bootstrap replicates"}`
    : "";
  yield `disparity was measured as ${series(metrics)}${subsets.filter(Boolean).join("")}${intervals}${aside(seedOf(run))}`;
  const [test] = recordsOf(dataset, "permanova");
  if (test === undefined) return;
  const p = test.p === null ? "" : `, p = ${significant(test.p)} from ${test.permutations} permutations`;
  yield `the ${test.groups.length} groups were compared by PERMANOVA (${cite("Anderson 2001")}): F = ${significant(test.f)}, R² = ${index(test.r2)}${p}`;
}
