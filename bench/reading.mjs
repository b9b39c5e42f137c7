// mx-read on a 2,000 × 5,000 matrix in each format, whole process, and how its time grows with size.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import seedrandom from "seedrandom";

const MX_READ = fileURLToPath(new URL("../bin/mx-read", import.meta.url));
const TAXA = 2000;
const CHARACTERS = 5000;
const TARGET_SECONDS = 2;
const TARGET_MEGABYTES = 500;
const PAGE_WIDTH = 100;
const RUNS = 3;

// Loaded into the measured process, since Node cannot ask for a child's use of resources.
const REPORT_USAGE = `data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))`;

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

function measureOnce(path) {
  const start = performance.now();
  const { status, stderr } = spawnSync(
    process.execPath,
    ["--import", REPORT_USAGE, MX_READ, "--quiet", path],
    {
      stdio: ["ignore", "ignore", "pipe"],
      encoding: "utf8",
    },
  );
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(stderr);
  const usage = JSON.parse(stderr);
  return { seconds, userSeconds: usage.userCPUTime / 1e6, megabytes: usage.maxRSS / 1024 };
}

function measure(folder, text) {
  const path = join(folder, "matrix");
  writeFileSync(path, text);
  return Array.from({ length: RUNS }, () => measureOnce(path)).sort((a, b) => a.seconds - b.seconds)[
    RUNS >> 1
  ];
}

export async function run() {
  const folder = mkdtempSync(join(tmpdir(), "mx-bench-"));
  try {
    const rows = randomRows(TAXA);
    const results = {};
    for (const [format, write] of Object.entries(WRITERS)) {
      results[format] = measure(folder, write(rows));
      const { seconds, userSeconds, megabytes } = results[format];
      console.log(
        `read ${TAXA} × ${CHARACTERS}, ${format}: ${seconds.toFixed(2)} s (target ${TARGET_SECONDS} s; ` +
          `user CPU ${userSeconds.toFixed(2)} s), ${megabytes.toFixed(0)} MB (target ${TARGET_MEGABYTES} MB)`,
      );
    }
    const quarter = measure(folder, WRITERS.NEXUS(rows.slice(0, TAXA / 4)));
    const growth = results.NEXUS.seconds / quarter.seconds;
    console.log(`read four times the taxa, NEXUS: ${growth.toFixed(1)} times as long (target at most 4)`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await run();
