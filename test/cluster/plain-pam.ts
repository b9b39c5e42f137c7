// PAM and silhouettes from their definitions: every trial is costed in full.
const sum = (values) => values.reduce((a, b) => a + b, 0);

export function costOf(rows, medoids) {
  return sum(rows.map((row) => Math.min(...medoids.map((medoid) => row[medoid]))));
}

export function plainPam(rows, k) {
  const outside = (medoids) => [...rows.keys()].filter((row) => !medoids.includes(row));
  let medoids = [];
  while (medoids.length < k) {
    const trials = outside(medoids).map((row) => [...medoids, row]);
    medoids = trials.reduce((best, trial) => (costOf(rows, trial) <= costOf(rows, best) ? trial : best));
  }
  for (;;) {
    const sorted = medoids.toSorted((a, b) => a - b);
    const trials = outside(sorted).flatMap((row) => sorted.map((_, index) => sorted.with(index, row)));
    medoids = trials.reduce(
      (best, trial) => (costOf(rows, trial) < costOf(rows, best) ? trial : best),
      sorted,
    );
    if (medoids === sorted) return medoids;
  }
}

export function plainWidths(rows, clusters) {
  return rows.map((row, own) => {
    const to = (cluster) => row.filter((_, other) => other !== own && clusters[other] === cluster);
    const mean = (values) => sum(values) / values.length;
    if (to(clusters[own]).length === 0) return 0;
    const a = mean(to(clusters[own]));
    const b = Math.min(
      ...[...new Set(clusters)]
        .filter((cluster) => cluster !== clusters[own])
        .map(to)
        .map(mean),
    );
    return a === b ? 0 : (b - a) / Math.max(a, b);
  });
}
