// Adds scores to a dataset's trees.

import { DataError } from "../../model/errors.js";
import { parseNewick } from "../../model/newick.js";
import { type Reporter, silentReporter } from "../../model/reporter.js";
import type { TreeNode } from "../../model/tree.js";
import { counted, listed } from "../../model/wording.js";
import { requireTrees } from "../../stream/choose-trees.js";
import { type Dataset, matrixOf, treesOf } from "../../stream/dataset.js";
import type { TreeRecord } from "../../stream/records/index.js";
import { withoutScore } from "../../stream/stale.js";
import { type Criterion, outgroupPosition } from "../criterion.js";
import { indicesOf } from "./indices.js";
import { type TreeScore, TreeScorer } from "./tree-scorer.js";

export interface ScoreOptions {
  /** Add `lengths` and `characterIndices`. */
  perCharacter?: boolean;
  reporter?: Reporter;
}

/** How messages name the tree that comes `number`th in its dataset. */
export function treeSource({ name }: TreeRecord, number: number): string {
  return name === undefined ? `tree ${number}` : `tree ${number} ("${name}")`;
}

export function parseTree(newick: string, source: string): TreeNode {
  try {
    return parseNewick(newick);
  } catch (error) {
    throw error instanceof DataError ? new DataError(`${source}: ${error.message}`) : error;
  }
}

function characterFields({ characters }: TreeScore): Pick<TreeRecord, "lengths" | "characterIndices"> {
  const fitted = characters.map((steps) => (steps?.length === Infinity ? null : steps));
  const indices = fitted.map((steps) => steps && indicesOf([{ ...steps, weight: 1 }]));
  const column = (index: "ci" | "ri" | "rc"): (number | null)[] => indices.map((of) => of?.[index] ?? null);
  return {
    lengths: fitted.map((steps) => steps?.length ?? null),
    characterIndices: { ci: column("ci"), ri: column("ri"), rc: column("rc") },
  };
}

/** The record with this score in place of any earlier one. */
export function withScore(record: TreeRecord, result: TreeScore, perCharacter: boolean): TreeRecord {
  const { score, ci, ri, rc } = result;
  return {
    ...withoutScore(record),
    ...(score === Infinity ? { ci: null, ri: null, rc: null } : { score, ci, ri, rc }),
    ...(perCharacter ? characterFields(result) : {}),
  };
}

/** The dataset with a score and indices on every tree. */
export function scoreTrees(dataset: Dataset, criterion: Criterion, options: ScoreOptions = {}): Dataset {
  const { perCharacter = false, reporter = silentReporter } = options;
  const scorer = new TreeScorer(matrixOf(dataset), criterion, reporter);
  const total = requireTrees(dataset).length;
  const outgroup = outgroupPosition(criterion, scorer.names.names);
  const partial: number[] = [];
  const withoutOutgroup: number[] = [];
  const forbidden: number[] = [];
  const forbidding = new Set<number>();
  let number = 0;

  const records = dataset.records.map((record) => {
    if (record.type !== "tree") return record;
    const source = treeSource(record, ++number);
    reporter.progress({ fraction: (number - 1) / total, text: `tree ${number} of ${total}` });
    const result = scorer.score(parseTree(record.resolved ?? record.newick, source), source);
    if (result.taxa.length < scorer.matrix.taxa.length) partial.push(number);
    if (scorer.needsRoot && !result.taxa.includes(outgroup)) withoutOutgroup.push(number);
    if (result.forbidding.length > 0) forbidden.push(number);
    for (const character of result.forbidding) forbidding.add(character);
    return withScore(record, result, perCharacter);
  });

  const trees = (numbers: number[]): string => `${counted(numbers.length, "tree")} (${listed(numbers)})`;
  if (partial.length > 0) reporter.notice(`scored on only some of the matrix's taxa: ${trees(partial)}`);
  if (withoutOutgroup.length > 0) {
    const name = scorer.names.names[outgroup];
    reporter.warn(`rooted on the first taxon present, for lack of "${name}": ${trees(withoutOutgroup)}`);
  }
  if (forbidden.length > 0) {
    reporter.warn(
      `no score for ${trees(forbidden)}: every reconstruction needs a change that is forbidden by the step ` +
        `matrix of ${counted(forbidding.size, "character")} (${listed([...forbidding].sort((a, b) => a - b))})`,
    );
  }
  return { ...dataset, records };
}

/** One line on a scored dataset: "3 trees, scoring 624 to 630". */
export function scoreSummary(dataset: Dataset): string {
  const trees = treesOf(dataset);
  const scores = trees.flatMap(({ score }) => score ?? []).sort((a, b) => a - b);
  const range = [...new Set([scores[0], scores.at(-1)])].join(" to ");
  return `${counted(trees.length, "tree")}, ${scores.length > 0 ? `scoring ${range}` : "with no score"}`;
}
