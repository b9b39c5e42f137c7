// Copies a packed matrix into a new kernel.
import { DataError } from "../../model/errors.js";
import { KIND_PLANES, WORDS } from "./packing/blocks.js";
import type { PackedMatrix } from "./packing/pack.js";
import { type Kernel, newKernel } from "./wasm.js";

const HEADER_BYTES = 16;
const PLANE_BYTES = 16;
const KERNEL_CRITERIA = { equal: 0, implied: 1, extended: 1, profile: 2 };
/** Addresses must fit a signed 32-bit number. */
const MOST_BYTES = 2 ** 31 - 2 ** 27;
const CLADES_PER_TAXON = { most: 48, least: 3 };
const MOST_SPLICING_BYTES = 2 ** 27;
/** For a clade's share of the kernel's forks, drafts and tables. */
const CLADE_BYTES = 900;

// Views are made anew each time: one made before an allocation would be left behind when the memory grows.
function putIntegers(kernel: Kernel, address: number, values: ArrayLike<number>): void {
  new Int32Array(kernel.memory.buffer, address, values.length).set(values);
}

function putReals(kernel: Kernel, address: number, values: ArrayLike<number>): number {
  new Float64Array(kernel.memory.buffer, address, values.length).set(values);
  return address;
}

function storeReals(kernel: Kernel, values: ArrayLike<number>): number {
  return putReals(kernel, kernel.allocate(8 * values.length), values);
}

function runningTotals(first: number, sizes: Iterable<number>): number[] {
  const totals = [first];
  for (const size of sizes) totals.push(totals[totals.length - 1] + size);
  return totals;
}

function bytesFor({ taxonCount, blocks, steps, intervals, costTables }: PackedMatrix): number {
  const planes = blocks.planes.reduce(
    (sum, count) => sum + count,
    1 + intervals.tipEnds.length / taxonCount / WORDS,
  );
  const gapPlanes = blocks.gapBlocks * (KIND_PLANES + 2 + Math.ceil(Math.log2(taxonCount + 1)));
  const summaries = (blocks.gapBlocks > 0 ? 17 : 13) * taxonCount * (planes + gapPlanes) * PLANE_BYTES;
  return summaries + 32 * steps.tipMessages.length + 8 * costTables.length * (taxonCount + 18);
}

export function fitsKernel(packed: PackedMatrix): boolean {
  return bytesFor(packed) <= MOST_BYTES;
}

/** How many clades the kernel may collect for splicing: 0 where the matrix leaves too little memory. */
export function cladeRoomOf(packed: PackedMatrix, kernel: Kernel): number {
  const { taxonCount, steps } = packed;
  const bytes = Math.min(MOST_SPLICING_BYTES, MOST_BYTES - bytesFor(packed));
  const bytesPerSide = kernel.summaryBytes.value + (8 * steps.tipMessages.length) / taxonCount;
  const room = Math.floor(bytes / (CLADE_BYTES + 2 * bytesPerSide));
  return room < CLADES_PER_TAXON.least * taxonCount ? 0 : Math.min(room, CLADES_PER_TAXON.most * taxonCount);
}

export function refuseIfTooLarge(packed: PackedMatrix): void {
  if (fitsKernel(packed)) return;
  throw new DataError(
    `a search of ${packed.taxonCount} taxa and these ${packed.sources.length} characters would need ` +
      `${(bytesFor(packed) / 2 ** 30).toFixed(1)} GiB a thread, and the limit is 1.9; use mx-select to make the matrix smaller`,
  );
}

function installCharacters(kernel: Kernel, packed: PackedMatrix): void {
  const { laneCharacters, leastLengths, characterOfLane, curves, intervals } = packed;
  kernel.declareCharacters(laneCharacters, leastLengths.length, KERNEL_CRITERIA[packed.criterion]);
  const firstLanes = new Int32Array(laneCharacters).fill(-1);
  const nextLanes = characterOfLane.map((character, lane) => {
    if (character < 0) return -1;
    const next = firstLanes[character];
    firstLanes[character] = lane;
    return next;
  });
  putIntegers(kernel, kernel.characterOfLane.value, characterOfLane);
  putIntegers(kernel, kernel.firstLanes.value, firstLanes);
  putIntegers(kernel, kernel.nextLanes.value, nextLanes);
  putReals(kernel, kernel.leastLengths.value, leastLengths);
  putReals(
    kernel,
    kernel.concavities.value,
    curves.map(({ concavity }) => concavity),
  );
  putReals(
    kernel,
    kernel.scales.value,
    curves.map(({ scale }) => scale),
  );
  kernel.declareIntervals(intervals.spans.length);
  putReals(kernel, kernel.ticksPerStep.value, intervals.ticksPerStep);
  putReals(kernel, kernel.intervalSpans.value, intervals.spans);
  const tables = packed.costTables.map((table) => storeReals(kernel, table));
  putIntegers(kernel, kernel.costTables.value, tables);
}

