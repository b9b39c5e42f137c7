// Shrinks characters to the cells that decide whether they vary or inform.
import type { Cell } from "../model/cells.js";
import type { Matrix } from "../model/matrix.js";

// Trees first differ on four taxa, so further taxa with the same cell decide nothing.
const COPIES_THAT_COUNT = 4;

/** Each discrete character as a matrix of its own, with only enough taxa to tell whether it is variable or informative. */
export function condensedColumns({ characters, taxa }: Matrix): Matrix[] {
  const counts = characters.map(() => new Map<Cell, number>());
  const columns = characters.map(
    (character): Matrix => ({ characters: [character], taxa: [], charsets: [] }),
  );
  for (const { name, cells } of taxa) {
    for (let position = 0; position < cells.length; position++) {
      // Measurements seldom repeat, so there is nothing to gain.
      if (characters[position].kind === "continuous") continue;
      const copies = counts[position].get(cells[position]) ?? 0;
      if (copies === COPIES_THAT_COUNT) continue;
      counts[position].set(cells[position], copies + 1);
      columns[position].taxa.push({ name, cells: [cells[position]] });
    }
  }
  return columns;
}
