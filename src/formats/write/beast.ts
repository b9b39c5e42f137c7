// Writes partitions as BEAUti takes them.
import { GAP, MISSING, STANDARD_SYMBOLS } from "../../model/cells.js";
import { keepColumns } from "../../model/columns.js";
import { DataError } from "../../model/errors.js";
import type { Matrix } from "../../model/matrix.js";
import { type Reporter, silentReporter } from "../../model/reporter.js";
import { safeSpelling } from "../spellings.js";
import { alphabetSize } from "./alphabet.js";
import { beastCharacters, MOST_STATES } from "./beast-characters.js";
import { warnOfCharacters, warnOfLosses } from "./losses.js";
import { withSpelling } from "./names.js";
import { charactersBlock } from "./nexus-characters.js";
import { HOW_TO_CLUSTER, type PartitionedMatrix } from "./partitions.js";
import { positionsBy } from "./ranges.js";
import type { SetStyle } from "./rows.js";

/** One output. `part` goes into the file's name where a dataset makes several. */
export interface ExportedFile {
  part?: string;
  text: Iterable<string>;
}

/** BEAST refuses (01). In a likelihood a gap is missing data, so a cell that may be one says nothing. */
const beastSet: SetStyle = (states) => (states.includes(GAP) ? MISSING : `{${states}}`);

/** BEAST knows no doubled quote, and finds comments and the matrix's end even within quotes. */
function beastName(name: string): string {
  return /['[\];]/.test(name) ? safeSpelling(name) : name;
}

function* alignment(matrix: Matrix): Generator<string> {
  const symbols = STANDARD_SYMBOLS.slice(0, alphabetSize(matrix));
  yield "#NEXUS\n";
  yield* charactersBlock(matrix, { symbols, labels: true, setStyle: beastSet });
}

/** An alignment for each cluster, as BEAUti imports them. Sequence data in a cluster gets a file of its own. */
export function beastFiles(
  { matrix: original, clusters }: PartitionedMatrix,
  reporter: Reporter = silentReporter,
): ExportedFile[] {
  if (clusters === undefined) {
    throw new DataError(
      `--to beast writes a file for each cluster of characters, and there are none; make them with ${HOW_TO_CLUSTER}`,
    );
  }
  const unclustered = original.characters.map((character, position) =>
    clusters[position] === undefined ? { ...character, excluded: true } : character,
  );
  const matrix = withSpelling(
    beastCharacters({ ...original, characters: unclustered }, reporter),
    beastName,
    reporter,
  );
  const parts = positionsBy(matrix, ({ kind, excluded, datatype }, position) =>
    kind === "continuous" || excluded
      ? undefined
      : `part${clusters[position]}${datatype === undefined ? "" : `_${datatype}`}`,
  );
  const written = new Set([...parts.values()].flat());
  if (written.size === 0) throw new DataError("no cluster has a discrete character that is not excluded");
  const leftOut = matrix.characters.filter((_, position) => !written.has(position));
  warnOfCharacters(
    reporter,
    leftOut,
    (which) =>
      `leaving out ${which}: excluded, continuous, in no cluster or of more than ${MOST_STATES} states`,
  );
  const characters = original.characters.filter((_, position) => written.has(position));
  warnOfLosses(
    { ...original, characters },
    "an alignment for BEAUti",
    ["ordering", "weights", "step matrices"],
    reporter,
  );
  return [...parts]
    .sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true }))
    .map(([part, positions]) => ({ part, text: alignment(keepColumns(matrix, positions)) }));
}
