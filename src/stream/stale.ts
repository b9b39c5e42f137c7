import { applyCharacterSettings, type CharacterSettings } from "../model/character-settings.js";
import { type Dataset, matrixOf, treesOf, withMatrix } from "./dataset.js";
import type { RecordType, StreamRecord, TreeRecord } from "./records/index.js";

const FROM_DISTANCES: readonly RecordType[] = [
  "distance",
  "trim",
  "cluster",
  "silhouette",
  "ordination",
  "coordinates",
];

export function withoutScore(tree: TreeRecord): TreeRecord {
  const { score: _score, lengths: _lengths, ci: _ci, ri: _ri, rc: _rc, ...rest } = tree;
  return rest;
}

/** Drops what was computed from the matrix as it was before a change. Simulated ancestors are facts, and stay. */
export function withoutMatrixResults(dataset: Dataset): Dataset {
  const reconstructed = treesOf(dataset).some((tree) => tree.ancestors && tree.role !== "true");
  const records = dataset.records.flatMap((record): StreamRecord[] => {
    if (FROM_DISTANCES.includes(record.type)) return [];
    if (reconstructed && (record.type === "node" || record.type === "change")) return [];
    if (record.type !== "tree") return [record];
    return [reconstructed ? { ...withoutScore(record), ancestors: undefined } : withoutScore(record)];
  });
  return { ...dataset, records };
}

/** --ordered, --unordered and --weight on an analysis change the matrix in the stream, so that later stages agree. */
export function withCharacterSettings(dataset: Dataset, settings: CharacterSettings): Dataset {
  if (settings.ordered === undefined && settings.unordered === undefined && !settings.weight?.length)
    return dataset;
  const changed = withMatrix(dataset, applyCharacterSettings(matrixOf(dataset), settings));
  return changed.header.id === dataset.header.id ? dataset : withoutMatrixResults(changed);
}
