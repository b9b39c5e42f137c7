// Lets a reduced consensus count support in the replicates as mx-boot pruned them.
import { NameIndex } from "../model/names.js";
import { parseNewick, quoteName } from "../model/newick.js";
import { tipNames } from "../model/tree.js";
import { type Dataset, treesOf } from "../stream/dataset.js";

/**
 * Each replicate's `reduced` tree takes the place of its `newick`, with the taxa that it lacks put back at the root
 * to be pruned like any others. Unless all those are among `rogues`, the dataset stays as it is.
 */
export function withReducedReplicates(dataset: Dataset, rogues: readonly string[]): Dataset {
  const [first] = treesOf(dataset, "replicate");
  if (first?.reduced === undefined || rogues.length === 0) return dataset;
  const [kept, pruned] = [new NameIndex(tipNames(parseNewick(first.reduced))), new NameIndex(rogues)];
  const lacking = tipNames(parseNewick(first.newick)).filter((name) => !kept.has(name));
  if (!lacking.every((name) => pruned.has(name))) return dataset;
  const atRoot = lacking.map((name) => `,${quoteName(name)}`).join("");
  const records = dataset.records.map((record) =>
    record.type === "tree" && record.reduced !== undefined
      ? { ...record, newick: `${record.reduced.slice(0, -2)}${atRoot});` }
      : record,
  );
  return { ...dataset, records };
}
