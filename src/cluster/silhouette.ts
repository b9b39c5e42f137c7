// Measures how well each row fits its cluster.
import type { DistanceMatrix } from "../model/distances.js";

/** For each cluster, every row's total distance to its members. */
function totalDistances(values: Float64Array, clusters: readonly number[], count: number): Float64Array[] {
  const size = clusters.length;
  const totals = Array.from({ length: count }, () => new Float64Array(size));
  for (let member = 0; member < size; member++) {
    const total = totals[clusters[member]];
    for (let row = 0, at = member * size; row < size; row++, at++) total[row] += values[at];
  }
  return totals;
}

/** Each row's silhouette width. Clusters count from 0, and a row alone in its cluster has 0. */
export function silhouetteWidths({ values }: DistanceMatrix, clusters: readonly number[]): number[] {
  const members = new Int32Array(clusters.reduce((most, cluster) => Math.max(most, cluster), 0) + 1);
  for (const cluster of clusters) members[cluster]++;
  const totals = totalDistances(values, clusters, members.length);
  return clusters.map((own, row) => {
    if (members[own] === 1) return 0;
    const within = totals[own][row] / (members[own] - 1);
    let between = Number.POSITIVE_INFINITY;
    for (let cluster = 0; cluster < members.length; cluster++) {
      if (cluster !== own) between = Math.min(between, totals[cluster][row] / members[cluster]);
    }
    return within === between ? 0 : (between - within) / Math.max(within, between);
  });
}
