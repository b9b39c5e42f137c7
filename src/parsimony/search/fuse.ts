// Tree fusing (Goloboff 1999). The groups that two trees share cut both into the same regions, and either tree's
// resolution of a region fits into the other.
import type { Engine } from "../engine/engine.js";
import { childrenAt, innerNodes, type Shape } from "../engine/shape.js";
import type { Work } from "./work.js";

/** The inner nodes from `top` down to the next shared groups, `top` first. */
function regionBelow(shape: Shape, top: number, isShared: (node: number) => boolean): number[] {
  const region = [top];
  for (const node of region) {
    const at = childrenAt(shape, node);
    if (!isShared(shape[at])) region.push(shape[at]);
    if (!isShared(shape[at + 1])) region.push(shape[at + 1]);
  }
  return region;
}

/** Leaves the engine holding `recipient`, with each region that `donor` resolves better taken from it. */
export function* fuse(engine: Engine, recipient: Shape, donor: Shape): Work {
  engine.load(donor);
  const donorHashes = engine.groupHashes.slice();
  engine.load(recipient);
  const ownNodes = new Map(Array.from(engine.groupHashes, (hash, node) => [hash, node]));
  const counterparts = Array.from(donorHashes, (hash) => ownNodes.get(hash));
  const shared = new Set(counterparts);

  let best = recipient;
  let bestScore = engine.score;
  for (const top of innerNodes(donor)) {
    const ownTop = counterparts[top];
    if (ownTop === undefined) continue;
    const theirs = regionBelow(donor, top, (node) => counterparts[node] !== undefined);
    if (theirs.length === 1) continue;
    const ours = regionBelow(recipient, ownTop, (node) => shared.has(node));
    const renumbered = new Map(theirs.map((node, index) => [node, ours[index]]));
    const hybrid = best.slice();
    theirs.forEach((node, index) => {
      for (const side of [0, 1]) {
        const child = donor[childrenAt(donor, node) + side];
        hybrid[childrenAt(hybrid, ours[index]) + side] =
          counterparts[child] ?? (renumbered.get(child) as number);
      }
    });
    engine.load(hybrid);
    if (engine.score < bestScore - engine.tolerance && !engine.hasForbiddenGroup) {
      best = hybrid;
      bestScore = engine.score;
    }
    yield;
  }
  engine.load(best);
}
