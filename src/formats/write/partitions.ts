// Divides a matrix by its characters' clusters.
import { DataError } from "../../model/errors.js";
import type { Character, Matrix } from "../../model/matrix.js";
import type { Reporter } from "../../model/reporter.js";
import { counted } from "../../model/wording.js";
import { type Dataset, hasMatrix, matrixOf, recordsOf } from "../../stream/dataset.js";
import { clustersAreOfCharacters } from "../../stream/stale.js";
import { warnOfCharacters } from "./losses.js";

/** A matrix that the user named in place of the stream's. */
export interface OtherMatrix {
  source: string;
  matrix: Matrix;
}

export interface PartitionedMatrix {
  matrix: Matrix;
  /** Each character's cluster, undefined for one that was not clustered. Absent where the stream has no clusters. */
  clusters?: (number | undefined)[];
}

export const HOW_TO_CLUSTER = "mx-dist --by character --metric gower | mx-cluster";

function clustersByNumber(dataset: Dataset): Map<number, number> | undefined {
  const records = recordsOf(dataset, "cluster");
  if (records.length === 0) return undefined;
  if (!clustersAreOfCharacters(dataset)) {
    throw new DataError(
      `the clusters of dataset "${dataset.header.name}" are not of characters; partitions come from ${HOW_TO_CLUSTER}`,
    );
  }
  return new Map(records.map(({ name, cluster }) => [Number(name), cluster]));
}

/** How many characters the file had before mx-select dropped any. */
function originalWidth(dataset: Dataset, numbers: readonly number[]): number {
  const dropped = recordsOf(dataset, "run").flatMap(
    (run) => (run.result?.droppedCharacters as number[] | undefined) ?? [],
  );
  return [...numbers, ...dropped].reduce((a, b) => Math.max(a, b), 0);
}

/** For each character of the other matrix, its number in the stream. */
function matchingNumbers(
  dataset: Dataset,
  numbers: readonly number[],
  { source, matrix }: OtherMatrix,
): readonly number[] {
  const width = originalWidth(dataset, numbers);
  if (matrix.characters.length === width) return matrix.characters.map(({ number }) => number);
  if (matrix.characters.length === numbers.length) return numbers;
  const before = width === numbers.length ? "" : ` (${width} before some were dropped)`;
  throw new DataError(
    `${source} has ${counted(matrix.characters.length, "character")}, but the stream has ${numbers.length}${before}; ` +
      "--matrix needs the same characters in the same order",
  );
}

/** Ordering that the user changed along the pipeline holds for the other matrix too. */
function withStreamOrdering(
  dataset: Dataset,
  matrix: Matrix,
  twins: readonly (Character | undefined)[],
): Matrix {
  const reordered = recordsOf(dataset, "run").some(
    ({ tool, options }) =>
      options.by !== "character" &&
      tool !== "mx-read" &&
      (options.ordered ?? options.unordered) !== undefined,
  );
  if (!reordered) return matrix;
  const characters = matrix.characters.map((character, position) => {
    const twin = twins[position];
    return twin === undefined || twin.steps
      ? character
      : { ...character, ordered: twin.ordered, steps: undefined };
  });
  return { ...matrix, characters };
}

/** The stream's clusters of characters, laid over its own matrix or over another with the same characters. */
export function partitionedMatrix(
  dataset: Dataset,
  other: OtherMatrix | undefined,
  reporter: Reporter,
): PartitionedMatrix {
  const clusterOf = clustersByNumber(dataset);
  if (other === undefined) {
    const matrix = matrixOf(dataset);
    return { matrix, clusters: clusterOf && matrix.characters.map(({ number }) => clusterOf.get(number)) };
  }
  if (clusterOf === undefined) {
    throw new DataError(
      `--matrix applies partitions, and dataset "${dataset.header.name}" has none; make them with ${HOW_TO_CLUSTER}`,
    );
  }
  const own = new Map(
    (hasMatrix(dataset) ? matrixOf(dataset).characters : []).map((character) => [
      character.number,
      character,
    ]),
  );
  const numbers = matchingNumbers(dataset, [...(own.size > 0 ? own : clusterOf).keys()], other);
  const twins = numbers.map((number) => own.get(number));
  const relabelled = other.matrix.characters.filter(
    ({ label }, position) => label && (twins[position]?.label ?? label) !== label,
  );
  warnOfCharacters(
    reporter,
    relabelled,
    (which) =>
      `${other.source} has other labels than the stream for ${which}; check that they are the same characters`,
  );
  return {
    matrix: withStreamOrdering(dataset, other.matrix, twins),
    clusters: numbers.map((number) => clusterOf.get(number)),
  };
}
