import type { DistanceMatrix } from "../model/distances.js";

/** Each row's silhouette width (Rousseeuw 1987). Clusters count from 0, and a row alone in its cluster has 0. */
export function silhouetteWidths({ names, values }: DistanceMatrix, clusters: readonly number[]): number[] {
  const size = names.length;
  const labels = Int32Array.from(clusters);
  const members = new Int32Array(labels.reduce((most, label) => Math.max(most, label), 0) + 1);
  for (const label of labels) members[label]++;
  const sums = new Float64Array(members.length);
  return clusters.map((own, row) => {
    if (members[own] === 1) return 0;
    sums.fill(0);
    for (let other = 0, at = row * size; other < size; other++, at++) sums[labels[other]] += values[at];
    const within = sums[own] / (members[own] - 1);
    let between = Number.POSITIVE_INFINITY;
    for (let cluster = 0; cluster < members.length; cluster++) {
      if (cluster !== own) between = Math.min(between, sums[cluster] / members[cluster]);
    }
    return within === between ? 0 : (between - within) / Math.max(within, between);
  });
}
