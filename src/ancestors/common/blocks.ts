// Packs discrete characters 32 to a block, and finds a block's most parsimonious states on any tree.
import type { CodedCharacter } from "../../parsimony/characters/coding.js";
import { isAsymmetric } from "../../parsimony/score/rooting.js";
import { downPass } from "../../parsimony/score/sankoff.js";
import { TOLERANCE } from "../history.js";
import type { LinkedTree } from "../linked-tree.js";
import { finalPlanes, Workspace } from "./fitch-planes.js";

export interface Block {
  /** Each has a bit of the words, from the lowest. */
  characters: CodedCharacter[];
  /** The most states that any of them has. */
  planes: number;
  /** Their step matrices are asymmetric, so the root has states of its own. */
  rooted: boolean;
  /** At `node * planes + state`, the characters that may have that state there. It lasts until any block's next call. */
  statesOn(tree: LinkedTree): Int32Array;
}

/** Called for a character whose step matrix allows no reconstruction on the tree in hand. */
export type OnForbidden = (character: CodedCharacter) => void;

const LANES = 32;
const [setSpace, pairSpace, applicableSpace] = [new Workspace(), new Workspace(), new Workspace()];

function pack(
  characters: CodedCharacter[],
  planes: number,
  has: (character: CodedCharacter, row: number, plane: number) => boolean,
): Int32Array {
  const rows = characters[0].states.length;
  const cells = new Int32Array(rows * planes);
  characters.forEach((character, lane) => {
    for (let row = 0; row < rows; row++) {
      for (let plane = 0; plane < planes; plane++)
        if (has(character, row, plane)) cells[row * planes + plane] |= 1 << lane;
    }
  });
  return cells;
}

/** A node is applicable where "real" is among its states, once each cell is reduced to gap against real. */
function applicability(characters: CodedCharacter[]): (tree: LinkedTree) => Int32Array {
  const kinds = characters.some(({ mayBeGap }) => mayBeGap)
    ? pack(characters, 2, ({ states, mayBeGap }, row, isReal) =>
        isReal ? states[row].length > 0 : mayBeGap?.[row] === true,
      )
    : undefined;
  return (tree) => {
    const size = tree.rows.length;
    const applicable = applicableSpace.of(size).fill(-1);
    if (kinds === undefined) return applicable;
    const pairs = pairSpace.of(2 * size);
    finalPlanes(tree, kinds, 2, applicable, pairs);
    for (let node = 0; node < size; node++) applicable[node] = pairs[2 * node + 1];
    return applicable;
  };
}

function unordered(characters: CodedCharacter[], planes: number): Block["statesOn"] {
  const cells = pack(characters, planes, ({ states }, row, state) => states[row].includes(state));
  const applicableOn = applicability(characters);
  return (tree) => {
    const sets = setSpace.of(tree.rows.length * planes);
    finalPlanes(tree, cells, planes, applicableOn(tree), sets);
    return sets;
  };
}

/** By additive binary recoding: a node may have a state if it may lie above the cut below it, and below the next. */
function ordered(characters: CodedCharacter[], planes: number): Block["statesOn"] {
  const cuts = Array.from({ length: planes - 1 }, (_, cut) =>
    pack(characters, 2, ({ states }, row, isAbove) =>
      states[row].some((state) => (isAbove ? state > cut : state <= cut)),
    ),
  );
  const applicableOn = applicability(characters);
  return (tree) => {
    const size = tree.rows.length;
    const applicable = applicableOn(tree);
    const sets = setSpace.of(size * planes).fill(-1, 0, size * planes);
    const pairs = pairSpace.of(2 * size);
    cuts.forEach((cells, cut) => {
      finalPlanes(tree, cells, 2, applicable, pairs);
      for (let node = 0; node < size; node++) {
        sets[node * planes + cut] &= pairs[2 * node];
        sets[node * planes + cut + 1] &= pairs[2 * node + 1];
      }
    });
    return sets;
  };
}

/** Marks one character's states, given the costs of Sankoff's first pass. False if there is no reconstruction. */
function markSteps(
  character: CodedCharacter,
  tree: LinkedTree,
  planes: number,
  bit: number,
  sets: Int32Array,
): boolean {
  const { costs, tied, length } = downPass(character, tree);
  if (length === Infinity) return false;
  const steps = character.costs as number[][];
  const stateCount = steps.length;
  const markCheapest = (node: number, entry: readonly number[]): void => {
    const start = node * stateCount;
    let least = Infinity;
    for (let state = 0; state < stateCount; state++)
      least = Math.min(least, entry[state] + costs[start + state]);
    least *= 1 + TOLERANCE;
    for (let state = 0; state < stateCount; state++) {
      if (entry[state] + costs[start + state] <= least) sets[node * planes + state] |= bit;
    }
  };
  markCheapest(0, new Array(stateCount).fill(0));
  for (let node = 1; node < tree.rows.length; node++) {
    const isTied = tied.size > 0 && tied.has(node);
    for (let above = 0; above < stateCount; above++) {
      if ((sets[tree.parents[node] * planes + above] & bit) === 0) continue;
      if (isTied) sets[node * planes + above] |= bit;
      else markCheapest(node, steps[above]);
    }
  }
  return true;
}

function withSteps(
  characters: CodedCharacter[],
  planes: number,
  onForbidden: OnForbidden,
): Block["statesOn"] {
  return (tree) => {
    const sets = setSpace.of(tree.rows.length * planes).fill(0, 0, tree.rows.length * planes);
    characters.forEach((character, lane) => {
      if (!markSteps(character, tree, planes, 1 << lane, sets)) onForbidden(character);
    });
    return sets;
  };
}

const PASSES = { unordered, ordered, steps: withSteps, rootedSteps: withSteps };

function passOf(character: CodedCharacter): string {
  if (isAsymmetric(character)) return "rootedSteps";
  return character.model === "ordered" && character.symbols.length === 2 ? "unordered" : character.model;
}

/** Characters with one state are left out: they never change. */
export function packBlocks(characters: readonly CodedCharacter[], onForbidden: OnForbidden): Block[] {
  const varied = characters
    .filter(({ symbols }) => symbols.length > 1)
    .sort((a, b) => a.symbols.length - b.symbols.length);
  return Object.entries(PASSES).flatMap(([name, pass]) => {
    const alike = varied.filter((character) => passOf(character) === name);
    return Array.from({ length: Math.ceil(alike.length / LANES) }, (_, index) => {
      const own = alike.slice(index * LANES, (index + 1) * LANES);
      const planes = own[own.length - 1].symbols.length;
      return {
        characters: own,
        planes,
        rooted: name === "rootedSteps",
        statesOn: pass(own, planes, onForbidden),
      };
    });
  });
}
