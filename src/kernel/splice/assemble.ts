// Chooses among the spliced trees, and turns their drafts into shapes.
import { groupHashes } from "../hashes";
import { nodeCount, tipCount } from "../layout";
import { tolerance } from "../score";
import { loadShape, setChildrenInShape, shape } from "../shape";
import { cladeWithHash, firstParts, mostClades, NO_CLADE } from "./clades";
import { cladeCosts, draftParts, drafts, leastCost } from "./drafts";
import { cladeSizes, forkedClades } from "./forks";

/** By inner node of the shape, the draft that it stands for. */
let draftsOfNodes = new StaticArray<i32>(0);
let nextNode = 0;
/** By clade, how many of a group's taxa it has. */
let overlaps = new StaticArray<i32>(0);
let pending = new StaticArray<i32>(0);
/** By clade: it is marked, or a tree from `assembleUnseen` has had it. */
let isSeen = new StaticArray<bool>(0);

export function allocateAssembly(): void {
  draftsOfNodes = new StaticArray<i32>(nodeCount);
  overlaps = new StaticArray<i32>(mostClades);
  pending = new StaticArray<i32>(nodeCount);
  isSeen = new StaticArray<bool>(mostClades);
}

function newNode(draft: i32): i32 {
  if (draft < tipCount) return draft;
  draftsOfNodes[nextNode] = draft;
  return nextNode++;
}

function assembleInside(draft: i32): i32 {
  const first = nextNode;
  const subtree = newNode(draft);
  for (let node = first; node < nextNode; node++) {
    const parts = 2 * draftsOfNodes[node];
    setChildrenInShape(node, newNode(draftParts[parts]), newNode(draftParts[parts + 1]));
  }
  return subtree;
}

/** Gives the kernel the best tree with the clade, whose cost must be finite. */
function assemble(clade: i32): void {
  nextNode = tipCount;
  let subtree = assembleInside(drafts[2 * clade]);
  for (let outside = drafts[2 * clade + 1]; outside >= tipCount; outside = draftParts[2 * outside]) {
    const sibling = assembleInside(draftParts[2 * outside + 1]);
    setChildrenInShape(nextNode, subtree, sibling);
    subtree = nextNode++;
  }
  shape[0] = subtree;
  loadShape();
}

export function forgetSeen(): void {
  isSeen.fill(false, 0, forkedClades);
}

export function markSeen(hash: f64): void {
  const clade = cladeWithHash(u64(hash));
  if (clade !== NO_CLADE) isSeen[clade] = true;
}

/** Assembles the tree of the next clade after this one that has the least cost and is unseen. Returns that clade. */
export function assembleUnseen(after: i32): i32 {
  for (let clade = max(after + 1, tipCount); clade < forkedClades; clade++) {
    if (isSeen[clade] || !(cladeCosts[clade] - leastCost <= tolerance)) continue;
    assemble(clade);
    for (let node = tipCount; node < nodeCount; node++) markSeen(groupHashes[node]);
    return clade;
  }
  return NO_CLADE;
}

function markTaxa(group: i32): void {
  overlaps.fill(0, 0, tipCount);
  pending[0] = group;
  for (let waiting = 1; waiting > 0; ) {
    const clade = pending[--waiting];
    if (clade < tipCount) overlaps[clade] = 1;
    else {
      pending[waiting++] = firstParts[2 * clade];
      pending[waiting++] = firstParts[2 * clade + 1];
    }
  }
}

/** Assembles the best tree with a clade that contradicts this group, if that adds less than `excess` to the least cost. */
export function assembleRival(hash: f64, excess: f64): bool {
  const group = cladeWithHash(u64(hash));
  if (group === NO_CLADE || group >= forkedClades) return false;
  markTaxa(group);
  let best = NO_CLADE;
  let least = leastCost + excess - tolerance;
  for (let clade = tipCount; clade < forkedClades; clade++) {
    const overlap = overlaps[firstParts[2 * clade]] + overlaps[firstParts[2 * clade + 1]];
    overlaps[clade] = overlap;
    if (cladeCosts[clade] >= least || overlap === 0 || overlap === min(cladeSizes[clade], cladeSizes[group]))
      continue;
    best = clade;
    least = cladeCosts[clade];
  }
  if (best !== NO_CLADE) assemble(best);
  return best !== NO_CLADE;
}
