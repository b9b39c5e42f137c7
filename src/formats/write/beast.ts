// Writes partitions as BEAUti takes them.
import { keepColumns } from "../../model/columns.js";
import { DataError } from "../../model/errors.js";
import type { Matrix } from "../../model/matrix.js";
import { type Reporter, silentReporter } from "../../model/reporter.js";
import { withCommonSymbols } from "./alphabet.js";
import { warnOfCharacters, warnOfLosses } from "./losses.js";
import { gaplessSet } from "./mrbayes.js";
import { charactersBlock } from "./nexus-characters.js";
import { HOW_TO_CLUSTER, type PartitionedMatrix } from "./partitions.js";
import { positionsBy } from "./ranges.js";

/** One output. `part` goes into the file's name where a dataset makes several. */
export interface ExportedFile {
  part?: string;
  text: Iterable<string>;
}

function* alignment(part: Matrix, reporter: Reporter): Generator<string> {
  const { matrix, symbols } = withCommonSymbols(part, reporter);
  yield "#NEXUS\n";
  yield* charactersBlock(matrix, { symbols, labels: false, setStyle: gaplessSet });
}

/** An alignment for each cluster, as BEAUti imports them. Sequence data in a cluster gets a file of its own. */
export function beastFiles(
  { matrix, clusters }: PartitionedMatrix,
  reporter: Reporter = silentReporter,
): ExportedFile[] {
  if (clusters === undefined) {
    throw new DataError(
      `--to beast writes a file for each cluster of characters, and there are none; make them with ${HOW_TO_CLUSTER}`,
    );
  }
  const parts = positionsBy(matrix, ({ kind, excluded, datatype }, position) =>
    kind === "continuous" || excluded || clusters[position] === undefined
      ? undefined
      : `part${clusters[position]}${datatype === undefined ? "" : `_${datatype}`}`,
  );
  const written = new Set([...parts.values()].flat());
  if (written.size === 0) throw new DataError("no cluster has a discrete character that is not excluded");
  const leftOut = matrix.characters.filter((_, position) => !written.has(position));
  warnOfCharacters(
    reporter,
    leftOut,
    (which) => `leaving out ${which}: excluded, continuous or in no cluster`,
  );
  const characters = matrix.characters.filter((_, position) => written.has(position));
  warnOfLosses(
    { ...matrix, characters },
    "an alignment for BEAUti",
    ["ordering", "weights", "step matrices"],
    reporter,
  );
  return [...parts]
    .sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }))
    .map(([part, positions]) => ({ part, text: alignment(keepColumns(matrix, positions), reporter) }));
}
