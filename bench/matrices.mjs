// The matrices that searches are timed on, each as a stream with its input trees stripped.
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { measure, PUBLISHED, quoted, resultIn } from "./measure.mjs";

/**
 * @typedef {object} Matrix
 * @property {string} name
 * @property {string} stream A file in the scratch folder.
 * @property {string[]} gaps The treatments of gaps that are worth timing.
 * @property {(gap: string) => number} target The best known length, or else that of a default search.
 */

export const FOUR = ["Zanol2014", "Zhu2013", "Giles2015", "Dikow2009"];
const STANDARD = [...FOUR, "mbank_X30754"].map((name) => join(PUBLISHED, "matrices", `${name}.nex`));
const LARGEST = join(PUBLISHED, "primates", "Ni_etal_2013a.nex");

/**
 * From an expected.json beside the matrix, where there is one.
 * @param {string} path
 * @param {string} name
 * @returns {Record<string, number> | undefined}
 */
function knownLengths(path, name) {
  const listing = join(dirname(path), "expected.json");
  const all = existsSync(listing) ? JSON.parse(readFileSync(listing, "utf8")) : {};
  const facts = all[basename(path)] ?? all[name];
  if (facts?.length !== undefined) return { missing: facts.length };
  if (facts?.missing === undefined) return undefined;
  return { missing: facts.missing.bestKnown, inapplicable: facts.inapplicable.bestKnown };
}

let count = 0;

/**
 * @param {string} name
 * @param {string} source
 * @param {Record<string, number>} [lengths]
 * @returns {Matrix}
 */
function prepared(name, source, lengths) {
  const stream = `matrix${++count}.ndjson`;
  measure(`${source} | grep -v '^{"type":"tree"' > ${stream}`);
  const hasGaps = Number(measure(`grep -c '"-"' ${stream} || true`).stdout) > 0;
  /** @type {Record<string, number>} */
  const found = {};
  return {
    name,
    stream,
    gaps: lengths ? Object.keys(lengths) : hasGaps ? ["missing", "inapplicable"] : ["missing"],
    target(gap) {
      found[gap] ??=
        lengths?.[gap] ??
        resultIn(measure(`mx-search --seed 0 --gap ${gap} --max-trees 1 ${stream}`).stdout).score;
      return found[gap];
    },
  };
}

/** @param {string} path */
export function fromFile(path) {
  const name = basename(path, extname(path));
  return prepared(name, `mx-read ${quoted(resolve(path))}`, knownLengths(path, name));
}

/**
 * Homoplastic and a third missing, as matrices of fossils are.
 * @param {number} taxa
 * @param {number} characters
 */
export function simulation(taxa, characters) {
  const binary = Math.round(0.75 * characters);
  return (
    `mx-sim --seed 1 --no-ancestors --tips ${taxa} --states 2,3 --partitions ${binary},${characters - binary} ` +
    "--rates gamma --variable --missing-share 0.33"
  );
}

/**
 * With no paths: simulated matrices, and the standard published ones where they are at hand.
 * @param {string[]} paths
 */
export function matricesFor(paths) {
  if (paths.length > 0) return paths.map(fromFile);
  const simulated = [
    [60, 150],
    [120, 300],
  ].map(([taxa, characters]) => prepared(`simulated ${taxa} × ${characters}`, simulation(taxa, characters)));
  return [...[...STANDARD, LARGEST].filter(existsSync).map(fromFile), ...simulated];
}

/**
 * The one matrix for a part that has time for no more.
 * @param {Matrix[]} matrices
 */
export function sampleOf(matrices) {
  return matrices.find(({ name }) => name === "Zhu2013") ?? matrices[0];
}
