// Chooses the simulated cells that go missing.
import { DataError } from "../model/errors.js";
import { type Random, randomBelow } from "../model/random.js";

const HIDDEN = 1;
const SPARED = 2;

export interface MatrixSize {
  taxa: number;
  characters: number;
}

/** A random choice of cells to be written as "?". */
export class MissingCells {
  private readonly marks: Uint8Array;

  /** Hides `share` of the cells, to the nearest cell, and leaves every character at least `leastScored` taxa. */
  constructor(
    private readonly size: MatrixSize,
    share: number,
    leastScored: number,
    random: Random,
  ) {
    this.marks = new Uint8Array(size.taxa * size.characters);
    let wanted = Math.round(share * this.marks.length);
    let open = (size.taxa - leastScored) * size.characters;
    if (wanted > open) {
      throw new DataError(
        `--missing-share ${share} leaves fewer than the ${leastScored} scored taxa, of ${size.taxa}, ` +
          "that --variable or --informative needs in each character",
      );
    }
    this.spare(leastScored, random);
    // Selection sampling: Knuth's Algorithm S.
    for (let cell = 0; wanted > 0; cell++) {
      if (this.marks[cell] === SPARED || random() * open-- >= wanted) continue;
      this.marks[cell] = HIDDEN;
      wanted--;
    }
  }

  has(taxon: number, character: number): boolean {
    return this.marks[taxon * this.size.characters + character] === HIDDEN;
  }

  private spare(count: number, random: Random): void {
    const { taxa, characters } = this.size;
    for (let character = 0; character < characters; character++) {
      for (let spared = 0; spared < count; ) {
        const cell = randomBelow(random, taxa) * characters + character;
        if (this.marks[cell] !== SPARED) spared++;
        this.marks[cell] = SPARED;
      }
    }
  }
}
