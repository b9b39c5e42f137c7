// Makes the characters of weight 0 missing in every taxon, as a third of them are in a resampled replicate. Their
// states would otherwise still have to be followed through the tree after every cut.
import { beginAddition } from "./addition";
import { characterOfLane, laneCharacters, weights } from "./costs";
import {
  allocate,
  blockEnds,
  blockStart,
  GAP,
  gapBlocks,
  gapBytes,
  LANES,
  noLanes,
  PLANE,
  planeAt,
  REAL,
  SEEN,
  scoredBlocks,
  statesEnd,
  summaryBytes,
  tipCount,
} from "./layout";
import { adoptTree, forgetTree, summariseRootTip } from "./score";
import { below, belows, spoil } from "./summaries";
import { root } from "./tree";

let trueTips: usize = 0;
let tipsAreSaved = false;
let isMuted = false;
let mutedLanes: usize = 0;

export function allocateMuting(): void {
  trueTips = allocate(tipCount * summaryBytes);
  mutedLanes = allocate(PLANE);
}

function weightlessLanes(block: i32): v128 {
  v128.store(mutedLanes, noLanes());
  for (let lane = 0; lane < LANES; lane++) {
    const character = characterOfLane[block * LANES + lane];
    const byte = mutedLanes + (lane >> 3);
    if (character >= 0 && weights[character] === 0) store<u8>(byte, load<u8>(byte) | (u8(1) << u8(lane & 7)));
  }
  return planeAt(mutedLanes);
}

function setLanes(plane: usize, lanes: v128): void {
  v128.store(plane, v128.or(planeAt(plane), lanes));
}

function muteBlock(block: i32): void {
  const lanes = weightlessLanes(block);
  for (let tip = 0; tip < tipCount; tip++) {
    for (let at = blockStart(block); at < usize(blockEnds[block]); at += PLANE)
      setLanes(below(tip) + at, lanes);
    if (block >= gapBlocks) continue;
    const gaps = below(tip) + statesEnd + block * gapBytes;
    setLanes(gaps + GAP, lanes);
    setLanes(gaps + REAL, lanes);
    for (let at = SEEN; at < gapBytes; at += PLANE)
      v128.store(gaps + at, v128.andnot(planeAt(gaps + at), lanes));
  }
}

/** Mutes them, or with `mute` false brings all back. Muted characters have no length. The tree is lost. */
export function muteWeightless(mute: bool): void {
  if (laneCharacters === 0 || !(mute || isMuted)) return;
  isMuted = mute;
  beginAddition(i32(root === 0));
  forgetTree();
  if (tipsAreSaved) memory.copy(belows, trueTips, tipCount * summaryBytes);
  else memory.copy(trueTips, belows, tipCount * summaryBytes);
  tipsAreSaved = true;
  for (let block = 0; mute && block < scoredBlocks; block++) muteBlock(block);
  for (let tip = 0; tip < tipCount; tip++) spoil(tip);
  summariseRootTip();
  adoptTree();
}
