// Times mx-dist, mx-cluster and mx-ord as whole processes, against their targets.
import { existsSync } from "node:fs";
import { join } from "node:path";
import seedrandom from "seedrandom";
import {
  inTurns,
  measure,
  measureWithMemory,
  medianOf,
  PUBLISHED,
  quoted,
  scratchFile,
} from "../measure.mjs";
import { report, reportTime, time } from "../report.mjs";

const PRIMATES = join(PUBLISHED, "primates", "Ni_etal_2013a.nex");

/**
 * Like a published matrix: two to five states, a fifth ordered, a third missing, some gaps and polymorphism.
 * @param {number} taxa
 * @param {number} characters
 */
function syntheticStream(taxa, characters) {
  const random = seedrandom(`${taxa} ${characters}`);
  /** @param {number} bound */
  const below = (bound) => Math.floor(random() * bound);
  const stateCounts = Array.from({ length: characters }, () => [2, 2, 2, 2, 2, 3, 3, 3, 4, 5][below(10)]);
  /** @param {number} count */
  const cell = (count) => {
    const draw = random();
    if (draw < 0.38) return draw < 0.33 ? "?" : "-";
    return draw < 0.4 ? `0&${1 + below(count - 1)}` : String(below(count));
  };
  const records = [
    ...stateCounts.map((_, place) => ({ type: "character", number: place + 1, ordered: random() < 0.2 })),
    ...Array.from({ length: taxa }, (_, row) => ({
      type: "taxon",
      name: `t${row}`,
      cells: stateCounts.map(cell),
    })),
  ];
  return records.map((record) => `${JSON.stringify(record)}\n`).join("");
}

export function run() {
  if (existsSync(PRIMATES)) {
    const read = `mx-read ${quoted(PRIMATES)}`;
    time("MORD, the taxa of Ni_etal_2013a", `${read} | mx-dist | cat > /dev/null`, { atMost: 0.4 });
    time(
      "Gower and PAM for k = 2 to 10, its characters",
      `${read} | mx-dist --by character --metric gower | mx-cluster | cat > /dev/null`,
      { atMost: 1.5 },
    );
  } else console.log(`Ni_etal_2013a: skipped, since ${PRIMATES} is missing`);

  scratchFile("large.ndjson", syntheticStream(5000, 1000));
  const large = inTurns(1, () => measureWithMemory("mx-dist large.ndjson | cat > /dev/null"));
  reportTime("MORD, 5,000 taxa by 1,000 characters", large, { atMost: 10 });
  report("  peak memory", medianOf(large, "megabytes"), "MB", { atMost: 1000 });

  scratchFile("medium.ndjson", syntheticStream(1000, 200));
  measure("mx-dist medium.ndjson -o distances.ndjson");
  for (const correction of ["none", "cailliez"]) {
    time(
      `PCoA, 1,000 taxa, correction ${correction}`,
      `mx-ord --correction ${correction} distances.ndjson | cat > /dev/null`,
      { atMost: 10, rounds: 1 },
    );
  }
}
