// Takes quantiles of a sample.

/** Of ascending values, interpolated as R's `quantile` does by default. */
export function quantile(sorted: ArrayLike<number>, share: number): number {
  const place = share * (sorted.length - 1);
  const below = Math.floor(place);
  return place === below
    ? sorted[below]
    : sorted[below] + (place - below) * (sorted[below + 1] - sorted[below]);
}
