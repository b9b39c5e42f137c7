// Runs the benchmarks: each file in bench/parts is one part.
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { buildOf, commitNamed } from "./builds.mjs";
import { matricesFor } from "./matrices.mjs";
import { timeAgainst } from "./measure.mjs";

/**
 * @typedef {object} Settings What a part is given.
 * @property {() => import("./matrices.mjs").Matrix[]} matrices Those named on the command line, or the standard ones.
 * @property {boolean} peers
 * @property {number} seeds
 */
/**
 * @typedef {object} Part What a file in bench/parts exports.
 * @property {(settings: Settings) => unknown} run
 * @property {boolean} [usesMatrices] When matrices are named, only such parts run.
 * @property {boolean} [isLong] It takes many minutes, and runs only when named.
 */

/** @type {Map<string, Part>} */
const parts = new Map();
for (const file of readdirSync(new URL("parts", import.meta.url)).sort()) {
  if (file.endsWith(".mjs")) parts.set(file.replace(/\.mjs$/, ""), await import(`./parts/${file}`));
}

/**
 * @param {string} problem
 * @returns {never}
 */
function refuse(problem) {
  console.error(`${problem}
Usage: npm run bench -- [--against COMMIT] [--only PART,...] [--no-peers] [--seeds N] [MATRIX...]
Parts: ${[...parts.keys()].join(", ")}`);
  process.exit(2);
}

function commandLine() {
  try {
    return parseArgs({
      allowPositionals: true,
      options: {
        against: { type: "string" },
        only: { type: "string" },
        "no-peers": { type: "boolean" },
        seeds: { type: "string", default: "20" },
      },
    });
  } catch (error) {
    return refuse(String(error));
  }
}

const { values, positionals } = commandLine();
const usual = [...parts].filter(
  ([, part]) => !part.isLong && (part.usesMatrices || positionals.length === 0),
);
const chosen = values.only?.split(",") ?? usual.map(([name]) => name);
for (const name of chosen) if (!parts.has(name)) refuse(`There is no part "${name}".`);
if (!/^[1-9]\d*$/.test(values.seeds)) refuse("--seeds takes a whole number, at least 1.");
if (values.against !== undefined) {
  timeAgainst(buildOf(commitNamed(values.against) ?? refuse(`git knows no commit "${values.against}".`)));
}

/** @type {ReturnType<Settings["matrices"]> | undefined} */
let prepared;
function matrices() {
  prepared ??= matricesFor(positionals);
  return prepared;
}

console.log(`Node ${process.version}; ${cpus().length} × ${cpus()[0].model}`);
for (const name of chosen) {
  console.log(`\n${name}`);
  await parts.get(name)?.run({ matrices, peers: !values["no-peers"], seeds: Number(values.seeds) });
}
