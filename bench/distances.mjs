// Times mx-dist, mx-cluster and mx-ord as whole processes, against their targets.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import seedrandom from "seedrandom";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const PUBLISHED = process.env.MX_PUBLISHED_DATA ?? join(ROOT, "..", "shared", "data");
const PRIMATES = join(PUBLISHED, "primates", "Ni_etal_2013a.nex");

// Extra certificates slow the start of every Node process, and none is used here.
const { NODE_EXTRA_CA_CERTS: _certificates, ...inherited } = process.env;
const ENVIRONMENT = { ...inherited, PATH: `${join(ROOT, "bin")}${delimiter}${process.env.PATH}`, PRIMATES };

const MEMORY_PROBE = `process.on("exit", () =>
  require("node:fs").appendFileSync("memory", process.resourceUsage().maxRSS + "\\n"));`;

/** Like a published matrix: two to five states, a fifth ordered, a third missing, some gaps and polymorphism. */
function syntheticStream(taxa, characters) {
  const random = seedrandom(`${taxa} ${characters}`);
  const below = (bound) => Math.floor(random() * bound);
  const stateCounts = Array.from({ length: characters }, () => [2, 2, 2, 2, 2, 3, 3, 3, 4, 5][below(10)]);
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

function once(command, folder, env = {}) {
  const started = performance.now();
  const script = `TIMEFORMAT=%U; time { ${command} | cat > /dev/null; }`;
  const { status, stderr } = spawnSync("bash", ["-o", "pipefail", "-c", script], {
    cwd: folder,
    env: { ...ENVIRONMENT, LC_ALL: "C", ...env },
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`${command} failed:\n${stderr}`);
  return { wall: (performance.now() - started) / 1000, user: Number(stderr.trim().split("\n").at(-1)) };
}

function report(label, figure, target, unit, note = "") {
  const shown = `${figure.toFixed(unit === "s" ? 2 : 0)} ${unit}`.padStart(8);
  const verdict = figure <= target ? "met" : "MISSED";
  console.log(`${label.padEnd(52)}${shown}   target ${target} ${unit}, ${verdict}${note}`);
}

function time(label, command, target, runs, folder, env) {
  const results = Array.from({ length: runs }, () => once(command, folder, env));
  const { wall, user } = results.sort((a, b) => a.wall - b.wall)[Math.floor(runs / 2)];
  report(label, wall, target, "s", ` (user CPU ${user.toFixed(2)} s)`);
}

function published(folder) {
  if (!existsSync(PRIMATES)) {
    console.log(`Ni_etal_2013a: skipped, since ${PRIMATES} is missing`);
    return;
  }
  const read = 'mx-read "$PRIMATES"';
  time("MORD, the taxa of Ni_etal_2013a", `${read} | mx-dist`, 0.4, 5, folder);
  const partition = `${read} | mx-dist --by character --metric gower | mx-cluster`;
  time("Gower and PAM for k = 2 to 10, its characters", partition, 1.5, 5, folder);
}

function manyTaxa(folder) {
  writeFileSync(join(folder, "large.mx"), syntheticStream(5000, 1000));
  writeFileSync(join(folder, "probe.cjs"), MEMORY_PROBE);
  const label = "MORD, 5,000 taxa by 1,000 characters";
  time(label, "mx-dist large.mx", 10, 1, folder, { NODE_OPTIONS: "--require ./probe.cjs" });
  report(
    "  its peak memory",
    (Number(readFileSync(join(folder, "memory"), "utf8")) * 1024) / 1e6,
    1000,
    "MB",
  );
}

function ordination(folder) {
  writeFileSync(join(folder, "medium.mx"), syntheticStream(1000, 200));
  once("mx-dist medium.mx -o distances.mx", folder);
  for (const correction of ["none", "cailliez"]) {
    const command = `mx-ord --correction ${correction} distances.mx`;
    time(`PCoA, 1,000 taxa, correction ${correction}`, command, 10, 1, folder);
  }
}

export async function run() {
  const folder = mkdtempSync(join(tmpdir(), "mx-bench-"));
  try {
    published(folder);
    manyTaxa(folder);
    ordination(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await run();
