// Finds where a consensus is rooted when no outgroup is asked for.
import { NameIndex } from "../model/names.js";
import { remainingOutgroup } from "../model/outgroup.js";
import { prunedOutline, type TreeOutline } from "../model/splits.js";
import { formatTaxonList } from "../model/taxon-list.js";
import { type Dataset, recordsOf } from "../stream/dataset.js";
import { outlineAt, type Sample } from "./count-splits.js";

/** The outgroup that the latest stage to name one had. */
export function upstreamOutgroup(dataset: Dataset): string | undefined {
  return recordsOf(dataset, "run")
    .map((run) => run.options.outgroup)
    .findLast((name) => typeof name === "string");
}

/** The taxa, ascending, on the smaller side of a root of two branches; on a tie, the side of the first taxon. */
function rootSide({ positions, runs }: TreeOutline): number[] | undefined {
  const count = positions.length;
  let [firstEnd, lastStart] = [1, count - 1];
  for (let at = 0; at < runs.length; at += 2) {
    if (runs[at] === 0 && runs[at + 1] < count) firstEnd = runs[at + 1];
    if (runs[at] > 0 && runs[at + 1] === count) lastStart = runs[at];
  }
  if (firstEnd !== lastStart) return undefined;
  const isFirst = 2 * firstEnd === count ? positions.indexOf(0) < firstEnd : 2 * firstEnd < count;
  return (isFirst ? positions.slice(0, firstEnd) : positions.slice(firstEnd)).sort((a, b) => a - b);
}

/** One side of the root that all the trees have, once the rogues are pruned. */
function sharedRoot(
  sample: Sample,
  kept: readonly string[],
  rogues: readonly string[],
): number[] | undefined {
  const taxa = new NameIndex([...kept, ...rogues]);
  const sideIn = (position: number): number[] | undefined =>
    rootSide(prunedOutline(outlineAt(sample, position, taxa, `${sample.noun} 1`), kept.length));
  const side = sideIn(0);
  const key = String(side);
  // The first taxon is the outgroup in any case, so the other trees need not be read.
  if (side === undefined || key === "0") return side;
  return sample.trees.every((_, position) => String(sideIn(position)) === key) ? side : undefined;
}

/** The outgroup of an earlier stage; else one side of the root that all the trees have; else the first taxon. */
export function usualOutgroup(
  dataset: Dataset,
  sample: Sample,
  kept: readonly string[],
  rogues: readonly string[],
): string {
  const taxa = new NameIndex(kept);
  return (
    remainingOutgroup(upstreamOutgroup(dataset), taxa) ??
    formatTaxonList(sharedRoot(sample, kept, rogues) ?? [0], taxa)
  );
}
