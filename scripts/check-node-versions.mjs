// Checks that seeded output is the same bytes on every version of Node that we support.
// Usage: node scripts/check-node-versions.mjs [NODE...]    With none, npm fetches the binaries into dist/nodes.
import { execFile, execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
/** The first is the oldest that package.json allows. */
const VERSIONS = ["20.19.0", "22", "24"];

const SIMULATE = "mx-sim --seed 1 --tips 20";
const SEARCH = "mx-search --seed 1 --replicates 3 --max-trees 20";

/** Each output is kept under its name, for the lines after it to read. */
const PIPELINES = {
  plain: SIMULATE,
  gamma: `${SIMULATE} --death 0.5 --states 2,5 --partitions 30,30 --rates gamma --gamma-shape 0.4 --history --informative`,
  lognormal: `${SIMULATE} --states 4 --q ordered --rates lognormal --sdlog 0.7 --missing-share 0.2 --replicates 3`,
  clock: `${SIMULATE} --time-tree --branch-rates 0.3 --clock-sdlog 0.5 --fossil-rate 0.4 --fossil-taxa`,
  brownian: `${SIMULATE} --model bm --characters 30 --sigma 1.3 --noise 0.2 --correlation 0.4`,
  pulled: `${SIMULATE} --model ou --characters 30 --alpha 0.7 --theta 2 --time-tree --fossil-rate 0.3`,
  given: "mx-read fish.tre | mx-sim --seed 1 --rates user --rate-values 0.3,1.7 --variable",
  fish: "mx-read fish.nex",
  equal: `${SEARCH} fish`,
  missing: `${SEARCH} fish --gap missing --ordered 1-10`,
  implied: `${SEARCH} fish --criterion implied --concavity 3.5`,
  profile: `${SEARCH} gamma --criterion profile`,
  scored: "mx-score implied --per-character",
  bootstrap: "mx-boot equal --seed 1 --replicates 10 | mx-consensus --support gc",
  jackknife: "mx-boot implied --seed 1 --replicates 10 --method jackknife",
  rogues: "mx-rogue jackknife | mx-consensus",
  bremer: "mx-bremer equal --seed 1",
  morphy: "echo 'open=fish.nex; heuristic; save=saved.tre' | mx-morphy --seed 1 > /dev/null && cat saved.tre",
  taxa: "mx-dist fish | mx-trim",
  measured: "mx-dist brownian --metric ged",
  pcoa: "mx-ord taxa --correction cailliez",
  tsne: "mx-dist fish --by character --metric gower | mx-cluster | mx-ord --method tsne --incomparable mean --seed 1",
  dated: "mx-date equal --ages fish-ages.csv --replicates 3 --permutations 50 --seed 1",
  groups: "mx-disparity pcoa --groups fish-families.csv --bootstraps 50 --permutations 50 --seed 1",
  likelihood: "mx-anc dated --method likelihood",
  slices: "mx-dist likelihood --nodes | mx-trim | mx-ord | mx-disparity --slices 5 --bootstraps 50 --seed 1",
};

function fetchedNodes() {
  const cwd = join(ROOT, "dist", "nodes");
  const binaries = VERSIONS.map((version) => join(cwd, "node_modules", `node-${version}`, "bin", "node"));
  if (binaries.every(existsSync)) return binaries;
  // The package `node` takes its binary from one of these.
  const source = `node-${process.platform === "darwin" && process.arch === "arm64" ? "bin-" : ""}${process.platform}-${process.arch}`;
  const dependencies = Object.fromEntries(
    VERSIONS.map((version) => [`node-${version}`, `npm:${source}@${version}`]),
  );
  mkdirSync(cwd, { recursive: true });
  writeFileSync(join(cwd, "package.json"), JSON.stringify({ private: true, dependencies }));
  const flags = "--ignore-scripts --no-bin-links --no-package-lock --no-audit --no-fund".split(" ");
  execFileSync("npm", ["install", "--prefix", cwd, ...flags], { cwd, stdio: "inherit" });
  return binaries;
}

/**
 * @param {string} node
 * @returns {Promise<{ version: string, outputs: (string | Error)[] }>}
 */
async function outputsOn(node) {
  const cwd = mkdtempSync(join(tmpdir(), "mx-node-"));
  process.on("exit", () => rmSync(cwd, { recursive: true, force: true }));
  cpSync(join(ROOT, "examples"), cwd, { recursive: true });
  const PATH = [dirname(resolve(node)), join(ROOT, "bin"), process.env.PATH].join(delimiter);
  const env = { ...process.env, PATH, NODE_EXTRA_CA_CERTS: "" };
  /** @param {string} line */
  const run = async (line) =>
    (await promisify(execFile)("bash", ["-o", "pipefail", "-c", line], { cwd, env, maxBuffer: 1 << 28 }))
      .stdout;
  const outputs = [];
  for (const [name, line] of Object.entries(PIPELINES)) {
    outputs.push(await run(`{ ${line}; } < /dev/null | tee ${name}`).catch((error) => error));
  }
  return { version: (await run("node --version")).trim(), outputs };
}

/** @returns {string[]} */
function seededCommandsLeftOut() {
  /** @type {import("../src/cli/definition.js").Definition[]} */
  const commands = JSON.parse(readFileSync(join(ROOT, "dist", "bundle", "commands.json"), "utf8"));
  const used = new Set(String(Object.values(PIPELINES)).match(/mx-[a-z]+/g));
  return commands.flatMap(({ name, options }) => ("seed" in options && !used.has(name) ? name : []));
}

const given = process.argv.slice(2);
const results = await Promise.all((given.length > 0 ? given : fetchedNodes()).map(outputsOn));
const faults = seededCommandsLeftOut().map((name) => `${name} takes --seed, and no pipeline here runs it`);
Object.values(PIPELINES).forEach((line, position) => {
  const expected = String(results[0].outputs[position]).split("\n");
  for (const { version, outputs } of results) {
    const output = outputs[position];
    if (output instanceof Error) faults.push(`on ${version}: ${output.message}`);
    else if (output !== results[0].outputs[position]) {
      const place = output.split("\n").findIndex((text, row) => text !== expected[row]) + 1;
      faults.push(`${line}\n  differs on ${version} from ${results[0].version}, first in line ${place}`);
    }
  }
});
const versions = results.map(({ version }) => version).join(", ");
if (faults.length > 0) console.error(faults.join("\n"));
else console.log(`${Object.keys(PIPELINES).length} pipelines give the same bytes on ${versions}.`);
process.exitCode = faults.length > 0 ? 1 : 0;
