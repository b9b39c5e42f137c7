// Stands in for every kind of character with plain lanes that no tree makes longer than the character itself.
// Adding a taxon never shortens a plain lane, which is what branch and bound needs; it can shorten the others.
import type { CodedCharacter } from "../characters/coding.js";
import { leastLength } from "../characters/length-bounds.js";
import { curveOf, lengthCost } from "../characters/length-costs.js";
import { type Criterion, hasConcavity } from "../criterion.js";
import { arrangeLanes, LANES, packBlocks } from "../engine/packing/blocks.js";
import { constraintLane, type Lane, type LaneCharacter, lanesOf } from "../engine/packing/lanes.js";
import { characterOfEachLane, type PackedMatrix, packMatrix } from "../engine/packing/pack.js";

/** Plain data, so that it can be sent to a worker. */
export interface Relaxation {
  packed: PackedMatrix;
  weights: Float64Array;
  /** What a step in each lane adds to its character's length. */
  laneSizes: Float64Array;
  /** The part of the score that the lanes do not count. */
  constant: number;
  /** The two taxa to start from: the best known, since the others say little about a tree. */
  trunk: number[];
}

/** An unordered or ordered character, each of whose steps counts as `size`. */
interface Part {
  character: CodedCharacter;
  size: number;
}

const [BELOW, ABOVE, EITHER] = [[0], [1], [0, 1]];

/** With gaps as missing. Regions cost a step each, and that many changes always suffice to link them up. */
function unordered({ position, weight, symbols, states, mayBeGap }: CodedCharacter): CodedCharacter {
  const all = symbols.map((_, state) => state);
  return {
    position,
    weight,
    symbols,
    model: "unordered",
    states: states.map((cell, row) => (mayBeGap?.[row] ? all : cell)),
  };
}

/** Whether a cell is below the state `first` or not. */
function threshold({ position, weight, states }: CodedCharacter, first: number): CodedCharacter {
  const sideOf = (cell: readonly number[]): number[] =>
    cell[0] >= first ? ABOVE : cell[cell.length - 1] < first ? BELOW : EITHER;
  return { position, weight, symbols: ["0", "1"], model: "unordered", states: states.map(sideOf) };
}

/** Takes from the costs, for each threshold in turn, the least that is left on any change across it. 0 is all changes. */
function peel(costs: number[][], thresholds: readonly number[]): { sizes: number[]; left: number } {
  const dearest = Math.max(1, ...costs.flat().filter(Number.isFinite));
  const changes = costs.flatMap((row, high) =>
    row.slice(0, high).map((cost, low) => ({ low, high, left: Math.min(cost, costs[low][high], dearest) })),
  );
  const sizes: number[] = [];
  for (const first of thresholds) {
    const across = changes.filter(({ low, high }) => first === 0 || (low < first && first <= high));
    sizes[first] = Math.min(dearest, ...across.map(({ left }) => left));
    for (const change of across) change.left -= sizes[first];
  }
  return { sizes, left: changes.reduce((sum, { left }) => sum + left, 0) };
}

/** No change costs more in all the parts together than the step matrix makes it, in either direction. */
function partsOfSteps(character: CodedCharacter, costs: number[][]): Part[] {
  const thresholds = costs.map((_, state) => state).slice(1);
  const [asUnordered, asOrdered] = [peel(costs, [0, ...thresholds]), peel(costs, [...thresholds, 0])];
  const { sizes } = asUnordered.left <= asOrdered.left ? asUnordered : asOrdered;
  return sizes.map((size, first) => ({
    character: first === 0 ? unordered(character) : threshold(character, first),
    size,
  }));
}

function partsOf(character: CodedCharacter): Part[] {
  const { costs, ruler } = character;
  if (costs !== undefined) return partsOfSteps(character, costs).filter(({ size }) => size > 0);
  if (ruler !== undefined) {
    return ruler.ticks.slice(1).map((tick, below) => ({
      character: threshold(character, below + 1),
      size: (tick - ruler.ticks[below]) / ruler.ticksPerStep,
    }));
  }
  const hasRegions = lanesOf(character, false).lanes.some((lane) => lane.hasRegions);
  return [{ character: hasRegions ? unordered(character) : character, size: 1 }];
}

interface Relaxed extends LaneCharacter {
  coded: CodedCharacter;
  sizes: number[];
}

function relax(coded: CodedCharacter): Relaxed {
  const parts = partsOf(coded).map(({ character, size }) => ({ ...lanesOf(character, false), size }));
  return {
    coded,
    lanes: parts.flatMap(({ lanes }) => lanes),
    sizes: parts.flatMap(({ lanes, size }) => lanes.map(() => size)),
    constant: parts.reduce((sum, { constant, size }) => sum + constant * size, 0),
  };
}

function uncountedCost({ coded, lanes, constant }: Relaxed, criterion: Criterion): number {
  if (lanes.length === 0)
    return coded.weight * lengthCost(coded, criterion)(Math.max(constant, leastLength(coded)));
  return criterion.criterion === "equal" ? coded.weight * constant : 0;
}

function costTable({ coded, constant }: Relaxed, criterion: Criterion): Float64Array {
  const cost = lengthCost(coded, criterion);
  return Float64Array.from({ length: coded.states.length + 2 }, (_, length) => cost(length + constant));
}

function bestKnown(lanes: readonly Lane[], taxonCount: number): number[] {
  const known = Array.from(
    { length: taxonCount },
    (_, taxon) =>
      lanes.filter(({ cells, cellOfTaxon }) => cells[cellOfTaxon[taxon]].states.length === 1).length,
  );
  return [...known.keys()].sort((a, b) => known[b] - known[a]).slice(0, 2);
}

/** `exact` is the same matrix as the search scores it. */
export function relaxationOf(
  coded: readonly CodedCharacter[],
  criterion: Criterion,
  exact: PackedMatrix,
): Relaxation {
  const { taxonCount, root, constraint } = exact;
  const all = coded.filter(({ weight }) => weight > 0).map(relax);
  const characters = all.filter(({ lanes }) => lanes.length > 0);
  const scored = arrangeLanes(characters.flatMap(({ lanes }) => lanes));
  const sizeOf = new Map(
    characters.flatMap(({ lanes, sizes }) => lanes.map((lane, at) => [lane, sizes[at]] as const)),
  );
  const isImplied = hasConcavity(criterion.criterion);
  return {
    packed: {
      ...packMatrix([], taxonCount, criterion, { root }),
      blocks: packBlocks(
        scored,
        constraint.map((group) => constraintLane(group, taxonCount)),
        taxonCount,
      ),
      laneCharacters: characters.length,
      leastLengths: Float64Array.from(characters, (character) =>
        isImplied ? leastLength(character.coded) - character.constant : 0,
      ),
      curves: isImplied ? characters.map((character) => curveOf(character.coded, criterion)) : [],
      costTables:
        criterion.criterion === "profile"
          ? characters.map((character) => costTable(character, criterion))
          : [],
      characterOfLane: characterOfEachLane(scored, characters),
    },
    weights: Float64Array.from(characters, (character) => character.coded.weight),
    laneSizes: Float64Array.from(
      { length: scored.length * LANES },
      (_, lane) => sizeOf.get(scored[Math.floor(lane / LANES)][lane % LANES]) ?? 0,
    ),
    trunk: bestKnown(scored.flat(), taxonCount),
    constant: all.reduce((sum, character) => sum + uncountedCost(character, criterion), 0),
  };
}
