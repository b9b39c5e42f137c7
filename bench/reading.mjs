// mx-read on a 2,000 × 5,000 matrix in each format, whole process, and how its time grows with size.
import seedrandom from "seedrandom";
import { measureWithMemory, report, scratchFile } from "./measure.mjs";

const TAXA = 2000;
const CHARACTERS = 5000;
const PAGE_WIDTH = 100;
const RUNS = 3;

/** About 25% missing, 8% inapplicable and 1% polymorphic. */
function randomRows(taxa) {
  const random = seedrandom.alea("reading");
  const cell = () => (random() < 0.01 ? "(01)" : "000011123???-"[Math.floor(random() * 13)]);
  return Array.from({ length: taxa }, (_, row) => ({
    name: `Taxon_${row + 1}`,
    cells: Array.from({ length: CHARACTERS }, cell),
  }));
}

const lines = (rows, between, from = 0, to = CHARACTERS) =>
  rows.map(({ name, cells }) => `${name} ${cells.slice(from, to).join(between)}\n`).join("");

const nexus = (rows, format, body) =>
  `#NEXUS\nbegin data;\ndimensions ntax=${rows.length} nchar=${CHARACTERS};\n` +
  `format symbols="0123" gap=- ${format};\nmatrix\n${body};\nend;\n`;

const pages = (rows) =>
  Array.from({ length: CHARACTERS / PAGE_WIDTH }, (_, page) =>
    lines(rows, "", page * PAGE_WIDTH, (page + 1) * PAGE_WIDTH),
  ).join("\n");

const table = (rows, quote) =>
  [
    ["taxon", ...rows[0].cells.map((_, index) => `c${index + 1}`)],
    ...rows.map(({ name, cells }) => [name, ...cells]),
  ]
    .map((fields) => `${quote}${fields.join(`${quote},${quote}`)}${quote}\n`)
    .join("");

const WRITERS = {
  NEXUS: (rows) => nexus(rows, "", lines(rows, "")),
  "NEXUS, spaced": (rows) => nexus(rows, "", lines(rows, " ")),
  "NEXUS, interleaved": (rows) => nexus(rows, "interleave", pages(rows)),
  TNT: (rows) => `xread ${CHARACTERS} ${rows.length}\n${lines(rows, "").replaceAll("(01)", "[01]")};\n`,
  PHYLIP: (rows) => `${rows.length} ${CHARACTERS}\n${lines(rows, "")}`,
  CSV: (rows) => table(rows, ""),
  "CSV, quoted": (rows) => table(rows, '"'),
};

function timeReading(text) {
  scratchFile("matrix", text);
  const runs = Array.from({ length: RUNS }, () => measureWithMemory("mx-read matrix > /dev/null"));
  return runs.sort((a, b) => a.seconds - b.seconds)[RUNS >> 1];
}

export function run() {
  const rows = randomRows(TAXA);
  const results = {};
  for (const [format, write] of Object.entries(WRITERS)) {
    results[format] = timeReading(write(rows));
    report(`${TAXA} × ${CHARACTERS}, ${format}`, results[format].seconds, "s", { atMost: 2 });
    report("  peak memory", results[format].megabytes, "MB", { atMost: 500 });
  }
  const quarter = timeReading(WRITERS.NEXUS(rows.slice(0, TAXA / 4)));
  report("NEXUS, against a quarter of the taxa", results.NEXUS.seconds / quarter.seconds, "×", { atMost: 4 });
}
