// Continuous characters for random matrices.
import { randomBelow } from "../../src/model/random.js";

/** The matrix with two more characters, of values, ranges and missing cells. None is negative. */
export function withMeasurements({ characters, taxa, charsets }, random) {
  const added = [1, 2].map((more) => ({
    number: characters.length + more,
    kind: "continuous",
    ordered: false,
    weight: more,
  }));
  const measured = taxa.map((taxon) => {
    const ranges = {};
    const cells = added.map(({ number }) => {
      const low = randomBelow(random, 12) / 4;
      if (random() < 0.15) return "?";
      if (random() < 0.3) ranges[number] = [low, low + 0.25 + randomBelow(random, 4) / 4];
      return low;
    });
    return { ...taxon, cells: [...taxon.cells, ...cells], ranges };
  });
  return { characters: [...characters, ...added], taxa: measured, charsets };
}