function installSteps(kernel: Kernel, { steps }: PackedMatrix): void {
  const { matrices, relaxedMatrices } = steps;
  const starts = runningTotals(
    0,
    matrices.map((costs) => 8 * costs.length),
  );
  kernel.declareSteps(
    relaxedMatrices.length,
    matrices.length,
    starts[matrices.length],
    steps.forbidden,
    steps.asymmetric,
  );
  const forward = matrices.map((costs) => storeReals(kernel, costs.flat()));
  const backward = matrices.map((costs) =>
    storeReals(
      kernel,
      costs.flatMap((_, to) => costs.map((row) => row[to])),
    ),
  );
  putIntegers(kernel, kernel.messageStarts.value, starts);
  putIntegers(kernel, kernel.relaxedMatrices.value, relaxedMatrices);
  putIntegers(kernel, kernel.forwardCosts.value, forward);
  putIntegers(kernel, kernel.backwardCosts.value, backward);
  putReals(kernel, kernel.risingMessages.value, steps.tipMessages);
}

function installTips(kernel: Kernel, { taxonCount, blocks, intervals }: PackedMatrix): void {
  const { tipStates, tipKinds, regionLanes, gapBlocks } = blocks;
  const memory = new Int32Array(kernel.memory.buffer);
  const stateWords = tipStates.length / taxonCount;
  const endWords = intervals.tipEnds.length / taxonCount;
  const [first, summaryWords, gapWords] = [kernel.belows, kernel.summaryBytes, kernel.gapBytes].map(
    ({ value }) => value / 4,
  );
  for (let tip = 0; tip < taxonCount; tip++) {
    const states = first + tip * summaryWords + HEADER_BYTES / 4;
    memory.set(tipStates.subarray(tip * stateWords, (tip + 1) * stateWords), states);
    memory.set(intervals.tipEnds.subarray(tip * endWords, (tip + 1) * endWords), states + stateWords);
    for (let block = 0; block < gapBlocks; block++) {
      const kinds = (tip * gapBlocks + block) * KIND_PLANES * WORDS;
      const gaps = states + stateWords + endWords + block * gapWords;
      memory.set(tipKinds.subarray(kinds, kinds + KIND_PLANES * WORDS), gaps);
      // A tip that is certainly real is a region of its own under an inapplicable parent: a shift of −1.
      for (let word = KIND_PLANES * WORDS; word < gapWords; word++) {
        memory[gaps + word] = ~tipKinds[kinds + (word % WORDS)] & regionLanes[block * WORDS + (word % WORDS)];
      }
    }
  }
}

function steepestStep({ criterion, concavity, costTables }: PackedMatrix): number {
  if (criterion !== "profile") return criterion === "equal" ? 1 : 1 / (concavity + 1);
  let steepest = 0;
  for (const table of costTables) {
    for (let length = 1; length < table.length; length++)
      steepest = Math.max(steepest, table[length] - table[length - 1]);
  }
  return steepest;
}

/** Scores that differ by less than this are equal. It is far above the error of any order of summation. */
export function toleranceOf({ sources, intervals, leastLengths, criterion }: PackedMatrix): number {
  const firstContinuous = leastLengths.length - intervals.spans.length;
  let total = 0;
  for (const { weight, kernelCharacter } of sources) {
    const interval = kernelCharacter - firstContinuous;
    // A continuous character's units may be of any size, and one tick must still count.
    const range = interval < 0 ? 0 : intervals.spans[interval] / intervals.ticksPerStep[interval];
    total += weight * (interval < 0 ? 1 : (criterion === "equal" ? range : Math.min(1, range)) / 100);
  }
  return (1e-9 * total) / sources.length || 1e-9;
}

/** The matrix must fit. The kernel allocates nothing after this. It has no weights yet, and no tree. */
export function kernelFor(packed: PackedMatrix): Kernel {
  const kernel = newKernel();
  const { gapBlocks, scoredBlocks, planes, regionLanes } = packed.blocks;
  kernel.declareBlocks(packed.taxonCount, gapBlocks, scoredBlocks, planes.length);
  const blockEnds = runningTotals(
    HEADER_BYTES,
    planes.map((count) => count * PLANE_BYTES),
  ).slice(1);
  putIntegers(kernel, kernel.blockEnds.value, blockEnds);
  putIntegers(kernel, kernel.regionLanes.value, regionLanes);
  installCharacters(kernel, packed);
  installSteps(kernel, packed);
  kernel.allocateWorkspace(packed.root);
  installTips(kernel, packed);
  kernel.prepareScoring(steepestStep(packed), toleranceOf(packed));
  return kernel;
}
