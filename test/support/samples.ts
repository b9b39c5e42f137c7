import { readFileSync } from "node:fs";
import { join } from "node:path";
import { randomBelow } from "../../src/model/random.js";
import { createDataset, matrixRecords } from "../../src/stream/dataset.js";
import { framedRecords } from "../../src/stream/write.js";
import { ROOT, toStream } from "./run.js";

export const REFERENCE = join(ROOT, "test", "reference");

export function reference(name) {
  return JSON.parse(readFileSync(join(REFERENCE, name), "utf8"));
}

/** A matrix from `{ taxon: "0 1 - 0/1" }`. `settings` are the fields of every character, or a function of its position. */
export function matrixFromRows(rows, settings = {}) {
  const taxa = Object.entries(rows).map(([name, row]) => ({ name, cells: row.trim().split(/\s+/) }));
  const characters = taxa[0].cells.map((_, position) => ({
    number: position + 1,
    kind: "discrete",
    ordered: false,
    weight: 1,
    ...(typeof settings === "function" ? settings(position) : settings),
  }));
  return { characters, taxa, charsets: [] };
}

export function streamOf(matrix, further = []) {
  return toStream([...framedRecords(createDataset("sample", [...matrixRecords(matrix), ...further]))]);
}

/** A rooted binary tree made by joining random pairs. */
export function randomTree(names, random) {
  const parts = names.map((name) => ({ name, children: [] }));
  const draw = () => parts.splice(randomBelow(random, parts.length), 1)[0];
  while (parts.length > 1) parts.push({ children: [draw(), draw()] });
  return parts[0];
}

function withLeaf(tree, leaf) {
  const below = tree.children.flatMap((child, side) =>
    withLeaf(child, leaf).map((grown) => ({ children: tree.children.with(side, grown) })),
  );
  return [{ children: [tree, leaf] }, ...below];
}

/** Every unrooted binary tree, as (first,(rest)). */
export function allTrees(names) {
  const [first, second, ...rest] = names.map((name) => ({ name, children: [] }));
  const ingroups = rest.reduce((trees, leaf) => trees.flatMap((tree) => withLeaf(tree, leaf)), [second]);
  return ingroups.map((ingroup) => ({ children: [first, ingroup] }));
}
