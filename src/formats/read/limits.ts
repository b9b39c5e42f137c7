// Refuses input too large to hold.

export const MOST_TAXA = 100_000;
export const MOST_CHARACTERS = 1_000_000;
/** A cell takes 8 bytes or more, and Node's heap may be as small as 2 GB. */
export const MOST_CELLS = 100_000_000;

const grouped = (count: number): string => count.toLocaleString("en-US");

/** Why a matrix of this size is refused, if it is. */
export function sizeProblem(taxa: number, characters: number): string | undefined {
  const over = (count: number, most: number, what: string): string | undefined =>
    count > most ? `${grouped(count)} ${what} are too many: the limit is ${grouped(most)}` : undefined;
  return (
    over(taxa, MOST_TAXA, "taxa") ??
    over(characters, MOST_CHARACTERS, "characters") ??
    over(taxa * characters, MOST_CELLS, "cells")
  );
}
