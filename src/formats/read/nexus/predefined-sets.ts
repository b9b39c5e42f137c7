// The sets of characters that PAUP* knows without a CHARSET, as in "exclude uninf".
import { isInformative } from "../../../model/informative.js";
import { columnStates, type Matrix } from "../../../model/matrix.js";

type Membership = (matrix: Matrix, position: number) => boolean;

const cellsOf = (matrix: Matrix, position: number): ReturnType<typeof columnStates> =>
  matrix.characters[position].kind === "discrete" ? columnStates(matrix, position) : [];

/** PAUP* reads gaps as missing, and a cell with several states as any one of them. */
function isConstant(matrix: Matrix, position: number): boolean {
  const sets = cellsOf(matrix, position).flatMap(({ states, gap, missing }) =>
    gap || missing ? [] : [states],
  );
  if (sets.length === 0) return matrix.characters[position].kind === "discrete";
  return sets[0].some((state) => sets.every((set) => set.includes(state)));
}

const SETS: [name: RegExp, holds: Membership][] = [
  [/^uninf(orm(ative)?)?$/, (matrix, position) => !isInformative(matrix, position, "missing")],
  [/^const(ant)?$/, isConstant],
  [/^gapped$/, (matrix, position) => cellsOf(matrix, position).some(({ gap }) => gap)],
  [
    /^missambig$/,
    (matrix, position) =>
      cellsOf(matrix, position).some(({ missing, states }) => missing || states.length > 1),
  ],
];

/** The positions in the set, if there is one of this name. `typed` gives the matrix with the types now in force. */
export function predefinedSet(foldedName: string, typed: () => Matrix): number[] | undefined {
  const holds = SETS.find(([name]) => name.test(foldedName))?.[1];
  if (holds === undefined) return undefined;
  const matrix = typed();
  return [...matrix.characters.keys()].filter((position) => holds(matrix, position));
}
