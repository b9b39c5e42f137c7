// Counts rooted trees by the Fitch set at their root and their length, after Maddison and Slatkin (1991).
// Every unrooted tree has as many rootings as any other, so the shares are those of unrooted trees.

/**
 * For each Fitch set, the trees of each length, divided by the factorial of every state's count.
 * That division takes the binomial coefficients out of the sum over a root's two sides.
 */
interface Census {
  sets: number[];
  byLength: Float64Array[];
}

const MOST_WORK = 1e7;
const censuses = new Map<string, Census>();

/** Depends on the counts alone, so that a character's costs never depend on what was counted before it. */
export function isCheapToCount(counts: readonly number[]): boolean {
  const splits = counts.reduce((product, count) => (product * (count + 1) * (count + 2)) / 2, 1);
  return splits * 4 ** counts.length <= MOST_WORK;
}

function addJoins(into: Float64Array[], left: Census, right: Census, share: number): void {
  for (const leftSet of left.sets) {
    const leftTrees = left.byLength[leftSet];
    for (const rightSet of right.sets) {
      const rightTrees = right.byLength[rightSet];
      const step = leftSet & rightSet ? 0 : 1;
      const joined = into[leftSet & rightSet || leftSet | rightSet];
      for (let a = 0; a < leftTrees.length; a++) {
        const trees = share * leftTrees[a];
        if (trees === 0) continue;
        for (let b = 0; b < rightTrees.length; b++) joined[a + b + step] += trees * rightTrees[b];
      }
    }
  }
}

function takeCensus(counts: readonly number[]): Census {
  const tips = counts.reduce((a, b) => a + b);
  const byLength = Array.from({ length: 1 << counts.length }, () => new Float64Array(tips));
  if (tips === 1) byLength[1 << counts.indexOf(1)][0] = 1;
  // Splits are numbered in mixed radix, so that split i and split `last` − i are mirror images.
  const last = counts.reduce((product, count) => product * (count + 1), 1) - 1;
  const left = counts.map(() => 0);
  for (let split = 1; 2 * split <= last; split++) {
    for (let state = 0; ++left[state] > counts[state]; state++) left[state] = 0;
    const right = counts.map((count, state) => count - left[state]);
    addJoins(byLength, censusOf(left), censusOf(right), 2 * split === last ? 0.5 : 1);
  }
  const trimmed = byLength.map((trees) => trees.slice(0, trees.findLastIndex((count) => count > 0) + 1));
  return { sets: trimmed.flatMap((trees, set) => (trees.length > 0 ? [set] : [])), byLength: trimmed };
}

function censusOf(counts: readonly number[]): Census {
  const key = String.fromCharCode(...counts);
  let census = censuses.get(key);
  if (census === undefined) {
    census = takeCensus(counts);
    censuses.set(key, census);
  }
  return census;
}

/** The log share of trees with 0, 1, … extra steps, for states seen `counts` times, the commonest first. */
export function exactShares(counts: readonly number[]): Float64Array {
  const least = counts.length - 1;
  const greatest = counts.slice(1).reduce((a, b) => a + b);
  const totals = new Float64Array(greatest + 1);
  for (const trees of censusOf(counts).byLength) {
    for (let length = 0; length < trees.length; length++) totals[length] += trees[length];
  }
  const all = totals.reduce((a, b) => a + b);
  return totals.slice(least).map((trees) => Math.log(trees / all));
}
