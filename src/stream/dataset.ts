// What a dataset is, and how to get at its parts.
import { createRequire } from "node:module";
import { DataError } from "../model/errors.js";
import { type Character, checkMatrix, type Matrix } from "../model/matrix.js";
import {
  type DatasetRecord,
  FORMAT,
  type RecordOf,
  type RecordType,
  type RunRecord,
  type StreamRecord,
  type TreeRecord,
  type TreeRole,
} from "./records/index.js";

/** The records between a `dataset` line and its `end`. Each stage appends its results, then its `run` record. */
export interface Dataset {
  header: DatasetRecord;
  records: StreamRecord[];
  /** Its `end` never came. Only a reader that asks for such datasets sees one. */
  cutOff?: boolean;
  /** Where it stops, for a message: "shard2.ndjson, line 40". */
  cutOffAt?: string;
}

/** Stands for input that stopped before it had said what it was. */
export function unnamedStump(cutOffAt: string): Dataset {
  return { ...createDataset("dataset", []), cutOff: true, cutOffAt };
}

export function recordsOf<Type extends RecordType>(dataset: Dataset, type: Type): RecordOf<Type>[] {
  return dataset.records.filter((record): record is RecordOf<Type> => record.type === type);
}

export function treesOf(dataset: Dataset, role?: TreeRole): TreeRecord[] {
  return recordsOf(dataset, "tree").filter((tree) => role === undefined || tree.role === role);
}

/** The trees of the latest stage that made any. */
export function latestTrees(dataset: Dataset): TreeRecord[] {
  const role = treesOf(dataset).at(-1)?.role;
  return role === undefined ? [] : treesOf(dataset, role);
}

export function latestRun(dataset: Dataset, ...tools: string[]): RunRecord | undefined {
  return recordsOf(dataset, "run").findLast((run) => tools.length === 0 || tools.includes(run.tool));
}

export function withRecords(dataset: Dataset, added: readonly StreamRecord[]): Dataset {
  return { ...dataset, records: dataset.records.concat(added) };
}

export function withoutRecords(dataset: Dataset, drop: (record: StreamRecord) => boolean): Dataset {
  return { ...dataset, records: dataset.records.filter((record) => !drop(record)) };
}

export function hasMatrix(dataset: Dataset): boolean {
  return dataset.records.some((record) => record.type === "taxon");
}

/** The dataset's matrix, checked. Where only taxon records are left, the characters are unordered and of weight 1. */
export function matrixOf(dataset: Dataset): Matrix {
  const taxa = recordsOf(dataset, "taxon").map(({ type: _, ...taxon }) => taxon);
  if (taxa.length === 0) {
    throw new DataError(
      `dataset "${dataset.header.name}" has no character matrix; give one to mx-read, as in: mx-read MATRIX TREES`,
    );
  }
  let characters: Character[] = recordsOf(dataset, "character").map(({ type: _, ...character }) => ({
    ...character,
    kind: character.kind ?? "discrete",
    ordered: character.ordered ?? false,
    weight: character.weight ?? 1,
  }));
  if (characters.length === 0) {
    characters = taxa[0].cells.map((_, position) => ({
      number: position + 1,
      kind: taxa.some((taxon) => typeof taxon.cells[position] === "number") ? "continuous" : "discrete",
      ordered: false,
      weight: 1,
    }));
  }
  const charsets = recordsOf(dataset, "charset").map(({ type: _, ...charset }) => charset);
  const matrix = { characters, taxa, charsets };
  checkMatrix(matrix);
  return matrix;
}

export function matrixRecords(matrix: Matrix): StreamRecord[] {
  return [
    ...matrix.characters.map((character) => ({ type: "character" as const, ...character })),
    ...matrix.charsets.map((charset) => ({ type: "charset" as const, ...charset })),
    ...matrix.taxa.map((taxon) => ({ type: "taxon" as const, ...taxon })),
  ];
}

/** A hash of all that an analysis depends on: the matrix without its labels, or failing that the trees and distances. */
export function datasetId(records: readonly StreamRecord[]): string {
  // Most commands never hash, and node:crypto is slow to load.
  const { createHash }: typeof import("node:crypto") = createRequire(import.meta.url)("node:crypto");
  const hash = createHash("sha256");
  const matrixPresent = records.some((record) => record.type === "taxon");
  for (const record of records) {
    if (record.type === "character") {
      const { number, kind, ordered, weight, excluded, symbols, steps } = record;
      hash.update(
        JSON.stringify([
          number,
          kind,
          ordered,
          weight,
          excluded ?? false,
          symbols,
          steps?.symbols,
          steps?.costs,
        ]),
      );
    } else if (record.type === "taxon") {
      hash.update(JSON.stringify([record.name, record.cells]));
      if (Object.keys(record.ranges ?? {}).length > 0) hash.update(JSON.stringify(record.ranges));
    } else if (matrixPresent) continue;
    else if (record.type === "tree") hash.update(record.newick);
    else if (record.type === "distance") hash.update(JSON.stringify([record.name, record.values]));
  }
  return hash.digest("hex").slice(0, 16);
}

export function createDataset(name: string, records: StreamRecord[]): Dataset {
  return { header: { type: "dataset", format: FORMAT, id: datasetId(records), name }, records };
}

/** The dataset with another matrix and the id to match. The caller drops the results that this makes false. */
export function withMatrix(dataset: Dataset, matrix: Matrix): Dataset {
  const others = dataset.records.filter(
    ({ type }) => type !== "character" && type !== "taxon" && type !== "charset",
  );
  const records = matrixRecords(matrix).concat(others);
  return { header: { ...dataset.header, id: datasetId(records) }, records };
}
