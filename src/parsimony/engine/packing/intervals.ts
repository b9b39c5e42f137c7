// Lays continuous characters out as src/kernel/intervals.ts wants them.
import type { CodedCharacter } from "../../characters/coding.js";
import { intervalsOf, type Ruler } from "../../characters/continuous.js";
import { WORDS } from "./blocks.js";

export interface Intervals {
  ticksPerStep: Float64Array;
  /** Each character's range, in ticks. */
  spans: Float64Array;
  /** Tip by tip, and for every four characters: their lower ends, then their upper ends. */
  tipEnds: Int32Array;
}

/** No interval may look like fresh memory, or the kernel would take a first summary for one that had not changed. */
const ORIGIN = 1;

export function packIntervals(characters: readonly CodedCharacter[], taxonCount: number): Intervals {
  const rulers = characters.map(({ ruler }) => ruler as Ruler);
  const stride = 2 * WORDS * Math.ceil(characters.length / WORDS);
  const tipEnds = new Int32Array(taxonCount * stride);
  characters.forEach((character, index) => {
    const first = 2 * index - (index % WORDS);
    intervalsOf(character, rulers[index]).forEach(([low, high], taxon) => {
      tipEnds[taxon * stride + first] = ORIGIN + low;
      tipEnds[taxon * stride + first + WORDS] = ORIGIN + high;
    });
  });
  return {
    ticksPerStep: Float64Array.from(rulers, ({ ticksPerStep }) => ticksPerStep),
    spans: Float64Array.from(rulers, ({ ticks }) => ticks[ticks.length - 1]),
    tipEnds,
  };
}
