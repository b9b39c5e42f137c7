// Chooses which part of a dataset is written.
import { DataError } from "../../model/errors.js";
import { type Dataset, recordsOf } from "../../stream/dataset.js";
import type { RecordType, RunRecord, StreamRecord } from "../../stream/records/index.js";

interface Origin {
  /** What makes it, for the message when it is absent. */
  maker: string;
  shownBy(record: StreamRecord): boolean;
  /** Such a run looks for it, and finding none is a result too. */
  soughtBy?(run: RunRecord): boolean;
}

function origin(type: RecordType, maker: string, field = "type"): Origin {
  return { maker, shownBy: (record) => record.type === type && Reflect.get(record, field) !== undefined };
}

function simulatedWith(record: StreamRecord, option: string): boolean {
  return record.type === "run" && record.tool === "mx-sim" && Boolean(record.options[option]);
}

const ROGUES: Origin = { ...origin("rogue", "mx-rogue"), soughtBy: ({ tool }) => tool === "mx-rogue" };

function listsSynapomorphies({ tool, options }: RunRecord): boolean {
  return tool === "mx-anc" && options.common === true;
}

const ORIGINS = {
  matrix: origin("taxon", "mx-read MATRIX"),
  characters: origin("taxon", "mx-read MATRIX"),
  trees: origin("tree", "mx-search, or mx-read with a tree file"),
  scores: origin("tree", "mx-search or mx-score", "score"),
  "character-scores": origin("tree", "mx-score --per-character", "lengths"),
  groups: {
    maker: "mx-boot | mx-consensus, or mx-bremer",
    shownBy: ({ type }) => type === "group" || type === "bremer",
    soughtBy: ({ tool }) => tool === "mx-bremer",
  },
  witnesses: origin("bremer", "mx-bremer", "witness"),
  rogues: ROGUES,
  "rogue-places": ROGUES,
  synapomorphies: { ...origin("synapomorphy", "mx-anc --common"), soughtBy: listsSynapomorphies },
  nodes: origin("node", "mx-anc or mx-sim"),
  probabilities: origin("node", "mx-anc --method likelihood", "probabilities"),
  // A history without a change, and a draw without a fossil, are results too.
  changes: {
    maker: "mx-anc or mx-sim --history",
    shownBy: (record) =>
      record.type === "change" ||
      (record.type === "tree" && record.ancestors === true && record.role !== "true") ||
      simulatedWith(record, "history"),
  },
  fossils: {
    maker: "mx-sim --fossils or --fossil-rate",
    shownBy: (record) => record.type === "fossil" || simulatedWith(record, "fossilRate"),
  },
  distances: origin("distance", "mx-dist"),
  comparable: origin("distance", "mx-dist --comparable", "comparable"),
  "from-true": origin("distance", "mx-dist --by tree, on a simulation", "fromTrue"),
  removed: origin("trim", "mx-trim"),
  clusters: origin("cluster", "mx-cluster"),
  silhouettes: origin("silhouette", "mx-cluster"),
  coordinates: origin("coordinates", "mx-ord"),
  eigenvalues: origin("ordination", "mx-ord --method pcoa", "eigenvalues"),
  ranges: origin("range", "mx-date --ages"),
  ages: origin("tree", "mx-date", "rootAge"),
  stratigraphy: origin("stratigraphy", "mx-date --ages"),
  disparity: origin("disparity", "mx-disparity"),
  permanova: origin("permanova", "mx-disparity --groups"),
} satisfies Record<string, Origin>;

/** A part of a dataset that can be written. */
export type Subject = keyof typeof ORIGINS;
export const SUBJECTS = Object.keys(ORIGINS) as Subject[];
export const TREE_SUBJECTS: readonly Subject[] = ["trees", "scores", "character-scores"];

/** What each stage leaves, the most particular first. */
const RESULTS = new Map<string, Subject[]>([
  ["mx-search", ["trees"]],
  ["mx-boot", ["trees"]],
  ["mx-score", ["character-scores", "scores"]],
  ["mx-anc", ["nodes"]],
  ["mx-consensus", ["groups", "trees"]],
  ["mx-dist", ["from-true", "distances"]],
  ["mx-trim", ["distances"]],
  ["mx-ord", ["coordinates"]],
  ["mx-cluster", ["clusters"]],
  ["mx-bremer", ["groups"]],
  ["mx-rogue", ["rogues"]],
  ["mx-date", ["stratigraphy", "ages"]],
  ["mx-disparity", ["disparity"]],
]);
const DATA: Subject[] = ["matrix", "distances", "trees"];
const WITHOUT_RUNS: Subject[] = [
  "coordinates",
  "clusters",
  "silhouettes",
  "from-true",
  "distances",
  "groups",
  "character-scores",
  "scores",
  "disparity",
  "permanova",
  "synapomorphies",
  "rogues",
  "stratigraphy",
  ...DATA,
  "ranges",
];

/** After these, an earlier stage's results may have been dropped, so their absence says nothing. */
const UNDOING_TOOLS = ["mx-select", "mx-search", "mx-sim"];

export function holds(dataset: Dataset, subject: Subject): boolean {
  const { shownBy, soughtBy }: Origin = ORIGINS[subject];
  if (dataset.records.some(shownBy)) return true;
  const decisive = recordsOf(dataset, "run").findLast(
    (run) => soughtBy?.(run) || UNDOING_TOOLS.includes(run.tool),
  );
  return decisive !== undefined && soughtBy?.(decisive) === true;
}

export function checkHolds(dataset: Dataset, subject: Subject): void {
  if (holds(dataset, subject)) return;
  throw new DataError(`dataset "${dataset.header.name}" has no ${subject}; see ${ORIGINS[subject].maker}`);
}

function resultsOf(run: RunRecord): Subject[] {
  return listsSynapomorphies(run) ? ["synapomorphies"] : (RESULTS.get(run.tool) ?? DATA);
}

/** The result of the latest stage that left any. */
export function latestSubject(dataset: Dataset): Subject {
  const stages = recordsOf(dataset, "run").reverse();
  const candidates = [...stages.flatMap(resultsOf), ...WITHOUT_RUNS];
  const subject = candidates.find((candidate) => holds(dataset, candidate));
  if (subject === undefined) throw new DataError(`dataset "${dataset.header.name}" has nothing to write`);
  return subject;
}
