// Prepares a dataset so that any thread can search it.

import { randomUUID } from "node:crypto";
import { DataError } from "../../model/errors.js";
import { taxonNames } from "../../model/matrix.js";
import { NameIndex } from "../../model/names.js";
import { outgroupPositions } from "../../model/outgroup.js";
import type { Reporter } from "../../model/reporter.js";
import { counted } from "../../model/wording.js";
import { type Dataset, matrixOf } from "../../stream/dataset.js";
import { codeMatrix } from "../characters/coding.js";
import { type Criterion, outgroupPosition } from "../criterion.js";
import { Engine } from "../engine/engine.js";
import { refuseIfTooLarge } from "../engine/install.js";
import { MOST_TAXA, type PackedMatrix, packMatrix } from "../engine/packing/pack.js";
import { type DemandOptions, demandsOf } from "./demands.js";
import type { Work } from "./work.js";

export interface ProblemOptions extends Criterion, DemandOptions {
  seed: number;
}

/** All that a thread needs in order to search a dataset. Plain data. */
export interface Problem {
  /** Lets a thread see that it already has an engine for this. */
  key: string;
  datasetId: string;
  seed: number;
  names: string[];
  characterCount: number;
  packed: PackedMatrix;
  /** The constraint and the groups forced and forbidden, as the user gave them. */
  demands: string[];
  /** The outgroup, if it has several taxa. */
  wideOutgroup?: string;
}

export function problemOf(
  dataset: Dataset,
  options: ProblemOptions,
  reporter: Reporter,
  keepSingletons = false,
): Problem {
  const matrix = matrixOf(dataset);
  const names = taxonNames(matrix);
  const { name, id } = dataset.header;
  if (names.length < 3 || names.length > MOST_TAXA) {
    throw new DataError(
      `dataset "${name}" has ${counted(names.length, "taxon", "taxa")}; a search takes from 3 to ${MOST_TAXA}`,
    );
  }
  const coded = codeMatrix(matrix, options, reporter);
  if (coded.length === 0) {
    throw new DataError(
      `dataset "${name}" has no character for parsimony: all are excluded, or are continuous and need --continuous raw or rescale`,
    );
  }
  const { outgroup } = options;
  const taxa = new NameIndex(names);
  const root = outgroupPosition(options, names);
  const { required, forbidden, named } = demandsOf(options, taxa);
  const packed = {
    ...packMatrix(coded, names.length, options, { root, constraint: required, keepSingletons }),
    forbidden,
  };
  refuseIfTooLarge(packed);
  return {
    key: randomUUID(),
    datasetId: id,
    seed: options.seed,
    names,
    characterCount: matrix.characters.length,
    packed,
    demands: named,
    wideOutgroup: outgroup && outgroupPositions(outgroup, taxa).length > 1 ? outgroup : undefined,
  };
}

let spare: { key: string; engine: Engine } | undefined;

/**
 * Lends `use` an engine for the problem, with the true weights and whole TBR. Each thread keeps its last one, since
 * it will mostly be asked for again.
 */
export function* withEngine<Result>(problem: Problem, use: (engine: Engine) => Work<Result>): Work<Result> {
  const engine = spare?.key === problem.key ? spare.engine : new Engine(problem.packed, true);
  spare = undefined;
  engine.useCharacters();
  engine.kernel.muteWeightless(false);
  engine.useSwap("tbr");
  engine.useHorizon(0);
  engine.kernel.endCollecting();
  engine.forbidAlso(undefined);
  const result = yield* use(engine);
  spare = { key: problem.key, engine };
  return result;
}
