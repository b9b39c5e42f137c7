// mx-read on a 2,000 × 5,000 matrix in each format, whole process, and how its time grows with size.
import seedrandom from "seedrandom";
import { forEachBuild, inTurns, measureWithMemory, medianOf, scratchFile } from "../measure.mjs";
import { report, reportTime } from "../report.mjs";

/** @typedef {{ name: string, cells: string[] }} Row */

const TAXA = 2000;
const CHARACTERS = 5000;
const PAGE_WIDTH = 100;
const RUNS = 3;

/**
 * About 25% missing, 8% inapplicable and 1% polymorphic.
 * @param {number} taxa
 * @returns {Row[]}
 */
function randomRows(taxa) {
  const random = seedrandom.alea("reading");
  const cell = () => (random() < 0.01 ? "(01)" : "000011123???-"[Math.floor(random() * 13)]);
  return Array.from({ length: taxa }, (_, row) => ({
    name: `Taxon_${row + 1}`,
    cells: Array.from({ length: CHARACTERS }, cell),
  }));
}

/** @type {(rows: Row[], between: string, from?: number, to?: number) => string} */
const lines = (rows, between, from = 0, to = CHARACTERS) =>
  rows.map(({ name, cells }) => `${name} ${cells.slice(from, to).join(between)}\n`).join("");

/** @type {(rows: Row[], format: string, body: string) => string} */
const nexus = (rows, format, body) =>
  `#NEXUS\nbegin data;\ndimensions ntax=${rows.length} nchar=${CHARACTERS};\n` +
  `format symbols="0123" gap=- ${format};\nmatrix\n${body};\nend;\n`;

/** @param {Row[]} rows */
const pages = (rows) =>
  Array.from({ length: CHARACTERS / PAGE_WIDTH }, (_, page) =>
    lines(rows, "", page * PAGE_WIDTH, (page + 1) * PAGE_WIDTH),
  ).join("\n");

/** @type {(rows: Row[], quote: string) => string} */
const table = (rows, quote) =>
  [
    ["taxon", ...rows[0].cells.map((_, index) => `c${index + 1}`)],
    ...rows.map(({ name, cells }) => [name, ...cells]),
  ]
    .map((fields) => `${quote}${fields.join(`${quote},${quote}`)}${quote}\n`)
    .join("");

/** @type {Record<string, (rows: Row[]) => string>} */
const WRITERS = {
  NEXUS: (rows) => nexus(rows, "", lines(rows, "")),
  "NEXUS, spaced": (rows) => nexus(rows, "", lines(rows, " ")),
  "NEXUS, interleaved": (rows) => nexus(rows, "interleave", pages(rows)),
  TNT: (rows) => `xread ${CHARACTERS} ${rows.length}\n${lines(rows, "").replaceAll("(01)", "[01]")};\n`,
  PHYLIP: (rows) => `${rows.length} ${CHARACTERS}\n${lines(rows, "")}`,
  CSV: (rows) => table(rows, ""),
  "CSV, quoted": (rows) => table(rows, '"'),
};

/** @param {string} text */
function timeReading(text) {
  scratchFile("matrix", text);
  return inTurns(RUNS, () => measureWithMemory("mx-read matrix > /dev/null"));
}

export function run() {
  const rows = randomRows(TAXA);
  for (const [format, write] of Object.entries(WRITERS)) {
    const runs = timeReading(write(rows));
    reportTime(`${TAXA} × ${CHARACTERS}, ${format}`, runs, { atMost: 2 });
    report("  peak memory", medianOf(runs, "megabytes"), "MB", { atMost: 500 });
    if (format !== "NEXUS") continue;
    const times = [runs, timeReading(write(rows.slice(0, TAXA / 4)))].map((each) =>
      medianOf(each, "seconds"),
    );
    const growth = forEachBuild(times, (whole, quarter) => whole / quarter);
    report("  time against a quarter of the taxa", growth, "×", { atMost: 4 });
  }
}
