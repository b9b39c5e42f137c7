// @ts-check
// What do implied weights cost in steps? Searches a matrix at several concavities, and scores the trees
// found under equal weights.
//   node library/concavity.mjs fish.nex
import { readFile } from "node:fs/promises";
import { DEFAULT_CRITERION, readDataset, scoreTrees, searchTrees, treesOf, withBestTrees } from "mx-morpho";

const CONCAVITIES = [0.5, 3, 10];

/**
 * @param {import("mx-morpho").Dataset} dataset
 * @param {string} name
 * @param {Partial<import("mx-morpho").Criterion>} criterion
 */
async function tableRow(dataset, name, criterion) {
  const result = await searchTrees(dataset, { ...criterion, seed: 1 }, { threads: 2 });
  const scored = scoreTrees(withBestTrees(dataset, result), DEFAULT_CRITERION);
  const lengths = treesOf(scored, "best").flatMap((tree) => tree.score ?? []);
  return [name, result.trees.length, Math.min(...lengths), Math.max(...lengths)].join();
}

const [path] = process.argv.slice(2);
if (path === undefined) {
  console.error("usage: node concavity.mjs MATRIX");
  process.exit(2);
}
const dataset = await readDataset([{ name: path, bytes: await readFile(path) }]);
console.log("weights,trees,least_length,greatest_length");
console.log(await tableRow(dataset, "equal", { criterion: "equal" }));
for (const concavity of CONCAVITIES) {
  console.log(await tableRow(dataset, `implied-${concavity}`, { criterion: "implied", concavity }));
}
