// Writes whole NEXUS files.
import { keepColumns } from "../../model/columns.js";
import { type Matrix, taxonNames } from "../../model/matrix.js";
import { type Reporter, silentReporter } from "../../model/reporter.js";
import type { DistanceRecord, TreeRecord } from "../../stream/records/index.js";
import { safeSpelling } from "../spellings.js";
import { withCommonSymbols } from "./alphabet.js";
import { warnOfLosses } from "./losses.js";
import { nameColumn, nexusToken } from "./names.js";
import { assumptionBlocks, withNamedSteps } from "./nexus-assumptions.js";
import { charactersBlock } from "./nexus-characters.js";
import { runsBy } from "./ranges.js";
import { taxaBlock, treesBlock } from "./trees.js";

export interface NexusOptions {
  /** Leave out the labels, at which MrBayes stops, and give step matrices names that need no quotes. */
  plain?: boolean;
}

function warnOfCaseClash(names: readonly string[], reporter: Reporter): void {
  const spellings = new Map(names.map((name) => [name.toLowerCase(), name]));
  const clash = names.find((name) => spellings.get(name.toLowerCase()) !== name);
  if (clash === undefined) return;
  reporter.warn(
    `"${clash}" and "${spellings.get(clash.toLowerCase())}" are one taxon to most NEXUS programs; --safe-names keeps them apart`,
  );
}

/** A NEXUS file of a matrix, and of trees on its taxa. */
export function* nexusFile(
  original: Matrix,
  trees: readonly TreeRecord[] = [],
  { plain = false }: NexusOptions = {},
  reporter: Reporter = silentReporter,
): Generator<string> {
  const { matrix, symbols } = withCommonSymbols(
    withNamedSteps(original, plain ? safeSpelling : String),
    reporter,
  );
  const taxa = taxonNames(matrix);
  warnOfCaseClash(taxa, reporter);
  if (plain)
    warnOfLosses(matrix, "NEXUS for MrBayes (--safe-names)", ["character labels", "state labels"], reporter);
  // One block cannot hold both measurements and states.
  const runs = runsBy(matrix, (character) => character.kind);
  yield "#NEXUS\n";
  if (runs.length > 1) yield taxaBlock(taxa);
  for (const [at, { key, positions }] of runs.entries()) {
    const part = keepColumns(matrix, positions);
    const title = runs.length > 1 ? `${key}_${at + 1}` : undefined;
    yield* charactersBlock(part, { symbols, labels: !plain, title });
    yield assumptionBlocks(part, title);
  }
  if (trees.length > 0) yield* treesBlock(trees, taxa);
}

export function* nexusDistances(rows: readonly DistanceRecord[]): Generator<string> {
  const names = rows.map((row) => row.name);
  const column = nameColumn(names.map(nexusToken));
  yield `#NEXUS\n${taxaBlock(names)}`;
  yield "\nBEGIN DISTANCES;\n  FORMAT TRIANGLE=BOTH DIAGONAL LABELS MISSING=?;\n  MATRIX\n";
  for (const [at, { values }] of rows.entries())
    yield `    ${column[at]}${values.map((value) => value ?? "?").join(" ")}\n`;
  yield "  ;\nEND;\n";
}
