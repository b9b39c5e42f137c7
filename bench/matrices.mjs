// The matrices that searches are timed on, each as a stream with its input trees stripped.
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { measure, PUBLISHED, quoted, resultIn } from "./measure.mjs";

export const FOUR = ["Zanol2014", "Zhu2013", "Giles2015", "Dikow2009"];
const STANDARD = [...FOUR, "mbank_X30754"].map((name) => join(PUBLISHED, "matrices", `${name}.nex`));
const LARGEST = join(PUBLISHED, "primates", "Ni_etal_2013a.nex");

/** From an expected.json beside the matrix, where there is one. */
function knownLengths(path, name) {
  const listing = join(dirname(path), "expected.json");
  const all = existsSync(listing) ? JSON.parse(readFileSync(listing, "utf8")) : {};
  const facts = all[basename(path)] ?? all[name];
  if (facts?.length !== undefined) return { missing: facts.length };
  return facts && { missing: facts.missing.bestKnown, inapplicable: facts.inapplicable.bestKnown };
}

let count = 0;

function prepared(name, source, lengths) {
  const stream = `matrix${++count}.ndjson`;
  measure(`${source} | grep -v '^{"type":"tree"' > ${stream}`);
  const hasGaps = measure(`grep -c '"-"' ${stream} || true`).stdout > 0;
  const found = {};
  return {
    name,
    stream,
    gaps: lengths ? Object.keys(lengths) : hasGaps ? ["missing", "inapplicable"] : ["missing"],
    /** The best known length, or else that of a default search. */
    target(gap) {
      found[gap] ??=
        lengths?.[gap] ??
        resultIn(measure(`mx-search --seed 0 --gap ${gap} --max-trees 1 ${stream}`).stdout).score;
      return found[gap];
    },
  };
}

function fromFile(path) {
  const name = basename(path, extname(path));
  return prepared(name, `mx-read ${quoted(resolve(path))}`, knownLengths(path, name));
}

/** Homoplastic and a third missing, as matrices of fossils are. */
export function simulation(taxa, characters) {
  const binary = Math.round(0.75 * characters);
  return (
    `mx-sim --seed 1 --no-ancestors --tips ${taxa} --states 2,3 --partitions ${binary},${characters - binary} ` +
    "--rates gamma --variable --missing-share 0.33"
  );
}

/** With no paths: simulated matrices, and the standard published ones where they are at hand. */
export function matricesFor(paths) {
  if (paths.length > 0) return paths.map(fromFile);
  const simulated = [
    [60, 150],
    [120, 300],
  ].map(([taxa, characters]) => prepared(`simulated ${taxa} × ${characters}`, simulation(taxa, characters)));
  return [...[...STANDARD, LARGEST].filter(existsSync).map(fromFile), ...simulated];
}
