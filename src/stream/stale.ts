// Drops the results that a change to the matrix makes false.

import { applyCharacterSettings, type CharacterSettings } from "../model/character-settings.js";
import { formatNewick, parseNewick } from "../model/newick.js";
import { preorder } from "../model/tree.js";
import { type Dataset, latestRun, matrixOf, recordsOf, treesOf, withMatrix } from "./dataset.js";
import { FROM_DISTANCES } from "./distances.js";
import type { StreamRecord, TreeRecord } from "./records/index.js";

export function withoutScore(tree: TreeRecord): TreeRecord {
  const {
    score: _score,
    lengths: _lengths,
    ci: _ci,
    ri: _ri,
    rc: _rc,
    characterIndices: _indices,
    ...rest
  } = tree;
  return rest;
}

/** Whether the `cluster` records name characters, and not taxa or trees. The distances that would say may be gone. */
export function clustersAreOfCharacters(dataset: Dataset): boolean {
  const clusters = recordsOf(dataset, "cluster");
  const by = recordsOf(dataset, "distance")[0]?.by ?? latestRun(dataset, "mx-dist")?.options.by;
  if (by !== undefined) return clusters.length > 0 && by === "character";
  const taxa = new Set(recordsOf(dataset, "taxon").map(({ name }) => name));
  return (
    clusters.length > 0 &&
    clusters.every(({ name }) => /^\d+$/.test(name)) &&
    !clusters.every(({ name }) => taxa.has(name))
  );
}

/** The tree whose ancestors were inferred from the matrix. Simulated ancestors are facts, and never go stale. */
export function reconstructedTree(dataset: Dataset): TreeRecord | undefined {
  return treesOf(dataset).find(
    (tree) => tree.ancestors && (tree.role !== "true" || tree.states !== undefined),
  );
}

/** Branch lengths that count a reconstruction's changes go with it. Those in time, or that likelihood used, stay. */
function withoutReconstruction(marked: TreeRecord): TreeRecord {
  const { ancestors: _ancestors, states, rates: _rates, logLikelihoods: _likelihoods, ...tree } = marked;
  if (states !== undefined || tree.role === "dated" || tree.rootAge !== undefined) return tree;
  const root = parseNewick(tree.newick);
  for (const node of preorder(root)) node.length = undefined;
  return { ...tree, newick: formatNewick(root) };
}

/** Drops the ancestors that were inferred. */
export function withoutAncestors(dataset: Dataset): Dataset {
  const reconstructed = reconstructedTree(dataset);
  if (reconstructed === undefined) return dataset;
  const records = dataset.records.flatMap((record): StreamRecord[] => {
    if (record.type === "node" || record.type === "change") return [];
    return [record === reconstructed ? withoutReconstruction(reconstructed) : record];
  });
  return { ...dataset, records };
}

/**
 * Drops what was computed from the matrix as it was before a change, apart from records that `stillTrue` accepts.
 * Rogues, ages and the fit to the fossil record are of the trees alone, and stay for as long as those do.
 */
export function withoutMatrixResults(
  dataset: Dataset,
  stillTrue?: (record: StreamRecord) => boolean,
): Dataset {
  const records = withoutAncestors(dataset).records.flatMap((record): StreamRecord[] => {
    if (FROM_DISTANCES.includes(record.type)) return stillTrue?.(record) ? [record] : [];
    if (record.type === "bremer" || record.type === "synapomorphy") return [];
    return [record.type === "tree" ? withoutScore(record) : record];
  });
  return { ...dataset, records };
}

/** --ordered, --unordered and --weight on an analysis change the matrix in the stream, so that later stages agree. */
export function withCharacterSettings(dataset: Dataset, settings: CharacterSettings): Dataset {
  if (settings.ordered === undefined && settings.unordered === undefined && !settings.weight?.length)
    return dataset;
  const changed = withMatrix(dataset, applyCharacterSettings(matrixOf(dataset), settings));
  if (changed.header.id === dataset.header.id) return dataset;
  // Distances between characters take no notice of their ordering or weights.
  const byCharacter =
    clustersAreOfCharacters(dataset) || recordsOf(dataset, "distance")[0]?.by === "character";
  return withoutMatrixResults(changed, () => byCharacter);
}
