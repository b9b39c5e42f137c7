// Applies a selection to a dataset.

import { recodeMatrix } from "../model/columns.js";
import { DataError } from "../model/errors.js";
import { taxonNames } from "../model/matrix.js";
import { NameIndex } from "../model/names.js";
import { type Reporter, silentReporter } from "../model/reporter.js";
import {
  type Dataset,
  datasetId,
  hasMatrix,
  matrixOf,
  recordsOf,
  treesOf,
  withMatrix,
} from "../stream/dataset.js";
import type { DistanceRecord, StreamRecord } from "../stream/records/index.js";
import { clustersAreOfCharacters, withCharacterSettings, withoutMatrixResults } from "../stream/stale.js";
import { taxaOfTrees } from "../stream/tree-taxa.js";
import { withKeptCharacters, withRecodedStates } from "./character-records.js";
import { applyLists, dropSparseTaxa, filterCharacters, namedTaxa } from "./filters.js";
import { tidyCharacterList } from "./lists.js";
import { withoutTaxa } from "./prune.js";
import { blankSets, translations } from "./recode.js";
import { rerootDataset } from "./reroot.js";
import type { Selection } from "./selection.js";

export interface Selected {
  dataset: Dataset;
  /** How many remain. */
  taxa: number;
  characters: number;
  droppedTaxa: string[];
  /** By number. */
  droppedCharacters: number[];
  /** If one was asked for, in the spelling of the dataset. */
  outgroup?: string;
}

function without<Item>(all: readonly Item[], kept: readonly Item[]): Item[] {
  const staying = new Set(kept);
  return all.filter((item) => !staying.has(item));
}

function withoutDropped(
  records: readonly StreamRecord[],
  dropped: NameIndex,
  reporter: Reporter,
): StreamRecord[] {
  return withoutTaxa(records, dropped, reporter).filter(
    (record) => !((record.type === "range" || record.type === "member") && dropped.has(record.name)),
  );
}

function selectFromMatrix(original: Dataset, selection: Selection, reporter: Reporter): Selected {
  const { ordered, unordered, weight } = selection;
  const settled = withCharacterSettings(original, {
    ordered: ordered && tidyCharacterList(ordered),
    unordered: unordered && tidyCharacterList(unordered),
    weight: weight?.map(tidyCharacterList),
  });
  const whole = matrixOf(settled);
  const listed = applyLists(whole, selection);
  const blanked = blankSets(listed, selection);
  const kept = filterCharacters(dropSparseTaxa(blanked, selection), selection);
  const [numbersBefore, numbersAfter] = [whole, kept].map(({ characters }) =>
    characters.map(({ number }) => number),
  );
  const droppedTaxa = without(taxonNames(whole), taxonNames(kept));
  const droppedCharacters = without(numbersBefore, numbersAfter);
  const recodings = selection.translate ? translations(kept) : [];

  const cellsChanged = droppedTaxa.length > 0 || blanked !== listed || recodings.length > 0;
  let dataset = settled;
  if (cellsChanged || droppedCharacters.length > 0) {
    const keepsClusters = !cellsChanged && clustersAreOfCharacters(settled);
    dataset = withoutMatrixResults(
      withMatrix(settled, recodeMatrix(kept, recodings)),
      ({ type }) => keepsClusters && type === "cluster",
    );
  }
  let { records } = dataset;
  if (droppedCharacters.length > 0) records = withKeptCharacters(records, whole.characters, kept.characters);
  if (recodings.length > 0) records = withRecodedStates(records, recodings);
  if (droppedTaxa.length > 0) records = withoutDropped(records, new NameIndex(droppedTaxa), reporter);
  return {
    dataset: { ...dataset, records },
    taxa: kept.taxa.length,
    characters: kept.characters.length,
    droppedTaxa,
    droppedCharacters,
  };
}

/** Distances that no matrix stands behind are the data, so they lose rows and columns and are not dropped. */
function remainingDistances(rows: readonly DistanceRecord[], dropped: NameIndex): DistanceRecord[] {
  const stays = rows.map(({ name }) => !dropped.has(name));
  const pick = <Value>(values: readonly Value[]): Value[] => values.filter((_, at) => stays[at]);
  return pick(rows).map((row) => ({
    ...row,
    values: pick(row.values),
    comparable: row.comparable && pick(row.comparable),
  }));
}

function selectWithoutMatrix(dataset: Dataset, selection: Selection, reporter: Reporter): Selected {
  const rows = recordsOf(dataset, "distance").filter(({ by = "taxon" }) => by === "taxon");
  const inRows = new NameIndex(rows.map(({ name }) => name));
  const names = [...inRows.names, ...taxaOfTrees(treesOf(dataset)).filter((name) => !inRows.has(name))];
  if (names.length === 0)
    throw new DataError(`dataset "${dataset.header.name}" has no matrix, trees or distances to select from`);
  const kept = namedTaxa(names, selection, rows.length > 0 ? "the distances" : "the trees").map(
    (at) => names[at],
  );
  const droppedTaxa = without(names, kept);
  const result = { taxa: kept.length, characters: 0, droppedTaxa, droppedCharacters: [] };
  if (droppedTaxa.length === 0) return { dataset, ...result };
  const dropped = new NameIndex(droppedTaxa);
  const records = [
    ...remainingDistances(rows, dropped),
    ...withoutDropped(withoutMatrixResults(dataset).records, dropped, reporter),
  ];
  return { dataset: { header: { ...dataset.header, id: datasetId(records) }, records }, ...result };
}

function needsMatrix(selection: Selection): boolean {
  const { characters, dropCharacters, ordered, unordered, maxMissing, maxMissingCharacters, states } =
    selection;
  const { weight, variable, informative, translate, polymorphism, uncertainty } = selection;
  return (
    (characters ?? dropCharacters ?? ordered ?? unordered ?? maxMissing ?? maxMissingCharacters ?? states) !==
      undefined ||
    Boolean(weight?.length || variable || informative || translate) ||
    [polymorphism, uncertainty].includes("missing")
  );
}

/** Applies a selection to a dataset, drops the results that it makes false, and keeps the rest in step. */
export function selectFrom(
  dataset: Dataset,
  selection: Selection,
  reporter: Reporter = silentReporter,
): Selected {
  const select = hasMatrix(dataset) || needsMatrix(selection) ? selectFromMatrix : selectWithoutMatrix;
  const selected = select(dataset, selection, reporter);
  if (selection.outgroup === undefined) return selected;
  return { ...selected, ...rerootDataset(selected.dataset, selection.outgroup, reporter) };
}
