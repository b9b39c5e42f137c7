// The exact search, on the published matrices that TNT solved exactly.
import { join } from "node:path";
import { PUBLISHED, quoted } from "../measure.mjs";
import { time } from "../report.mjs";

/** @type {[name: string, atMost: number][]} */
const TIMED = [
  ["Strait_et_Grine_2004a", 10],
  ["Alba_etal_2015a", 10],
  ["Cameron_et_Groves_2004a", 10],
  ["Dembo_etal_2015a", 600],
];

export function run() {
  for (const [name, atMost] of TIMED) {
    const read = `mx-read ${quoted(join(PUBLISHED, "primates", `${name}.nex`))}`;
    time(`Exact search, ${name}`, `${read} | mx-search --exact --gap missing --seed 1`, {
      rounds: 1,
      atMost,
    });
  }
}
