// Holds a subtree, its draft, for each side of each collected clade. A clade's two drafts are its best tree so far.
import { foldAnew } from "../fold";
import { forbiddenNode } from "../forbidden";
import { groupHash } from "../hashes";
import { priceJoin } from "../join";
import {
  allocate,
  copySummary,
  nodeCount,
  summaryBytes,
  takeSpareSummaries,
  tipCount,
  useSpareSummaries,
} from "../layout";
import { tolerance } from "../score";
import { falling, messageBytes, passOn, rising, stepScore } from "../steps";
import { above, below, payAboves } from "../summaries";
import { edgeCount, isLeaf, leftOf, order, otherChild, parents, rightOf, root, top } from "../tree";
import { cladeCount, cladeWithHash, firstParts, mostClades, NO_CLADE, noteClades } from "./clades";

const MOST_DRAFTS_PER_CLADE = 32;

/** For each clade, the cost of its best tree, or infinity. Steps are priced as they would be on the kernel's tree. */
export let cladeCosts = new StaticArray<f64>(0);
export let leastCost: f64 = 0;
/** By side. The drafts below `tipCount` are the tips. */
export let drafts = new StaticArray<i32>(0);
/** For each draft, the two that it joins: for an outside, first the one towards the root. They never change. */
export let draftParts = new StaticArray<i32>(0);
let draftCount = 0;
/** By side, of its draft. The lengths leave out step matrices, which the messages carry. */
export let draftLengths = new StaticArray<f64>(0);
let summaries: usize = 0;
let messages: usize = 0;
/** The clades whose insides have drafts. */
let draftedClades = 0;
/** For the two sides of each node of the kernel's tree, as `drafts` and `draftLengths`. */
let nodeDrafts = new StaticArray<i32>(0);
let nodeLengths = new StaticArray<f64>(0);

export function allocateDrafts(): void {
  cladeCosts = new StaticArray<f64>(mostClades);
  drafts = new StaticArray<i32>(2 * mostClades);
  draftParts = new StaticArray<i32>(2 * MOST_DRAFTS_PER_CLADE * mostClades);
  draftLengths = new StaticArray<f64>(2 * mostClades);
  summaries = takeSpareSummaries(2 * mostClades);
  messages = allocate(2 * mostClades * messageBytes);
  nodeDrafts = new StaticArray<i32>(2 * nodeCount);
  nodeLengths = new StaticArray<f64>(2 * nodeCount);
}

export function forgetDrafts(): void {
  draftedClades = 0;
  draftCount = tipCount;
  leastCost = f64.POSITIVE_INFINITY;
}

export function summaryOf(side: i32): usize {
  return summaries + side * summaryBytes;
}

export function messageOf(side: i32): usize {
  return messages + side * messageBytes;
}

export function priceOfJoining(a: usize, b: usize): f64 {
  return priceJoin(a, b, a, b);
}

/** Room is always kept for the first draft of every inside. */
export function hasRoomFor(count: i32): bool {
  return draftCount + count <= (MOST_DRAFTS_PER_CLADE - 1) * mostClades;
}

function newDraft(one: i32, other: i32): i32 {
  draftParts[2 * draftCount] = one;
  draftParts[2 * draftCount + 1] = other;
  return draftCount++;
}

export function lengthOfJoined(one: i32, other: i32): f64 {
  return draftLengths[one] + draftLengths[other] + priceOfJoining(summaryOf(one), summaryOf(other));
}

/** Gives a side the drafts of two others, joined. */
export function redraft(side: i32, one: i32, other: i32): void {
  drafts[side] = newDraft(drafts[one], drafts[other]);
  draftLengths[side] = lengthOfJoined(one, other);
  foldAnew(summaryOf(side), summaryOf(one), summaryOf(other));
  passOn(messageOf(side), messageOf(one), messageOf(other), (side & 1) === 0);
}

export function setCost(clade: i32, cost: f64): void {
  cladeCosts[clade] = cost;
  leastCost = min(leastCost, cost);
}

function copyDraft(side: i32, draft: i32, length: f64, summary: usize, message: usize): void {
  drafts[side] = draft;
  draftLengths[side] = length;
  copySummary(summaryOf(side), summary);
  if (messageBytes > 0) memory.copy(messageOf(side), message, messageBytes);
}

/** A new clade's inside begins as the parts in which it was first seen. */
export function draftNewClades(): void {
  useSpareSummaries(2 * cladeCount);
  for (; draftedClades < cladeCount; draftedClades++) {
    const clade = draftedClades;
    cladeCosts[clade] = f64.POSITIVE_INFINITY;
    if (clade < tipCount) copyDraft(2 * clade, clade, 0, below(clade), rising(clade));
    else redraft(2 * clade, 2 * firstParts[2 * clade], 2 * firstParts[2 * clade + 1]);
  }
}

function summaryOfNodeSide(side: i32): usize {
  return side & 1 ? above(side >> 1) : below(side >> 1);
}

function draftNodeSide(side: i32, one: i32, other: i32): void {
  nodeDrafts[side] = newDraft(nodeDrafts[one], nodeDrafts[other]);
  nodeLengths[side] =
    nodeLengths[one] + nodeLengths[other] + priceOfJoining(summaryOfNodeSide(one), summaryOfNodeSide(other));
}

/** Returns the tree's cost. */
function draftTree(): f64 {
  for (let index = edgeCount - 1; index >= 0; index--) {
    const node = order[index];
    if (isLeaf[node]) nodeDrafts[2 * node] = node;
    else draftNodeSide(2 * node, 2 * leftOf(node), 2 * rightOf(node));
  }
  nodeDrafts[2 * top + 1] = root;
  nodeLengths[2 * top + 1] = 0;
  for (let index = 1; index < edgeCount; index++) {
    const node = order[index];
    const parent = parents[node];
    if (!isLeaf[node]) draftNodeSide(2 * node + 1, 2 * parent + 1, 2 * otherChild(parent, node));
  }
  return nodeLengths[2 * top] + priceOfJoining(below(top), above(top)) + stepScore;
}

/** The kernel's tree, which must be whole, becomes the best of each of its clades that has none better. */
export function offerTree(): void {
  if (!hasRoomFor(nodeCount) || forbiddenNode() >= 0) return;
  payAboves();
  noteClades();
  draftNewClades();
  const cost = draftTree();
  for (let node = tipCount; node < nodeCount; node++) {
    const clade = cladeWithHash(groupHash(node));
    if (clade === NO_CLADE || cost > cladeCosts[clade] + tolerance) continue;
    setCost(clade, cost);
    copyDraft(2 * clade, nodeDrafts[2 * node], nodeLengths[2 * node], below(node), rising(node));
    copyDraft(2 * clade + 1, nodeDrafts[2 * node + 1], nodeLengths[2 * node + 1], above(node), falling(node));
  }
}
