// Small datasets with trees and ages, and the values that strap, paleotree, dispRity and vegan give.
import { readFileSync } from "node:fs";
import { nodeAges } from "../../src/model/ages.js";
import { parseNewick } from "../../src/model/newick.js";
import { silentReporter } from "../../src/model/reporter.js";
import { tipNames } from "../../src/model/tree.js";
import { createDataset, treesOf } from "../../src/stream/dataset.js";

export const REFERENCE = JSON.parse(
  readFileSync(new URL("../reference/morphospace.json", import.meta.url), "utf8"),
);

export function withTrees(...newicks) {
  return createDataset(
    "trees",
    newicks.map((newick) => ({ type: "tree", role: "input", newick })),
  );
}

/** From { A: [fad, lad], B: age }. */
export function rangesFrom(ages) {
  return Object.entries(ages).map(([name, age]) => ({
    name,
    fad: [age].flat()[0],
    lad: [age].flat().at(-1),
  }));
}

/** The dated tree's ages, each node named by its tips. */
export function agesIn(dataset) {
  const [{ newick, rootAge }] = treesOf(dataset, "dated");
  return Object.fromEntries(
    [...nodeAges(parseNewick(newick), rootAge)].map(([node, age]) => [tipNames(node).sort().join(" "), age]),
  );
}

export function listening() {
  const said = [];
  const hear = (kind) => (message) => said.push(`${kind}: ${message}`);
  return { ...silentReporter, warn: hear("warning"), notice: hear("notice"), text: () => said.join("\n") };
}
