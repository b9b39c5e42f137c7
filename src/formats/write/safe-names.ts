// Renames a whole dataset so that no name needs quotes.

import { nameKey } from "../../model/names.js";
import { parseNewick, renamedNewick } from "../../model/newick.js";
import type { Reporter } from "../../model/reporter.js";
import { tipNames } from "../../model/tree.js";
import type { Dataset } from "../../stream/dataset.js";
import type { StreamRecord } from "../../stream/records/index.js";
import { distinctSpellings, type Renaming, safeSpelling } from "../spellings.js";
import { renameTaxa } from "./names.js";

function taxaIn(record: StreamRecord, needTips: boolean): string[] {
  if (record.type === "taxon" || record.type === "fossil") return [record.name];
  if (record.type === "trim") return record.removed.filter((name) => !/^\d+$/.test(name));
  if (record.type === "tree") return needTips ? tipNames(parseNewick(record.newick)) : [];
  const isTaxonRow =
    record.type === "distance" && (record.by ?? "taxon") === "taxon" && record.node === undefined;
  return isTaxonRow ? [record.name] : [];
}

function renamed(record: StreamRecord, taxon: Renaming, set: Renaming): StreamRecord {
  switch (record.type) {
    case "taxon":
    case "fossil":
    case "distance":
    case "cluster":
    case "coordinates":
    case "range":
    case "member":
      return { ...record, name: taxon(record.name) };
    case "charset":
      return { ...record, name: set(record.name) };
    case "group":
    case "synapomorphy":
      return { ...record, taxa: record.taxa.map(taxon) };
    case "bremer":
      return {
        ...record,
        taxa: record.taxa.map(taxon),
        witness: record.witness && renamedNewick(record.witness, taxon),
      };
    case "rogue": {
      const places = record.places?.map((place) => ({ ...place, taxa: place.taxa.map(taxon) }));
      return { ...record, name: taxon(record.name), places };
    }
    case "trim":
      return { ...record, removed: record.removed.map(taxon) };
    case "tree":
      return {
        ...record,
        name: record.name && safeSpelling(record.name),
        newick: renamedNewick(record.newick, taxon),
      };
    default:
      return record;
  }
}

/** The dataset, for writing, with names that need no quotes in any program. */
export function withSafeNames(dataset: Dataset, reporter: Reporter): Dataset {
  const needTips = !dataset.records.some((record) => record.type === "taxon");
  const spellings = new Set(dataset.records.flatMap((record) => taxaIn(record, needTips)));
  const names = [
    ...new Map([...spellings].reverse().map((name) => [nameKey(name), name])).values(),
  ].reverse();
  const taxon = renameTaxa(names, safeSpelling, reporter);
  const setNames = dataset.records.flatMap((record) => (record.type === "charset" ? [record.name] : []));
  const set = distinctSpellings(setNames, safeSpelling);
  return { ...dataset, records: dataset.records.map((record) => renamed(record, taxon, set)) };
}
