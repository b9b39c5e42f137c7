// Lays lanes out as the bit planes that src/kernel/layout.ts describes.
import type { Lane } from "./lanes.js";

export const LANES = 128;
/** The 32-bit words in a plane. */
export const WORDS = 4;
/** For each gap block, a tip has three planes: may be a gap, may be real, is certainly real. */
export const KIND_PLANES = 3;

export interface Blocks {
  gapBlocks: number;
  scoredBlocks: number;
  /** The number of state planes in each block. */
  planes: Int32Array;
  /** Tip by tip, the state planes of every block. */
  tipStates: Int32Array;
  tipKinds: Int32Array;
  regionLanes: Int32Array;
}

function inBlocks(lanes: readonly Lane[]): Lane[][] {
  const blocks: Lane[][] = [];
  for (let start = 0; start < lanes.length; start += LANES) blocks.push(lanes.slice(start, start + LANES));
  return blocks;
}

function planesOf(block: readonly Lane[]): number {
  return Math.max(2, ...block.map((lane) => lane.stateCount));
}

/**
 * Lanes with like numbers of states share a block, so that binary characters cost two planes, and those that
 * can have most steps come first, so that a poor join is given up early.
 */
export function arrangeLanes(lanes: readonly Lane[]): Lane[][] {
  const sorted = lanes.toSorted((a, b) => b.stateCount - a.stateCount || b.spread - a.spread);
  const gapBlocks = inBlocks(sorted.filter((lane) => lane.hasRegions));
  const plain = sorted.filter((lane) => !lane.hasRegions);
  // The spare lanes of the last gap block take the widest plain lanes: those would widen some block in any case.
  const last = gapBlocks.at(-1);
  if (last !== undefined) last.push(...plain.splice(0, LANES - last.length));
  return [...gapBlocks, ...inBlocks(plain)];
}

function writeStates(target: Int32Array, first: number, stride: number, lane: Lane, position: number): void {
  const bit = 1 << position;
  for (
    let taxon = 0, word = first + (position >> 5);
    taxon < lane.cellOfTaxon.length;
    taxon++, word += stride
  ) {
    const { states } = lane.cells[lane.cellOfTaxon[taxon]];
    for (let index = 0; index < states.length; index++) target[word + WORDS * states[index]] |= bit;
  }
}

function kindsOf(lane: Lane): Lane {
  const cells = lane.cells.map(({ states, mayBeGap }) => ({
    states: !mayBeGap ? [1, 2] : states.length === 0 ? [0] : [0, 1],
    mayBeGap,
  }));
  return { ...lane, cells };
}

export function packBlocks(scored: Lane[][], constraints: readonly Lane[], taxonCount: number): Blocks {
  const blocks = [...scored, ...inBlocks(constraints)];
  const planes = Int32Array.from(blocks, planesOf);
  const gapBlocks = scored.filter((block) => block[0].hasRegions).length;
  const stateStride = WORDS * planes.reduce((sum, count) => sum + count, 0);
  const kindStride = WORDS * KIND_PLANES * gapBlocks;
  const tipStates = new Int32Array(taxonCount * stateStride);
  const tipKinds = new Int32Array(taxonCount * kindStride);
  const regionLanes = new Int32Array(WORDS * gapBlocks);
  // Spare lanes are constant, so they never cost a step.
  const padding: Lane = {
    stateCount: 1,
    cells: [{ states: [0], mayBeGap: false }],
    cellOfTaxon: new Uint16Array(taxonCount),
    hasRegions: false,
    chargesRegions: false,
    spread: 0,
  };
  let first = 0;
  blocks.forEach((block, index) => {
    for (let position = 0; position < LANES; position++) {
      const lane = block[position] ?? padding;
      writeStates(tipStates, first, stateStride, lane, position);
      if (index >= gapBlocks) continue;
      writeStates(tipKinds, WORDS * KIND_PLANES * index, kindStride, kindsOf(lane), position);
      if (lane.chargesRegions) regionLanes[WORDS * index + (position >> 5)] |= 1 << position;
    }
    first += WORDS * planes[index];
  });
  return { gapBlocks, scoredBlocks: scored.length, planes, tipStates, tipKinds, regionLanes };
}
