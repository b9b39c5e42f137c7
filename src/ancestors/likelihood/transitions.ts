// The chances of each change along a branch, under Lewis's (2001) model with one rate.

export interface StateModel {
  stateCount: number;
  /** Only neighbouring states change into each other. */
  ordered: boolean;
}

/** Multiplies the `stateCount` values at `from` by the transition matrix for rate × length, which is symmetric. */
export type Transition = (
  distance: number,
  source: Float64Array,
  from: number,
  target: Float64Array,
  to: number,
) => void;

/** No change is quite impossible, so that no likelihood is 0, and products of two chances do not underflow. */
const LEAST_CHANCE = 1e-100;
/** e to the minus this is lost beside 1. */
const FORGOTTEN = 40;

/** How fast a lineage forgets its state at a rate of 1: the least eigenvalue above 0, negated. */
export function forgettingRate({ stateCount, ordered }: StateModel): number {
  return ordered ? 2 - 2 * Math.cos(Math.PI / stateCount) : stateCount;
}

function unordered(stateCount: number): Transition {
  return (distance, source, from, target, to) => {
    const redrawn = Math.max(-Math.expm1(-stateCount * distance), LEAST_CHANCE);
    let sum = 0;
    for (let state = 0; state < stateCount; state++) sum += source[from + state];
    const shared = (redrawn * sum) / stateCount;
    for (let state = 0; state < stateCount; state++)
      target[to + state] = shared + (1 - redrawn) * source[from + state];
  };
}

/**
 * Fills `ring` with the chance that a random walk round it ends at each place. On a line, a displacement of n has
 * the chance exp(−steps)·Iₙ(steps), and the ratios of those Bessel functions follow by Miller's backward recurrence.
 * Nothing is subtracted, so the tiny chance of a long jump on a short branch keeps its digits; eigenvectors lose them.
 */
function walkRound(ring: Float64Array, steps: number, ratios: Float64Array): void {
  const size = ring.length;
  const farthest = size / 2 + 8 + Math.ceil(9 * Math.sqrt(steps));
  let ratio = 0;
  for (let n = farthest; n > 0; n--) {
    ratio = steps / (2 * n + steps * ratio);
    ratios[n] = ratio;
  }
  for (let place = 0; place < size; place++) ring[place] = 0;
  ring[0] = 1;
  let total = 1;
  for (let n = 1, place = 0, chance = 1; n <= farthest; n++) {
    place = place + 1 === size ? 0 : place + 1;
    chance *= ratios[n];
    ring[place] += chance;
    ring[place === 0 ? 0 : size - place] += chance;
    total += 2 * chance;
  }
  for (let place = 0; place < size; place++) ring[place] = Math.max(ring[place] / total, LEAST_CHANCE);
}

/** A walk between two walls is a walk round a ring of twice the size, folded in half. */
function ordered(stateCount: number): Transition {
  const saturated = FORGOTTEN / forgettingRate({ stateCount, ordered: true });
  const ring = new Float64Array(2 * stateCount);
  const ratios = new Float64Array(stateCount + 10 + Math.ceil(9 * Math.sqrt(2 * saturated)));
  return (distance, source, from, target, to) => {
    if (distance < saturated) walkRound(ring, 2 * distance, ratios);
    else ring.fill(1 / ring.length);
    for (let start = 0; start < stateCount; start++) {
      let sum = 0;
      for (let end = 0; end < stateCount; end++) {
        sum += (ring[Math.abs(start - end)] + ring[start + end + 1]) * source[from + end];
      }
      target[to + start] = sum;
    }
  };
}

export function transitionOf(model: StateModel): Transition {
  return model.ordered && model.stateCount > 2 ? ordered(model.stateCount) : unordered(model.stateCount);
}
