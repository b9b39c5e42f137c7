// Times mx-dist on continuous and mixed matrices, beside discrete ones of the same size and with as much missing.
import seedrandom from "seedrandom";
import { forEachBuild, inTurns, measure, medianOf, scratchFile } from "../measure.mjs";
import { report, reportTime } from "../report.mjs";

export const isLong = true;

const TAXA = 5000;
const CHARACTERS = 1000;

/**
 * Discrete characters have two to five states, and a fifth are ordered. Measurements have all their digits.
 * @param {number} continuousShare
 * @param {number} missingShare
 */
function syntheticStream(continuousShare, missingShare) {
  const random = seedrandom(`${continuousShare} ${missingShare}`);
  const stateCounts = Array.from({ length: CHARACTERS }, () =>
    random() < continuousShare ? 0 : [2, 2, 2, 2, 2, 3, 3, 3, 4, 5][Math.floor(10 * random())],
  );
  /** @param {number} count */
  const cell = (count) =>
    random() < missingShare ? "?" : count === 0 ? 10 * random() : String(Math.floor(count * random()));
  const records = [
    { type: "dataset", format: 1, id: "synthetic", name: "synthetic" },
    ...stateCounts.map((count, place) => ({
      type: "character",
      number: place + 1,
      kind: count === 0 ? "continuous" : "discrete",
      ordered: random() < 0.2,
    })),
    ...Array.from({ length: TAXA }, (_, row) => ({
      type: "taxon",
      name: `t${row}`,
      cells: stateCounts.map(cell),
    })),
    { type: "end" },
  ];
  return records.map((record) => `${JSON.stringify(record)}\n`).join("");
}

/**
 * @param {string} kind
 * @param {number} continuousShare
 * @param {number} missingShare
 */
function seconds(kind, continuousShare, missingShare) {
  scratchFile("measurements.ndjson", syntheticStream(continuousShare, missingShare));
  const runs = inTurns(1, () => measure("mx-dist measurements.ndjson | cat > /dev/null"));
  reportTime(`MORD, 5,000 × 1,000 ${kind}, ${100 * missingShare}% missing`, runs);
  return medianOf(runs, "seconds");
}

export function run() {
  for (const missingShare of [0, 0.35]) {
    const discrete = seconds("discrete", 0, missingShare);
    for (const share of [1, 0.5]) {
      const measured = seconds(share === 1 ? "continuous" : "mixed", share, missingShare);
      report(
        "  against discrete",
        forEachBuild([measured, discrete], (one, other) => one / other),
        "×",
        { atMost: 2 },
      );
    }
  }
}
