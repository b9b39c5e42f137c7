// Writes a file that MrBayes runs.
import { GAP, MISSING, STANDARD_SYMBOLS } from "../../model/cells.js";
import { distinctCells, recodeMatrix, statesIn } from "../../model/columns.js";
import { DataError } from "../../model/errors.js";
import type { Character, Matrix } from "../../model/matrix.js";
import { parseNewick } from "../../model/newick.js";
import { type Reporter, silentReporter } from "../../model/reporter.js";
import { isTip, preorder } from "../../model/tree.js";
import type { TreeRecord } from "../../stream/records/index.js";
import { safeSpelling } from "../spellings.js";
import { alphabetSize, blanked, fitToAlphabet, isMorphology } from "./alphabet.js";
import { isRenumbered, warnOfCharacters, warnOfLosses } from "./losses.js";
import { withSpelling } from "./names.js";
import { charactersBlock } from "./nexus-characters.js";
import type { PartitionedMatrix } from "./partitions.js";
import { charsetPositions, nexusList, positionsBy, positionsWhere } from "./ranges.js";
import { charactersWithSets, nexusSet, type SetStyle } from "./rows.js";

const MOST_STATES = 10;
const MOST_ORDERED_STATES = 6;
const PARTITION_NAME = "clusters";
const OWN_NAMES = /^(clusters|(morph|dna|rna|protein)_(p\d+|excluded))$/i;

/** In a likelihood a gap is missing data, so a cell that may be one says nothing. */
const gaplessSet: SetStyle = (states, polymorphic) =>
  states.includes(GAP) ? MISSING : nexusSet(states, polymorphic);

/** MrBayes stops at a polytomy, a node label or a branch below the root. */
export function mrBayesReadsTree(tree: TreeRecord): boolean {
  const root = parseNewick(tree.newick);
  const isPlain = (node: typeof root): boolean =>
    node.name === undefined && (node.children.length === 2 || (node === root && node.children.length === 3));
  return root.length === undefined && preorder(root).every((node) => isTip(node) || isPlain(node));
}

/** Whether MrBayes can read the cells as they stand. */
export function mrBayesReadsMatrix(matrix: Matrix): boolean {
  const hasStates = ({ kind, symbols, datatype }: Character): boolean =>
    kind === "discrete" && (datatype !== undefined || !/\D/.test(symbols ?? ""));
  return (
    matrix.characters.every(hasStates) &&
    alphabetSize(matrix) <= MOST_STATES &&
    charactersWithSets(matrix, (cell) => cell.includes(GAP)).length === 0
  );
}

function withoutContinuous(matrix: Matrix, reporter: Reporter): Matrix {
  const continuous = matrix.characters.filter(({ kind }) => kind === "continuous");
  warnOfCharacters(
    reporter,
    continuous,
    (which) => `MrBayes has no continuous model: writing as missing and excluded ${which}`,
  );
  return recodeMatrix(
    matrix,
    matrix.characters.map((character) => (character.kind === "continuous" ? blanked(character) : undefined)),
  );
}

function orderedPositions(matrix: Matrix, reporter: Reporter): number[] {
  const cells = distinctCells(matrix);
  const asked = positionsWhere(
    matrix,
    (character) => character.ordered && isMorphology(character) && !character.steps,
  );
  const fits = (position: number): boolean => Math.max(...statesIn(cells[position])) < MOST_ORDERED_STATES;
  warnOfCharacters(
    reporter,
    asked.filter((position) => !fits(position)).map((position) => matrix.characters[position]),
    (which) => `MrBayes orders states 0 to ${MOST_ORDERED_STATES - 1} only: leaving unordered ${which}`,
  );
  return asked.filter(fits);
}

