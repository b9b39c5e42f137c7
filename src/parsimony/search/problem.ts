// Prepares a dataset so that any thread can search it.
import { randomUUID } from "node:crypto";
import { DataError } from "../../model/errors.js";
import { taxonNames } from "../../model/matrix.js";
import { NameIndex } from "../../model/names.js";
import { parseNewick } from "../../model/newick.js";
import { randomFor } from "../../model/random.js";
import type { Reporter } from "../../model/reporter.js";
import { tipPositions } from "../../model/splits.js";
import { type TreeNode, tipNames } from "../../model/tree.js";
import { counted } from "../../model/wording.js";
import { type Dataset, latestTrees, matrixOf, treesOf } from "../../stream/dataset.js";
import { codeMatrix } from "../characters/coding.js";
import { type Criterion, outgroupPosition } from "../criterion.js";
import { Engine } from "../engine/engine.js";
import { refuseIfTooLarge } from "../engine/install.js";
import { MOST_TAXA, type PackedMatrix, packMatrix } from "../engine/packing/pack.js";
import { type Shape, shapeOf } from "../engine/shape.js";
import { meetsConstraint, requiredGroups } from "./constraint.js";
import type { Work } from "./work.js";

export interface ProblemOptions extends Criterion {
  seed: number;
  /** Trees must have its groups. It may omit taxa, and be partly resolved. */
  constraint?: TreeNode;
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
  const packed = packMatrix(coded, names.length, options, {
    root: outgroupPosition(options, names),
    constraint: options.constraint && requiredGroups(options.constraint, new NameIndex(names)),
    keepSingletons,
  });
  refuseIfTooLarge(packed);
  return {
    key: randomUUID(),
    datasetId: id,
    seed: options.seed,
    names,
    characterCount: matrix.characters.length,
    packed,
  };
}

/** The stream's best trees, or else its latest, as shapes to start from. Polytomies are resolved at random. */
export function startingShapes(
  dataset: Dataset,
  problem: Problem,
  constraint: TreeNode | undefined,
  flag: string,
): Shape[] {
  const best = treesOf(dataset, "best");
  const records = best.length > 0 ? best : latestTrees(dataset);
  if (records.length === 0) {
    throw new DataError(
      `${flag} starts from the trees in the stream, and dataset "${dataset.header.name}" has none; ` +
        "run mx-search first, or give a tree file to mx-read",
    );
  }
  const taxa = new NameIndex(problem.names);
  const random = randomFor(problem.seed, problem.datasetId, "polytomies");
  return records.map((record, index) => {
    const tree = parseNewick(record.resolved ?? record.newick);
    const source = `starting tree ${index + 1}`;
    tipPositions(tipNames(tree), taxa, source, "the matrix");
    if (constraint !== undefined && !meetsConstraint(tree, constraint)) {
      throw new DataError(
        `${source} lacks a group of the constraint; search without ${flag}, or without --constraint`,
      );
    }
    return shapeOf(tree, taxa, problem.packed.root, random);
  });
}

let spare: { key: string; engine: Engine } | undefined;

/** Lends `use` an engine for the problem. Each thread keeps its last one, since it will mostly be asked for again. */
export function* withEngine<Result>(problem: Problem, use: (engine: Engine) => Work<Result>): Work<Result> {
  const engine = spare?.key === problem.key ? spare.engine : new Engine(problem.packed);
  spare = undefined;
  const result = yield* use(engine);
  spare = { key: problem.key, engine };
  return result;
}
