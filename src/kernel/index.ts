// The kernel's exports. src/parsimony/engine/wasm.ts holds their types and the order in which to set them up.

import { allocateAddition } from "./addition";
import { allocateBound } from "./bound";
import { allocateLists } from "./clipped";
import { allocateCollapse } from "./collapse";
import { allocateFold } from "./fold";
import { allocateHashes } from "./hashes";
import { allocateTally } from "./join";
import { allocateMuting } from "./mute";
import { allocateNarrowing } from "./narrow";
import { allocateNearby } from "./nearby";
import { allocateReconnection } from "./reconnect";
import { allocateReweighting } from "./reweighting";
import { allocateSector } from "./sector";
import { allocateShape } from "./shape";
import { allocateSqueezing } from "./squeeze";
import { allocateTreeSummaries } from "./summaries";
import { allocateSwap } from "./swap";
import { allocateTies } from "./ties";
import { allocateTree } from "./tree";

export { addLeaf, beginAddition, insert, insertionCost } from "./addition";
export { collapse, collapsed } from "./collapse";
export {
  characterOfLane,
  concavities,
  costTables,
  declareCharacters,
  firstLanes,
  laneSteps,
  leastLengths,
  lengths,
  nextLanes,
  scales,
  typicalStep,
  weights,
} from "./costs";
export { laneSizes, prepareFloor } from "./exact/floor";
export { branchFloor, branchPlaces, branchTaxon } from "./exact/places";
export { allocateExact, beginBranch, extendBranch, openBranch, walkBranch } from "./exact/walk";
export { allocateForbidden, forbid, forbidden, forbiddenNode } from "./forbidden";
export { groupHashes, hashAfter, hashGroups } from "./hashes";
export { declareIntervals, intervalSpans, intervalTicks, ticksPerStep } from "./intervals";
export { allocate, blockEnds, declareBlocks, gapBytes, regionLanes, summaryBytes } from "./layout";
export { muteWeightless } from "./mute";
export { seedRandom } from "./random";
export { rearrangements, reconnect, setHorizon, setNeighbourhood } from "./reconnect";
export { restoreWeights, scaleSomeWeights } from "./reweighting";
export { catchUp, constraintSteps, prepareScoring, reweigh, score } from "./score";
export { enterSector, leaveSector, rebuildSector } from "./sector";
export { applyMove, loadShape, saveShape, shape } from "./shape";
export * from "./splice/index";
export {
  backwardCosts,
  declareSteps,
  forwardCosts,
  messageStarts,
  relaxedMatrices,
  risingMessages,
  stepLength,
  stepScore,
} from "./steps";
export { belows } from "./summaries";
export {
  beginSwap,
  climb,
  cutsSinceGain,
  drift,
  leaveForbidden,
  recordTiesFrom,
  tiesSinceGain,
} from "./swap";
export { breakers, forgetTies, hashTies, shorterSeen, tieChanges, tieCount, tieHashes, ties } from "./ties";
export { edgeCount, isLeaf, order } from "./tree";

export function allocateWorkspace(rootTip: i32): void {
  allocateTree(rootTip);
  allocateTreeSummaries();
  allocateFold();
  allocateTally();
  allocateBound();
  allocateLists();
  allocateReconnection();
  allocateShape();
  allocateSwap();
  allocateSector();
  allocateTies();
  allocateCollapse();
  allocateHashes();
  allocateNearby();
  allocateReweighting();
  allocateMuting();
  allocateAddition();
  allocateNarrowing();
  allocateSqueezing();
}
