// Derives a generator of its own for each piece of seeded work.
import alea from "seedrandom/lib/alea.js";

/** Uniform on [0, 1). */
export type Random = () => number;

/** A generator of its own for each seed and path, such as (seed, dataset id, replicate number). */
export function randomFor(seed: number, ...path: (string | number)[]): Random {
  return alea([seed, ...path].join("/"));
}

/** Uniform on 0 … bound − 1. */
export function randomBelow(random: Random, bound: number): number {
  return Math.floor(random() * bound);
}

/** Fisher–Yates, in place. */
export function shuffle<Item>(items: Item[], random: Random): Item[] {
  for (let last = items.length - 1; last > 0; last--) {
    const other = randomBelow(random, last + 1);
    [items[last], items[other]] = [items[other], items[last]];
  }
  return items;
}