/** Every character must be in a subset, a subset holds one kind of data, and none may be wholly excluded. */
function partitionCommands(matrix: Matrix, clusters: readonly (number | undefined)[]): string[] {
  const prefix = (character: Character): string => character.datatype ?? "morph";
  const sets = positionsBy(matrix, (character, position) =>
    character.excluded ? `${prefix(character)}_excluded` : `${prefix(character)}_p${clusters[position]}`,
  );
  const names = [...sets.keys()].sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  const subsets = names.filter((name) => !name.endsWith("_excluded"));
  for (const name of names.filter((name) => name.endsWith("_excluded"))) {
    const host = subsets.findIndex((subset) => subset.startsWith(name.replace("excluded", "")));
    if (host < 0) {
      throw new DataError(
        `none of the ${name.split("_")[0]} characters is in a cluster, which MrBayes cannot run; drop them with mx-select`,
      );
    }
    subsets[host] += ` ${name}`;
  }
  return [
    ...names.map((name) => `charset ${name} = ${nexusList(sets.get(name) as number[])}`),
    `partition ${PARTITION_NAME} = ${subsets.length}: ${subsets.join(", ")}`,
    `set partition = ${PARTITION_NAME}`,
  ];
}

function mrBayesBlock({ matrix, clusters }: PartitionedMatrix, reporter: Reporter): string {
  const ordered = orderedPositions(matrix, reporter);
  const excluded = positionsWhere(matrix, (character) => character.excluded);
  const ownSets = charsetPositions(matrix).filter(
    ({ name }) => clusters === undefined || !OWN_NAMES.test(name),
  );
  const commands = [
    ...(ordered.length > 0 ? [`ctype ordered: ${nexusList(ordered)}`] : []),
    ...ownSets.map(({ name, positions }) => `charset ${name} = ${nexusList(positions)}`),
    ...(clusters === undefined ? [] : partitionCommands(matrix, clusters)),
    ...(excluded.length > 0 ? [`exclude ${nexusList(excluded)}`] : []),
    // MrBayes 3.2.7 applies ctype only when a later lset or prset runs. This one changes no setting.
    ...(ordered.length > 0 ? ["lset applyto=(all)"] : []),
  ];
  return `BEGIN MRBAYES;\n${commands.map((command) => `  ${command};\n`).join("")}END;\n`;
}

function withUnclusteredExcluded({ matrix, clusters }: PartitionedMatrix, reporter: Reporter): Matrix {
  if (clusters === undefined) return matrix;
  const unclustered = matrix.characters.filter(
    (character, position) => clusters[position] === undefined && !character.excluded,
  );
  warnOfCharacters(reporter, unclustered, (which) => `excluding ${which}, in no cluster`);
  const characters = matrix.characters.map((character, position) =>
    clusters[position] === undefined ? { ...character, excluded: true } : character,
  );
  return { ...matrix, characters };
}

/** A file that MrBayes executes: the matrix, then a block with its ordering and partition. The model is the user's to add. */
export function* mrBayesFile(
  partitioned: PartitionedMatrix,
  { blockOnly = false } = {},
  reporter: Reporter = silentReporter,
): Generator<string> {
  const discrete = withoutContinuous(withUnclusteredExcluded(partitioned, reporter), reporter);
  const matrix = withSpelling(
    fitToAlphabet(discrete, MOST_STATES, "MrBayes", reporter),
    safeSpelling,
    blockOnly ? silentReporter : reporter,
  );
  if (matrix.characters.every(({ excluded }) => excluded))
    throw new DataError("there is no character that MrBayes could analyse");
  warnOfLosses(matrix, "MrBayes", ["weights", "step matrices"], reporter);
  const block = mrBayesBlock({ matrix, clusters: partitioned.clusters }, reporter);
  if (blockOnly && isRenumbered(matrix)) {
    reporter.warn(
      `the block numbers the ${matrix.characters.length} remaining characters from 1; ` +
        "to paste it into the file as it was before mx-select, name that file with --matrix",
    );
  }
  if (!blockOnly) {
    yield "#NEXUS\n";
    yield* charactersBlock(matrix, {
      symbols: STANDARD_SYMBOLS.slice(0, alphabetSize(matrix)),
      labels: false,
      setStyle: gaplessSet,
    });
    yield "\n";
  }
  yield block;
}
