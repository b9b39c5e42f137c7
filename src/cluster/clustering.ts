// Partitions a distance matrix, choosing the number of clusters by silhouette.
import {
  completeDistances,
  type DistanceMatrix,
  describeRows,
  type IncomparableRule,
} from "../model/distances.js";
import { DataError, UsageError } from "../model/errors.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import type { ClusterRecord, SilhouetteRecord } from "../stream/records/index.js";
import { buildMedoids, type Partition, swapMedoids } from "./pam.js";
import { silhouetteWidths } from "./silhouette.js";

export const DEFAULT_MAX_K = 10;
/** A difference in average silhouette width that is too small to choose by. */
export const CLOSE_WIDTHS = 0.02;

export interface ClusterOptions {
  /** The number of clusters to assign. Default: that with the widest average silhouette. */
  k?: number;
  maxK?: number;
  incomparable?: IncomparableRule;
}

export interface ScoredPartition extends Partition {
  k: number;
  /** The silhouette width of each row, and their mean. */
  widths: number[];
  width: number;
}

export interface Clustering {
  names: string[];
  tried: ScoredPartition[];
  chosen: ScoredPartition;
}

function countsToTry(distances: DistanceMatrix, { k, maxK = DEFAULT_MAX_K }: ClusterOptions): number[] {
  if (![k ?? 2, maxK].every((count) => Number.isInteger(count) && count >= 2)) {
    throw new UsageError("the number of clusters must be a whole number, at least 2");
  }
  const most = distances.names.length - 1;
  if (most < 2) throw new DataError(`clustering needs 3 rows or more, and has ${describeRows(distances)}`);
  if (k !== undefined && k > most) {
    throw new DataError(`--k ${k} is too many clusters for ${describeRows(distances)}; the most is ${most}`);
  }
  const counts = Array.from({ length: Math.min(maxK, most) - 1 }, (_, index) => index + 2);
  return k === undefined || counts.includes(k) ? counts : [...counts, k];
}

function reportRivals({ names, tried, chosen }: Clustering, best: ScoredPartition, reporter: Reporter): void {
  const describe = ({ k, width }: ScoredPartition): string => `k = ${k} (${width.toFixed(3)})`;
  if (best !== chosen) {
    reporter.notice(`the widest average silhouette is at ${describe(best)}`);
    return;
  }
  const close = tried.filter((other) => other !== best && best.width - other.width <= CLOSE_WIDTHS);
  if (close.length > 0) {
    reporter.notice(`close to ${describe(best)}: ${close.map(describe).join(", ")}; --k chooses another`);
  }
  if (best === tried.at(-1) && best.k > 2 && best.k < names.length - 1) {
    reporter.notice(`k = ${best.k} is the largest that was tried; a higher --max-k may do better`);
  }
}

/** PAM for each number of clusters from 2 to `maxK`. Of equal silhouettes, the fewest clusters win. */
export function clusterDistances(
  distances: DistanceMatrix,
  options: ClusterOptions = {},
  reporter: Reporter = silentReporter,
): Clustering {
  const counts = countsToTry(distances, options);
  const complete = completeDistances(distances, options.incomparable ?? "mean", reporter);
  const start = buildMedoids(complete, counts[counts.length - 1]);
  const tried = counts.map((k, index): ScoredPartition => {
    reporter.progress({ fraction: index / counts.length, text: `k = ${k}` });
    const partition = swapMedoids(complete, start.slice(0, k));
    const widths = silhouetteWidths(complete, partition.clusters);
    return { ...partition, k, widths, width: widths.reduce((sum, width) => sum + width) / widths.length };
  });
  const best = tried.reduce((leader, other) => (other.width > leader.width ? other : leader));
  const clustering = {
    names: distances.names,
    tried,
    chosen: tried.find(({ k }) => k === options.k) ?? best,
  };
  reportRivals(clustering, best, reporter);
  return clustering;
}

export function clusterRecords({ names, tried, chosen }: Clustering): (SilhouetteRecord | ClusterRecord)[] {
  const silhouettes = tried.map(
    ({ k, width, objective }): SilhouetteRecord => ({
      type: "silhouette",
      k,
      width,
      objective,
      chosen: k === chosen.k,
    }),
  );
  const members = chosen.clusters.map(
    (cluster, row): ClusterRecord => ({
      type: "cluster",
      name: names[row],
      cluster: cluster + 1,
      width: chosen.widths[row],
      medoid: chosen.medoids[cluster] === row,
    }),
  );
  return [...silhouettes, ...members];
}
