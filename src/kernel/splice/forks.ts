// Finds the ways in which the collected clades fit together, whether or not any tree has joined them so.
//
// A clade has two sides: side 2c is its inside, and side 2c + 1 all the rest of the tree. A fork is an inner node
// that a tree could have. Its three prongs are the insides of two clades, and the outside of their union.
import { tipCount } from "../layout";
import { isLeaf, leftOf, rightOf, top } from "../tree";
import { cladeCount, cladeHashes, cladeWithHash, firstParts, mostClades, NO_CLADE } from "./clades";

export const NO_PRONG = -1;
/** On average. */
const MOST_FORKS_PER_CLADE = 16;

export let mostForks = 0;
export let forkCount = 0;
/** The clades that had been collected when the forks were found. */
export let forkedClades = 0;
/** Prongs 3f, 3f + 1 and 3f + 2 are those of fork f: the side that each leads to. */
export let prongSides = new StaticArray<i32>(0);
/** For each side, a chain of the prongs that lead away from it: it is what their forks' other prongs join into. */
export let firstProngs = new StaticArray<i32>(0);
export let nextProngs = new StaticArray<i32>(0);
export let cladeSizes = new StaticArray<i32>(0);
export let smallestFirst = new StaticArray<i32>(0);

/** The tips, those nearest the root first. A clade's leader is the place here of its first. */
let basalFirst = new StaticArray<i32>(0);
let leaders = new StaticArray<i32>(0);
/** For each leader, a chain of its clades. */
let firstFollowers = new StaticArray<i32>(0);
let nextFollowers = new StaticArray<i32>(0);
let placesBySize = new StaticArray<i32>(0);

export function allocateForks(): void {
  mostForks = MOST_FORKS_PER_CLADE * mostClades;
  prongSides = new StaticArray<i32>(3 * mostForks);
  nextProngs = new StaticArray<i32>(3 * mostForks);
  firstProngs = new StaticArray<i32>(2 * mostClades);
  cladeSizes = new StaticArray<i32>(mostClades);
  smallestFirst = new StaticArray<i32>(mostClades);
  leaders = new StaticArray<i32>(mostClades);
  nextFollowers = new StaticArray<i32>(mostClades);
  basalFirst = new StaticArray<i32>(2 * tipCount);
  firstFollowers = new StaticArray<i32>(2 * tipCount);
  placesBySize = new StaticArray<i32>(tipCount + 1);
}

/** Any order of the tips would do. This one keeps the chains short. */
function chooseLeaders(): void {
  for (let tip = 0; tip < tipCount; tip++) leaders[tip] = 0;
  basalFirst[0] = top;
  for (let place = 0, count = 1; place < count; place++) {
    const node = basalFirst[place];
    if (isLeaf[node]) leaders[node] = place;
    else {
      basalFirst[count++] = leftOf(node);
      basalFirst[count++] = rightOf(node);
    }
  }
  for (let clade = tipCount; clade < cladeCount; clade++)
    leaders[clade] = min(leaders[firstParts[2 * clade]], leaders[firstParts[2 * clade + 1]]);
}

function sortBySize(): void {
  placesBySize.fill(0);
  for (let clade = 0; clade < cladeCount; clade++) {
    cladeSizes[clade] =
      clade < tipCount ? 1 : cladeSizes[firstParts[2 * clade]] + cladeSizes[firstParts[2 * clade + 1]];
    placesBySize[cladeSizes[clade]]++;
  }
  for (let size = 1; size <= tipCount; size++) placesBySize[size] += placesBySize[size - 1];
  for (let clade = cladeCount - 1; clade >= 0; clade--)
    smallestFirst[--placesBySize[cladeSizes[clade]]] = clade;
}

function addProng(prong: i32, side: i32): void {
  prongSides[prong] = side;
  nextProngs[prong] = firstProngs[side ^ 1];
  firstProngs[side ^ 1] = prong;
}

function addFork(clade: i32, part: i32, rest: i32): void {
  addProng(3 * forkCount, 2 * part);
  addProng(3 * forkCount + 1, 2 * rest);
  addProng(3 * forkCount + 2, 2 * clade + 1);
  forkCount++;
}

/** One of a clade's two parts has its leader, and the other's hash then follows. */
function divide(clade: i32, spareForks: i32): void {
  const first = firstParts[2 * clade];
  const end = forkCount + 1 + spareForks;
  addFork(clade, first, firstParts[2 * clade + 1]);
  for (let part = firstFollowers[leaders[clade]]; part !== NO_CLADE; part = nextFollowers[part]) {
    const rest = cladeWithHash(cladeHashes[clade] ^ cladeHashes[part]);
    if (rest === NO_CLADE || cladeSizes[part] + cladeSizes[rest] !== cladeSizes[clade]) continue;
    if (part !== first && rest !== first && forkCount < end) addFork(clade, part, rest);
  }
}

/** The kernel must hold a whole tree. */
export function findForks(): void {
  forkCount = 0;
  forkedClades = cladeCount;
  if (cladeCount === 0) return;
  chooseLeaders();
  sortBySize();
  firstProngs.fill(NO_PRONG, 0, 2 * cladeCount);
  firstFollowers.fill(NO_CLADE);
  for (let index = 0; index < cladeCount; index++) {
    const clade = smallestFirst[index];
    if (clade >= tipCount) divide(clade, mostForks - forkCount - (cladeCount - index));
    nextFollowers[clade] = firstFollowers[leaders[clade]];
    firstFollowers[leaders[clade]] = clade;
  }
}
