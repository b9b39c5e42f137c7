// Cuts an exact search into parts of like size, which do not depend on the number of threads.
import { randomFor, shuffle } from "../../model/random.js";
import type { Work } from "../search/work.js";
import type { Branch, Brancher, Fork } from "./brancher.js";

const MOST_BRANCHES_LOG = 16;
const FEWEST_PARTS = 64;
const BRANCHES_PER_PART = 64;

function taxaIn({ branch }: Fork): number {
  return branch.length / 2 + 1;
}

/**
 * Between them, the parts hold every tree that scores at most `limit`. Branches with the lowest floors hold the
 * most work, so they are split first. All are then dealt at random, so the share of parts done is that of the work.
 */
export function* partsOf(
  brancher: Brancher,
  trunk: Branch,
  taxonCount: number,
  limit: number,
): Work<Branch[][]> {
  const wanted = 1 << Math.min(MOST_BRANCHES_LOG, Math.max(4, taxonCount - 10));
  const ends: Fork[] = [];
  let forks = [brancher.open(trunk, limit) ?? []].flat();
  while (forks.length > 0 && forks.length + ends.length < wanted) {
    forks.sort((a, b) => a.floor - b.floor);
    const lowest = forks.slice(0, Math.ceil(forks.length / 8));
    forks = forks.slice(lowest.length);
    for (const fork of lowest) {
      if (taxaIn(fork) === taxonCount - 1) ends.push(fork);
      else {
        for (const place of fork.places) {
          const grown = brancher.open([...fork.branch, fork.taxon, place], limit);
          if (grown !== undefined) forks.push(grown);
        }
      }
      yield;
    }
  }
  const branches = shuffle(
    [...forks, ...ends].map(({ branch }) => branch),
    randomFor(0, "branches"),
  );
  const count = Math.min(
    branches.length,
    Math.max(FEWEST_PARTS, Math.floor(branches.length / BRANCHES_PER_PART)),
  );
  const startOf = (part: number): number => Math.floor((part * branches.length) / count);
  return Array.from({ length: count }, (_, part) => branches.slice(startOf(part), startOf(part + 1)));
}
