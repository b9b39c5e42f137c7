// Packs coded characters into the arrays that the kernel reads.
import type { CodedCharacter } from "../../characters/coding.js";
import { greatestLength, leastLength } from "../../characters/length-bounds.js";
import { type Curve, curveOf, lengthCost } from "../../characters/length-costs.js";
import { type Criterion, type CriterionName, hasConcavity } from "../../criterion.js";
import { arrangeLanes, type Blocks, LANES, packBlocks } from "./blocks.js";
import { type Intervals, packIntervals } from "./intervals.js";
import { constraintLane, type Lane, type LaneCharacter, lanesOf, type RequiredGroup } from "./lanes.js";
import { packStepMatrices, type StepMatrices } from "./step-matrices.js";

export const MOST_TAXA = 30_000;

/** A matrix ready for the kernel. Plain data, so that it can be sent to a worker. */
export interface PackedMatrix {
  taxonCount: number;
  /** The outgroup, from which the kernel hangs every tree. */
  root: number;
  criterion: CriterionName;
  concavity: number;
  constraint: readonly RequiredGroup[];
  blocks: Blocks;
  steps: StepMatrices;
  intervals: Intervals;
  /**
   * The kernel's characters: first those made of lanes, in which duplicates may be merged, then step matrices, then
   * continuous ones.
   */
  laneCharacters: number;
  leastLengths: Float64Array;
  /** Under implied weights, each kernel character's. */
  curves: Curve[];
  /** Under profile parsimony, each kernel character's cost at every length. */
  costTables: Float64Array[];
  characterOfLane: Int32Array;
  sources: SourceCharacter[];
  /** Groups that no tree may have, each as its taxa. */
  forbidden?: (readonly number[])[];
}

/** How a character of the matrix is accounted for. */
export interface SourceCharacter {
  position: number;
  weight: number;
  /** −1 where it has the same length on every tree. */
  kernelCharacter: number;
  /** The steps, and the unweighted cost, that the kernel does not count. */
  constantLength: number;
  constantCost: number;
}

export interface PackOptions {
  root: number;
  constraint?: readonly RequiredGroup[];
  keepSingletons?: boolean;
}

interface KernelCharacter extends LaneCharacter {
  coded: CodedCharacter;
}

function patternOf({ lanes, constant, coded }: KernelCharacter, criterion: Criterion): string {
  const least =
    criterion.criterion === "equal"
      ? ""
      : `${constant} ${leastLength(coded)} ${curveOf(coded, criterion).concavity}`;
  const cells = JSON.stringify(lanes.map((lane) => [lane.hasRegions, lane.cells]));
  return `${least}${cells}${Buffer.from(lanes[0].cellOfTaxon.buffer).toString("latin1")}`;
}

/** For each character, the first with the same pattern. Unequal weights slow each block, so this must save several. */
function representatives(characters: KernelCharacter[], criterion: Criterion): KernelCharacter[] {
  if (characters.length <= 2 * LANES) return characters;
  const firsts = new Map<string, KernelCharacter>();
  const chosen = characters.map((character) => {
    const pattern = patternOf(character, criterion);
    if (!firsts.has(pattern)) firsts.set(pattern, character);
    return firsts.get(pattern) as KernelCharacter;
  });
  return firsts.size <= 0.7 * characters.length ? chosen : characters;
}

/** Part of a tree can be shorter than the least length; the table goes on below it in a straight line. */
function costTable({ coded, constant }: KernelCharacter, criterion: Criterion): Float64Array {
  const cost = lengthCost(coded, criterion);
  const least = leastLength(coded);
  return Float64Array.from({ length: coded.states.length + 2 }, (_, length) =>
    length + constant < least ? (length + constant - least) * cost(least + 1) : cost(length + constant),
  );
}

export function characterOfEachLane(blocks: Lane[][], characters: readonly LaneCharacter[]): Int32Array {
  const owners = new Map(
    characters.flatMap(({ lanes }, index) => lanes.map((lane) => [lane, index] as const)),
  );
  const characterOfLane = new Int32Array(blocks.length * LANES).fill(-1);
  blocks.forEach((block, index) => {
    characterOfLane.set(
      block.map((lane) => owners.get(lane) as number),
      index * LANES,
    );
  });
  return characterOfLane;
}

export function packMatrix(
  coded: readonly CodedCharacter[],
  taxonCount: number,
  criterion: Criterion,
  { root, constraint = [], keepSingletons = false }: PackOptions,
): PackedMatrix {
  const withSteps = coded.filter((character) => character.model === "steps");
  const continuous = new Set(
    coded.filter(
      (character) =>
        character.ruler && greatestLength(character) > (keepSingletons ? 0 : leastLength(character)),
    ),
  );
  const all = coded.map((character): KernelCharacter => {
    if (character.model === "steps" || continuous.has(character))
      return { coded: character, lanes: [], constant: 0 };
    if (character.ruler) return { coded: character, lanes: [], constant: leastLength(character) };
    return { coded: character, ...lanesOf(character, keepSingletons) };
  });
  const informative = all.filter(({ lanes }) => lanes.length > 0);
  const standIns = representatives(informative, criterion);
  const characters = [...new Set(standIns)];
  const kernelOrder = [...characters.map((character) => character.coded), ...withSteps, ...continuous];
  const isImplied = hasConcavity(criterion.criterion);
  const numbers = new Map(kernelOrder.map((character, index) => [character, index]));
  informative.forEach((character, index) => {
    numbers.set(character.coded, numbers.get(standIns[index].coded) as number);
  });

  const scored = arrangeLanes(characters.flatMap(({ lanes }) => lanes));
  const constraintLanes = constraint.map((group) => constraintLane(group, taxonCount));
  return {
    taxonCount,
    root,
    criterion: criterion.criterion,
    concavity: criterion.concavity,
    constraint,
    blocks: packBlocks(scored, constraintLanes, taxonCount),
    steps: packStepMatrices(withSteps, taxonCount, root),
    intervals: packIntervals([...continuous], taxonCount),
    laneCharacters: characters.length,
    leastLengths: Float64Array.from(kernelOrder, (character, index) =>
      isImplied ? leastLength(character) - (characters[index]?.constant ?? 0) : 0,
    ),
    curves: isImplied ? kernelOrder.map((character) => curveOf(character, criterion)) : [],
    costTables:
      criterion.criterion === "profile" ? characters.map((character) => costTable(character, criterion)) : [],
    characterOfLane: characterOfEachLane(scored, characters),
    sources: all.map(({ coded: character, constant }) => ({
      position: character.position,
      weight: character.weight,
      kernelCharacter: numbers.get(character) ?? -1,
      constantLength: constant,
      constantCost:
        criterion.criterion === "equal" || !numbers.has(character)
          ? lengthCost(character, criterion)(constant)
          : 0,
    })),
  };
}
