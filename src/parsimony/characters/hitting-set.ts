// Finds the fewest states that meet every cell of a character.

type StateSet = readonly number[];

/** Sets that share no state each need a state of their own. */
function disjointCount(sets: readonly StateSet[]): number {
  const taken = new Set<number>();
  let count = 0;
  for (const set of sets) {
    if (set.some((state) => taken.has(state))) continue;
    for (const state of set) taken.add(state);
    count++;
  }
  return count;
}

/** Branch and bound: the size of the smallest set of states that meets every set, or `bound` if that is less. */
function search(sets: readonly StateSet[], bound: number): number {
  if (sets.length === 0) return 0;
  const smallestFirst = sets.toSorted((a, b) => a.length - b.length);
  if (smallestFirst[0].length === 0 || disjointCount(smallestFirst) >= bound) return bound;
  const sharers = (state: number): number => sets.filter((set) => set.includes(state)).length;
  let best = bound;
  let remaining = smallestFirst;
  for (const state of smallestFirst[0].toSorted((a, b) => sharers(b) - sharers(a))) {
    const unmet = remaining.filter((set) => !set.includes(state));
    best = 1 + search(unmet, best - 1);
    // Every solution with this state has now been seen.
    remaining = remaining.map((set) => set.filter((other) => other !== state));
  }
  return best;
}

/** The size of the smallest set of states that meets each of `sets`, none of which is empty. */
export function fewestStates(sets: readonly StateSet[]): number {
  const certain = new Set(sets.filter((set) => set.length === 1).map(([state]) => state));
  const unmet = sets.filter((set) => !set.some((state) => certain.has(state)));
  return certain.size + search(unmet, unmet.length);
}
